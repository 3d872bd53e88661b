package org.lodestream.tls;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.site.Login;
import org.lodestream.site.Secret;

/** The trust and the keys that a login names. With no keys, the client presents no certificate. */
public record Tls(TrustManagerFactory trust, @Nullable KeyManagerFactory keys) {
    public static Tls of(Login login) {
        String caFile = login.caFile();
        String keyStore = login.keyStore();
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(caFile == null ? null : authorities(Path.of(caFile)));
            return new Tls(trust, keyStore == null ? null : keys(Path.of(keyStore), login.keyStorePassword()));
        } catch (GeneralSecurityException e) {
            throw new InputException(
                    "cannot use the certificates in "
                            + Stream.of(caFile, keyStore)
                                    .filter(Objects::nonNull)
                                    .toList() + ": " + e.getMessage(),
                    e);
        }
    }

    public SSLContext context() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys == null ? null : keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static KeyStore authorities(Path file) throws GeneralSecurityException {
        try (InputStream in = Files.newInputStream(file)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            InputException.require(store.size() > 0, file + " holds no certificate");
            return store;
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    private static KeyManagerFactory keys(Path file, @Nullable Secret secret) throws GeneralSecurityException {
        char[] password = (secret == null ? "" : secret.reveal()).toCharArray();
        try (InputStream in = Files.newInputStream(file)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(in, password);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password);
            return keys;
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
