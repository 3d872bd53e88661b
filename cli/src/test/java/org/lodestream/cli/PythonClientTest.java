package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.avro.WireSchema;

/** Runs the Python client's own tests against the job, its brokers and the bridge. */
@Tag("slow")
class PythonClientTest {
    @Test
    void theClientAndTheRosNodeSteerByARunningJob(@TempDir Path folder) throws Exception {
        Tools.needPaho();
        Tools.need("rosmaster");
        // The robots have no aid, and must not get lost.
        Path site = Files.writeString(folder.resolve("site.yaml"), "{version: 3, status: {lost_sigma_m: 100}}");
        Path client = Path.of(System.getProperty("lodestream.root"), "clients/python");
        int port;
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        try (RunProcess run = new RunProcess(
                folder, Map.of(), List.of("--site", site.toString(), "--port", "0", "--mqtt-port", "" + port))) {
            assertThat(Tools.run(
                            "env",
                            "LODESTREAM_MQTT_PORT=" + port,
                            "PYTHONPATH=" + client,
                            "/usr/bin/python3",
                            "-B",
                            "-m",
                            "unittest",
                            "discover",
                            "-s",
                            client.resolve("tests")))
                    .contains("Ran 4 tests");
            assertThat(SmallSite.topic(run.kafka(), "lodestream.poses", WireSchema.POSE))
                    .filteredOn(pose -> "hole/1".equals(pose.text("robot_id")))
                    .as("a pose for every tenth of the 17 s, with no gap")
                    .hasSize(170);
        }
    }
}
