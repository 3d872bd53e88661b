package org.lodestream.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.inspect.Diagnosis;
import org.lodestream.records.Batch;
import org.lodestream.records.Rejection;
import org.lodestream.records.Text;
import org.lodestream.ros.RosFiles;
import org.lodestream.site.Site;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of every command that reads logs. */
final class LogOptions {
    @Parameters(
            paramLabel = "LOG",
            arity = "1..*",
            description =
                    "CSV, JSON Lines, NMEA, a PX4 log, or a ROS recording or its folder; compressed or not; - for standard input.")
    private List<Path> given = new ArrayList<>();

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "The robot of rows that name none (default: ${DEFAULT-VALUE}).")
    private String robotId = Logs.DEFAULT_ROBOT;

    List<Path> files() {
        return RosFiles.recordings(given);
    }

    String robotId() {
        return Text.checkId("--robot", robotId);
    }

    void read(Tables tables, Consumer<Batch> batches, RejectionLog rejections) {
        rejections.read(tables, files(), robotId(), batches);
    }

    Diagnosis diagnose(Site site, Tables tables, Consumer<Rejection> rejected) {
        return Diagnosis.of(site, tables, files(), robotId(), rejected);
    }
}
