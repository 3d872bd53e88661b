package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** What can be checked of docker/ with no engine. */
class ContainerFilesTest {
    private static final Path ROOT = Path.of(System.getProperty("lodestream.root"));

    @ParameterizedTest
    @CsvSource({"compose.yaml, services", "flink-deployment.yaml, spec", "prometheus.yaml, scrape_configs"})
    void eachFileParses(String name, String key) throws IOException {
        assertThat(((Map<?, ?>) new Load(LoadSettings.builder().build())
                                .loadFromString(Files.readString(ROOT.resolve("docker/" + name))))
                        .get(key))
                .isNotNull();
    }

    @Test
    void composeItselfTakesTheFile() throws Exception {
        assertThat(Tools.run("docker-compose", "-f", ROOT.resolve("docker/compose.yaml"), "config"))
                .contains("/var/lib/kafka/data")
                .doesNotContainIgnoringCase("warn");
    }

    @Test
    void promtoolFindsThatEachFaultRaisesItsAlert() throws Exception {
        assertThat(Tools.run("promtool", "check", "config", ROOT.resolve("docker/prometheus.yaml")))
                .contains("7 rules found");
        assertThat(Tools.run("promtool", "test", "rules", "src/test/resources/alerts-test.yaml"))
                .contains("SUCCESS");
    }

    @Test
    void theImageNamesTheVersionsThatTheBuildUses() throws IOException {
        String pom = Files.readString(ROOT.resolve("pom.xml"));
        UnaryOperator<String> first = tag -> Pattern.compile("<" + tag + ">(.*?)<")
                .matcher(pom)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        assertThat(Files.readString(ROOT.resolve("docker/Dockerfile")))
                .contains(
                        "FROM flink:" + first.apply("flink.version") + "-java17",
                        "cli/target/lodestream-" + first.apply("version") + ".tar.gz");
    }
}
