package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.api.Localizer;
import org.lodestream.files.FlatWriter;
import org.lodestream.flat.Flats;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Origin;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "localize",
        description = "Turns log files into poses, exactly as the job would, with no broker.",
        footer = "  lodestream localize --site site.yaml start.csv log.csv --out poses.csv")
final class LocalizeCommand extends Action {
    private static final List<String> POSE_COLUMNS =
            Flats.names(new Pose("", 0, 0, 0, 0, 0, Status.LOST, 0, 0, 0, 0, 0, 0, Map.of()));
    private static final List<String> EVENT_COLUMNS = Flats.names(new Event("", 0, Event.Type.FAULT, ""));
    private static final List<String> REJECTION_COLUMNS =
            Flats.names(Origin.line("", 0).reject(null, Rejection.Reason.LATE, ""));

    @Mixin
    private SiteOptions siteOptions;

    @Mixin
    private LogOptions logs;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "POSES",
            description = "A .csv or .jsonl file, or - for CSV on standard output.")
    private Path posesFile;

    @Option(names = "--events", paramLabel = "FILE", description = "Also writes the events.")
    private @Nullable Path eventsFile;

    @Option(
            names = "--rejected",
            paramLabel = "FILE",
            description = "Also writes the place and cause of every row left out.")
    private @Nullable Path rejectedFile;

    @Override
    void run() throws IOException {
        Site site = siteOptions.read();
        List<Path> outputs = Stream.of(posesFile, eventsFile, rejectedFile)
                .filter(Objects::nonNull)
                .map(file -> file.toAbsolutePath().normalize())
                .toList();
        require(Set.copyOf(outputs).size() == outputs.size(), "--out, --events and --rejected must be different files");
        try (FlatWriter poses = writer(posesFile, POSE_COLUMNS);
                FlatWriter events = eventsFile == null ? null : writer(eventsFile, EVENT_COLUMNS);
                FlatWriter rejected = rejectedFile == null ? null : writer(rejectedFile, REJECTION_COLUMNS)) {
            RejectionLog rejections =
                    rejected == null ? new RejectionLog(this::note) : new RejectionLog(this::note, rejected::write);
            Results results = new Results(poses, events, rejections);
            Localizer localizer = new Localizer(site, results);
            logs.read(localizer::accept, rejections);
            localizer.finish();
            rejections.summarise();
            require(
                    !results.counts.isEmpty(),
                    "no pose came of the logs: they need motor commands, wheel speeds or a twist,"
                            + " from a robot that a profile matches (see --robot)");
            for (FlatWriter writer :
                    Stream.of(poses, events, rejected).filter(Objects::nonNull).toList()) {
                writer.commit();
            }
            note("Poses: "
                    + results.counts.entrySet().stream()
                            .map(count -> count.getValue() + " " + Text.label(count.getKey()))
                            .collect(Collectors.joining(", ")));
        }
    }

    private FlatWriter writer(Path file, List<String> columns) {
        return new FlatWriter(file, columns, logs.files, out());
    }

    private final class Results implements Listener {
        final Map<Status, Long> counts = new EnumMap<>(Status.class);
        private final FlatWriter poses;
        private final @Nullable FlatWriter events;
        private final RejectionLog rejections;

        Results(FlatWriter poses, @Nullable FlatWriter events, RejectionLog rejections) {
            this.poses = poses;
            this.events = events;
            this.rejections = rejections;
        }

        @Override
        public void pose(Pose pose) {
            counts.merge(pose.status(), 1L, Long::sum);
            poses.write(pose);
        }

        @Override
        public void event(Event event) {
            if (events != null) {
                events.write(event);
            }
            if (event.type() == Event.Type.PROFILE_MISMATCH || event.type() == Event.Type.FAULT) {
                note(event.robotId() + " at " + Times.toDecimal(event.timeUs()) + " s: " + event.detail());
            }
        }

        @Override
        public void rejection(Rejection rejection) {
            rejections.add(rejection);
        }
    }
}
