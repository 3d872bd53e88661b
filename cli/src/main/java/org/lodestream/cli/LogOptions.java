package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.inspect.LogScan;
import org.lodestream.records.Batch;
import org.lodestream.records.InputException;
import org.lodestream.records.Rejection;
import org.lodestream.records.Text;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of every command that reads logs. */
final class LogOptions {
    @Parameters(
            paramLabel = "LOG",
            arity = "1..*",
            description =
                    "CSV, JSON Lines, NMEA, a ROS 1 bag, MCAP or a folder of MCAP; gzipped or not; - for standard input.")
    private List<Path> given = new ArrayList<>();

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "The robot of rows that name none (default: ${DEFAULT-VALUE}).")
    private String robotId = Logs.DEFAULT_ROBOT;

    List<Path> files() {
        return given.stream().flatMap(file -> expand(file).stream()).toList();
    }

    String robotId() {
        return Text.checkId("--robot", robotId);
    }

    void read(Tables tables, Consumer<Batch> batches, RejectionLog rejections) {
        rejections.read(tables, files(), robotId(), batches);
    }

    List<LogScan> scan(Tables tables, Consumer<Rejection> rejected) {
        return files().stream()
                .map(file -> LogScan.of(tables, file, robotId(), rejected))
                .toList();
    }

    /** ROS 2 records into a folder, which stands for the recordings in it. */
    static List<Path> expand(Path file) {
        if (!Files.isDirectory(file)) {
            return List.of(file);
        }
        try (Stream<Path> files = Files.list(file)) {
            List<Path> parts = files.filter(each -> each.toString().matches("(?s).*\\.(mcap|db3)"))
                    .sorted()
                    .toList();
            return parts.isEmpty() ? List.of(file) : parts;
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
