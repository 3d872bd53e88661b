package org.lodestream.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.files.Logs;
import org.lodestream.files.OutputFile;
import org.lodestream.flat.Flats;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.magneticmap.MapBuilder;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.records.Encoding;
import org.lodestream.records.Pose;
import org.lodestream.records.Text;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Scenario;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "demo",
        description =
                "Runs a simulated fleet through a real broker and the Flink job, and prints how well it was localized.",
        footer = "  lodestream demo")
final class DemoCommand extends Action {

    private static final int ROWS_PER_RECORD = 10;

    @Mixin
    private ScenarioOptions options;

    @Override
    void run() throws Exception {
        Path folder = Files.createTempDirectory("lodestream-demo");
        try {
            note("[1/5] Simulating " + options.name.demoRobots + " robots for " + options.name.demoSeconds + " s: "
                    + Text.label(options.name));
            Scenario scenario = options.scenario();
            SimulatedFiles files = new SimulatedFiles(folder);
            files.writeSiteAndSurvey(scenario);
            List<Drive> fleet = scenario.fleet(options.name.demoRobots, options.name.demoSeconds);

            Site site = SiteFile.read(files.site(), "job.parallelism=2");
            String mapFile = site.magnetic().map();
            note(
                    mapFile == null
                            ? "[2/5] This site needs no magnetic map"
                            : "[2/5] Building the magnetic map from a survey");
            if (mapFile != null) {
                MapBuilder.Result map = MapBuilder.build(
                        new SurveyFiles(site, tables(site), Logs.DEFAULT_ROBOT)
                                .read(List.of(files.survey()), List.of()),
                        site.magnetic());
                OutputFile.write(Path.of(mapFile), List.of(), out -> MapFile.write(map.map(), out));
            }
            Site blind = SiteFile.read(
                    files.site(), "profiles." + site.profiles().get(0).name() + ".aids=[pose_fix, standing_still]");
            new DemoTable(out(), blind)
                    .print(fleet, throughKafkaAndFlink(site, fleet, scenario.needsStartPose(), folder));
        } finally {
            Folders.delete(folder);
        }
    }

    private Map<String, List<Pose>> throughKafkaAndFlink(Site site, List<Drive> fleet, boolean fromStart, Path folder)
            throws Exception {
        note("[3/5] Starting Kafka and sending the readings");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            Cluster kafka = broker.cluster();
            KafkaJob.ensureTopics(site.topics(), kafka, made -> {});
            try (ReadingsSender sender =
                    new ReadingsSender(kafka, site.topics().readings(), Encoding.AVRO, ROWS_PER_RECORD)) {
                for (Drive drive : fleet) {
                    (fromStart ? drive.rowsFromStart() : drive.rows())
                            .forEach(row -> sender.send(drive.robotId(), row));
                }
                sender.flush();
            }
            note("[4/5] Running the Flink job");
            try (EmbeddedJob job = EmbeddedJob.start(
                    site, kafka, folder.resolve("checkpoints"), KafkaJob.Until.PRESENT_END, this::note)) {
                job.awaitEnd();
            }
            note("[5/5] Reading the poses back from " + site.topics().poses());
            List<Pose> poses = new ArrayList<>();
            kafka.readAll(
                    site.topics().poses(),
                    bytes -> poses.add(Flats.toPose(RecordCodec.decode(bytes, WireSchema.POSE), Logs.DEFAULT_ROBOT)));
            return poses.stream().collect(Collectors.groupingBy(Pose::robotId));
        }
    }
}
