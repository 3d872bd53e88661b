package org.lodestream.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lodestream.records.InputException;
import org.lodestream.site.Login;
import org.lodestream.site.Secret;
import org.lodestream.tls.Tls;

/** An MQTT broker, and how to log in to it. */
public record Broker(String host, int port, boolean tls, Login login) {
    private static final int TIMEOUT_S = 10;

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

    /** MQTT 5 lets far more messages be on their way than the 20 that Mosquitto allows a client of 3.1.1. */
    public Link link(String clientId, boolean version5) {
        CompletableFuture<Throwable> lost = new CompletableFuture<>();
        MqttClientBuilder client = MqttClient.builder()
                .identifier(clientId)
                .addDisconnectedListener(context -> lost.complete(context.getCause()))
                .transportConfig()
                .serverHost(host)
                .serverPort(port)
                .sslConfig(tls ? ssl() : null)
                .socketConnectTimeout(TIMEOUT_S, TimeUnit.SECONDS)
                .mqttConnectTimeout(TIMEOUT_S, TimeUnit.SECONDS)
                .applyTransportConfig();
        Secret secret = login.password();
        byte[] password = (secret == null ? "" : secret.reveal()).getBytes(StandardCharsets.UTF_8);
        return version5
                ? new Link5(client, login.username(), password, lost)
                : new Link3(client, login.username(), password, lost);
    }

    private MqttClientSslConfig ssl() {
        Tls certificates = Tls.of(login);
        return MqttClientSslConfig.builder()
                .trustManagerFactory(certificates.trust())
                .keyManagerFactory(certificates.keys())
                .build();
    }

    public String url() {
        return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
    }
}
