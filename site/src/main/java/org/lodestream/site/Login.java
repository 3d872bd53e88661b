package org.lodestream.site;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a client proves itself to a server, and trusts it.
 *
 * @param caFile certificates in PEM to trust, in place of the system's
 * @param keyStore the client's own certificate and key, in PKCS 12
 */
public record Login(
        @Nullable String username,
        @Nullable Secret password,
        @Nullable String caFile,
        @Nullable String keyStore,
        @Nullable Secret keyStorePassword)
        implements Serializable {
    static Login read(Section section) {
        Login login = new Login(
                section.optionalText("username"),
                Secret.read(section, "password"),
                section.path("ca_file"),
                section.path("key_store"),
                Secret.read(section, "key_store_password"));
        if (login.password != null && login.username == null) {
            throw section.error("password", "needs username beside it");
        }
        return login;
    }
}
