package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.kafka.Cluster;
import org.lodestream.site.SiteFile;

@Timeout(180)
@Tag("slow")
class SecureBrokerTest {
    private static final String SECRET = "correct-horse-battery";
    private static final String STORE_PASSWORD = "store-password";

    @TempDir
    private Path folder;

    @Test
    void theJobLogsInOverTlsAndItsSecretReachesNoLogOrJobGraph() throws Exception {
        Path store = folder.resolve("broker.p12");
        assertThat(new ProcessBuilder(
                                Path.of(RunProcess.JAVA)
                                        .resolveSibling("keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=broker",
                                "-ext",
                                "SAN=ip:127.0.0.1",
                                "-keystore",
                                store.toString(),
                                "-storepass",
                                STORE_PASSWORD)
                        .start()
                        .waitFor())
                .isZero();
        Map<String, String> secured = new HashMap<>(Map.of(
                "listener.security.protocol.map",
                "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"fleet\" password=\"%s\" user_fleet=\"%s\";"
                        .formatted(SECRET, SECRET)));
        List.of("key", "trust")
                .forEach(kind -> secured.putAll(Map.of(
                        "ssl." + kind + "store.location",
                        store.toString(),
                        "ssl." + kind + "store.password",
                        STORE_PASSWORD,
                        "ssl." + kind + "store.type",
                        "PKCS12")));
        Path secrets = Files.writeString(
                folder.resolve("secrets.properties"), "store=" + STORE_PASSWORD + "\nlogin=" + SECRET);
        String settings = Files.readString(SmallSite.SITE).replace("warehouse.map", SmallSite.FOLDER + "/warehouse.map")
                + """
                kafka:
                  security.protocol: SASL_SSL
                  sasl.mechanism: PLAIN
                  sasl.jaas.config: org.apache.kafka.common.security.plain.PlainLoginModule required username="fleet" password="LOGIN";
                  ssl: {truststore: {location: %s, type: PKCS12, password: "${file:%s:store}"}}
                """.formatted(store, secrets);
        Path fromFile = Files.writeString(
                folder.resolve("file.yaml"), settings.replace("LOGIN", "${file:" + secrets + ":login}"));
        Path fromEnvironment =
                Files.writeString(folder.resolve("env.yaml"), settings.replace("LOGIN", "${env:FLEET_PASSWORD}"));

        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, secured)) {
            String bootstrap = broker.cluster().bootstrap();
            Ran.succeeding("send", "--site", fromFile, "--bootstrap", bootstrap, SmallSite.START, SmallSite.LOG);
            try (RunProcess run = new RunProcess(
                    folder,
                    Map.of(
                            "FLEET_PASSWORD",
                            SECRET,
                            "JAVA_TOOL_OPTIONS",
                            "-Dorg.slf4j.simpleLogger.defaultLogLevel=info"),
                    List.of("--site", fromEnvironment.toString(), "--bootstrap", bootstrap))) {
                Cluster kafka =
                        new Cluster(bootstrap, SiteFile.read(fromFile).kafka().properties());
                while (SmallSite.topic(kafka, "lodestream.poses", WireSchema.POSE)
                                .size()
                        < 4 * 398) {
                    Thread.sleep(500);
                }
                assertThat(run.stop()).isZero();
                assertThat(run.said() + Files.readString(folder.resolve("data/lodestream.log")))
                        .contains("SASL_SSL")
                        .doesNotContain(SECRET, STORE_PASSWORD);
            }
            // What a cluster and its web page are given is the site, which holds only the placeholders.
            assertThat(SiteFile.read(fromFile).toString()).contains("${file:").doesNotContain(SECRET, STORE_PASSWORD);

            Files.writeString(secrets, "store=" + STORE_PASSWORD + "\nlogin=wrong-guess");
            Ran refused = Ran.command("send", "--site", fromFile, "--bootstrap", bootstrap, SmallSite.LOG);
            assertThat(refused.err())
                    .hasLineCount(1)
                    .contains("refused the login")
                    .doesNotContain("wrong-guess");
            assertThat(refused.status()).isEqualTo(1);
        }
        Files.writeString(fromFile, settings.replace("LOGIN", SECRET));
        assertThat(Ran.command("send", "--site", fromFile, "--bootstrap", "127.0.0.1:1", SmallSite.LOG)
                        .err())
                .contains("holds a secret")
                .doesNotContain(SECRET);
    }

    @Test
    void aBrokerThatIsNotThereGivesOneLine() throws IOException {
        Ran ran = Ran.command("send", "--bootstrap", "127.0.0.1:" + FlinkCluster.freePort(), SmallSite.LOG);
        assertThat(ran.err()).hasLineCount(1).contains("no Kafka broker answered");
        assertThat(ran.status()).isEqualTo(1);
    }
}
