package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lodestream.drive.DriveReader;
import org.lodestream.files.Logs;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicReader;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.records.Batch;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.replay.History;
import org.lodestream.replay.TimeSpan;
import org.lodestream.selfsurvey.MadeMap;
import org.lodestream.selfsurvey.MapUpdate;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.sitemaps.SiteMaps;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "update",
        description =
                "Brings the site's magnetic map up to date from drives over it, and draws what changed as MAP.changes.png.",
        footer = "  lodestream map update --site site.yaml monday.csv --out floor-2.map")
final class MapUpdateCommand extends Action {
    @Mixin
    private SiteOptions siteOptions;

    @Mixin
    private TimeRange range;

    @Mixin
    private LevelOption level;

    @Parameters(paramLabel = "DRIVE", arity = "0..*", description = "A log of odometry and a magnetometer.")
    private List<Path> drives = new ArrayList<>();

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "Takes the drives from the readings topic on this Kafka broker instead.")
    private @Nullable String bootstrap;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "MAP",
            description = "The map to write. It may be the present one.")
    private Path mapFile;

    @Option(names = "--robot", paramLabel = "ID", description = "The robot of rows that name none.")
    private String robotId = Logs.DEFAULT_ROBOT;

    /** Each file is a drive of its own. */
    @Override
    boolean joinsParts() {
        return false;
    }

    @Override
    void run() throws IOException {
        require(drives.isEmpty() != (bootstrap == null), "give either drives or --bootstrap");
        require(bootstrap != null || range.isOpen(), "--from and --to need --bootstrap");
        TimeSpan stretch = range.stretch();
        Site whole = mounted(siteOptions, drives, robotId);
        Site site = level.of(whole);
        MagneticMap present = SiteMaps.load(site).get(MagneticMap.class);
        if (present == null) {
            throw new InputException(
                    "the site file names no magnetic.map to update; make one with \"lodestream map build\"");
        }
        try (MapOutput output = new MapOutput(mapFile, inputs())) {
            DriveReader reader = level.confine(MapUpdate.reader(site, present, this::note), whole, Atlas.load(whole));
            drives.forEach(file -> reader.read(tables(site), file, robotId));
            if (bootstrap != null) {
                readTopic(
                        Cluster.of(bootstrap, site),
                        site.topics().readings(),
                        new History(stretch.fromUs(), stretch.toUs(), range.scanAll),
                        reader);
            }
            MadeMap made = new MapUpdate(this::note, progress()::show).update(present, reader.finish());
            made.report().forEach(line -> out().println(Text.printable(line)));
            out().println(output.write(made, ".changes.png"));
        }
    }

    private void readTopic(Cluster kafka, String topic, History history, DriveReader reader) {
        Map<String, List<Batch>> logs = new TreeMap<>();
        try (TopicReader records = new TopicReader(kafka, topic).telling(this::note)) {
            history.read(records, reader.collector(logs), this::note);
        }
        require(!logs.isEmpty(), "no reading lies in that range; --from and --to are on the robots' own clocks");
        reader.add(topic, logs);
    }
}
