package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** "run" with its data folder on a small file system, which only that process has mounted. */
@Tag("slow")
@Timeout(180)
class FullDiskTest {
    /** It fills the disk when it is told a line. */
    private static final String ON_SMALL_DISK =
            "mount -t tmpfs -o size=100m none \"$0\" || exit; exec 3<&0; (read -r _ <&3 && cat /dev/zero >\"$0/filler\" 2>/dev/null) & exec \"$@\"";

    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFullDiskIsForetoldAndIsTheLastLine(boolean ownKafka) throws Exception {
        Tools.need("unshare");
        Tools.need(
                new ProcessBuilder("unshare", "-Urm", "true").start().waitFor() == 0,
                "this user may not make a mount namespace");
        Path data = Files.createDirectory(folder.resolve("data"));
        List<String> command = new ArrayList<>(List.of("unshare", "-Urm", "sh", "-c", ON_SMALL_DISK, data.toString()));
        command.addAll(Ran.process("1g", "run", "--data-dir", data).command());
        command.addAll(
                ownKafka
                        ? List.of("--site", SmallSite.SITE.toString(), "--port=0")
                        : new Bench(BROKER.cluster(), folder, 1).options());

        try (Running run = new Running(folder, new ProcessBuilder(command))) {
            run.await("Ready on").await("MB left").tell(List.of("fill"));

            assertThat(run.exitStatus()).isEqualTo(1);
            assertThat(run.said().lines().toList())
                    .last()
                    .asString()
                    .startsWith("lodestream: the disk of " + data + " is full");
        }
    }
}
