package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Does what the tutorial says, in an empty folder. Only the ports differ. */
@Tag("slow")
@Timeout(420)
class TutorialTest {
    @TempDir
    private Path folder;

    private final List<Running> started = new ArrayList<>();

    @AfterEach
    void stop() {
        started.forEach(Running::close);
    }

    @Test
    void everyStepWorksAndTheRobotEndsUpOnTheLiveMap() throws Exception {
        String port = Integer.toString(FlinkCluster.freePort());
        Path site = folder.resolve("site.yaml");
        String said = "";
        Matcher block = Pattern.compile("(?s)```(sh|yaml)\n(.*?)```")
                .matcher(Files.readString(Path.of(System.getProperty("lodestream.root"), "docs/own-robot.md")));
        while (block.find()) {
            String text = block.group(2);
            if (block.group(1).equals("yaml")) {
                String section = text.substring(0, text.indexOf('\n') + 1);
                Files.writeString(site, Files.readString(site).replaceFirst("(?m)^" + section + "( .*\n)*", "") + text);
                continue;
            }
            for (String line : text.replace("9092", port).lines().toList()) {
                List<String> words = new ArrayList<>(
                        List.of(line.replaceFirst("^./lodestream ", "").split(" +")));
                String command = words.get(0);
                if (command.equals("run") || command.equals("view")) {
                    Collections.addAll(words, "--port", command.equals("run") ? port : "0");
                }
                Running running = new Running(
                        folder, Ran.process("1500m", words.toArray()).directory(folder.toFile()));
                started.add(running);
                switch (command) {
                    case "run" -> running.await("Ready");
                    case "view" -> running.await("The map is at");
                    default ->
                        assertThat(running.exitStatus())
                                .as(line + "\n" + running.said())
                                .isZero();
                }
                said = running.said();
                if (line.contains("--truth")) {
                    assertThat(Double.parseDouble(
                                    said.replaceFirst("(?s).*Position RMS[^\n]* ([\\d.]+) m *\n.*", "$1")))
                            .as(said)
                            .isLessThan(0.1);
                }
            }
        }
        java.net.URL fleet = URI.create(said.replaceFirst("(?s).*The map is at (\\S+) .*", "$1fleet"))
                .toURL();
        Bench.await(() -> {
            try (InputStream in = fleet.openStream()) {
                return new String(in.readAllBytes(), StandardCharsets.UTF_8).contains("\"tracking\"");
            }
        });
    }
}
