package org.lodestream.mqtt;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.site.Login;
import org.lodestream.tls.Tls;

/** An MQTT broker, and how to log in to it. */
public record Broker(String host, int port, boolean tls, Login login) {
    public static Broker of(String url, Login login) {
        String problem =
                "--broker must be mqtt://HOST[:PORT] or mqtts://HOST[:PORT], with any user and password under mqtt in the site file";
        Matcher parts = Pattern.compile(
                        "(?i)(?:(mqtts?|tcp|ssl|tls)://)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?")
                .matcher(url);
        InputException.require(parts.matches(), problem);
        boolean tls = parts.group(1) != null && !parts.group(1).matches("(?i)mqtt|tcp");
        int port = parts.group(3) != null ? Integer.parseInt(parts.group(3)) : tls ? 8883 : 1883;
        InputException.require(port <= 65_535, problem);
        InputException.require(
                tls || (login.caFile() == null && login.keyStore() == null),
                "the site file has certificates under mqtt, so --broker must start with mqtts://");
        return new Broker(parts.group(2), port, tls, login);
    }

    /** Null without TLS. The broker's certificate must name its host. */
    @Nullable
    SSLEngine tlsEngine() {
        if (!tls) {
            return null;
        }
        SSLEngine engine = Tls.of(login).context().createSSLEngine(host, port);
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        return engine;
    }

    String url() {
        return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
    }
}
