package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.kafka.Cluster;
import org.lodestream.site.SiteFile;

/** The printed tables in Flink's SQL client, with only the jars that the manual names, on a broker that asks for a password. */
@Tag("slow")
@Timeout(180)
class SqlClientTest {
    private static final String JARS = "target/sql-jars/";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"fleet\" password=\"%s\"";

    @Test
    void theSqlConnectorLogsInWithASecretFromAFile(@TempDir Path folder) throws Exception {
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("FLINK_HOME"), "FLINK_HOME"));
        Tools.need(Files.isDirectory(home.resolve("opt")), "FLINK_HOME does not name a Flink distribution");
        Path secrets = Files.writeString(folder.resolve("secrets"), "login=sesame");
        String login = "kafka={security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN, sasl.jaas.config: '%s;'}"
                .formatted(LOGIN.formatted("${file:" + secrets + ":login}"));
        try (EmbeddedBroker broker = EmbeddedBroker.start(
                folder.resolve("kafka"),
                0,
                Map.of(
                        "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.clients.plain.sasl.jaas.config",
                                LOGIN.formatted("sesame") + " user_fleet=\"sesame\";"))) {
            Bench bench = new Bench(
                    Cluster.of(broker.cluster().bootstrap(), SiteFile.read(SmallSite.SITE, login)), folder, 1, login);
            bench.place("amr-42");
            String tables = Ran.succeeding(bench.command("sql")).out();
            assertThat(tables).doesNotContain("sesame");
            Files.writeString(
                    folder.resolve("config.yaml"),
                    "execution.target: local\nrest.bind-address: 127.0.0.1\nio.tmp.dirs: " + folder);
            ProcessBuilder client = new ProcessBuilder(
                    RunProcess.JAVA,
                    "--add-opens=java.base/java.util=ALL-UNNAMED",
                    "--add-opens=java.base/java.lang=ALL-UNNAMED",
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-Djava.io.tmpdir=" + folder,
                    "-cp",
                    String.join(
                            File.pathSeparator, home + "/lib/*", home + "/opt/*", JARS + "flink-sql-gateway-2.2.0.jar"),
                    "org.apache.flink.table.client.SqlClient",
                    "-j",
                    JARS + "flink-sql-connector-kafka-5.0.0-2.2.jar",
                    "-j",
                    JARS + "flink-sql-avro-2.1.0.jar",
                    "--history",
                    folder.resolve("history").toString(),
                    "-i",
                    Files.writeString(folder.resolve("tables.sql"), tables).toString(),
                    "-f",
                    Files.writeString(
                                    folder.resolve("query.sql"),
                                    "SET 'sql-client.execution.result-mode' = 'tableau';\nSELECT robot_id FROM poses;\n")
                            .toString());
            client.environment().put("FLINK_CONF_DIR", folder.toString());

            try (Running running = new Running(folder, client)) {
                running.await("amr-42");
            }
        }
    }
}
