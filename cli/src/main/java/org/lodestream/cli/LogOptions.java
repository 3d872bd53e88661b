package org.lodestream.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lodestream.files.Logs;
import org.lodestream.records.Batch;
import org.lodestream.records.Text;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of every command that reads logs. */
final class LogOptions {
    @Parameters(
            paramLabel = "LOG",
            arity = "1..*",
            description = "CSV, JSON Lines or NMEA files of readings, merged by time.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "The robot of rows that name none (default: ${DEFAULT-VALUE}).")
    String robotId = Logs.DEFAULT_ROBOT;

    void read(Consumer<Batch> batches, RejectionLog rejections) {
        rejections.read(files, Text.checkId("--robot", robotId), batches);
    }
}
