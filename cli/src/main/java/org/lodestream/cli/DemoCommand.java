package org.lodestream.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lodestream.api.Localizer;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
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
import org.lodestream.simulator.Simulation;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description =
                "Runs a simulated fleet through a real broker and the Flink job, and prints how well it was localized.",
        footer = "  lodestream demo")
final class DemoCommand extends Action {
    private static final int ROBOTS = 20;
    private static final int SECONDS = 120;
    private static final int ROWS_PER_RECORD = 10;

    enum Scenario {
        WAREHOUSE
    }

    @Option(names = "--scenario", paramLabel = "NAME", description = "warehouse (the default).")
    private Scenario scenario = Scenario.WAREHOUSE;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Another seed gives another building and fleet (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Override
    void run() throws Exception {
        Path folder = Files.createTempDirectory("lodestream-demo");
        try {
            note("[1/5] Simulating a survey and " + ROBOTS + " robots for " + SECONDS + " s in a "
                    + Text.label(scenario));
            Simulation simulation = Simulation.warehouse(seed);
            SimulatedFiles files = new SimulatedFiles(folder);
            files.writeSiteAndSurvey(simulation);
            List<Drive> fleet = simulation.fleet(ROBOTS, SECONDS);

            note("[2/5] Building the magnetic map");
            Site site = SiteFile.read(files.site(), "job.parallelism=2");
            MapBuilder.Result map = MapBuilder.build(
                    new SurveyFiles(site, Logs.DEFAULT_ROBOT, this::note).read(List.of(files.survey()), List.of()),
                    site.magnetic());
            OutputFile.write(
                    Path.of(requireNonNull(site.magnetic().map())), List.of(), out -> MapFile.write(map.map(), out));

            print(fleet, throughKafkaAndFlink(site, fleet, folder));
        } finally {
            Folders.delete(folder);
        }
    }

    private Map<String, List<Pose>> throughKafkaAndFlink(Site site, List<Drive> fleet, Path folder) throws Exception {
        note("[3/5] Starting Kafka and sending the readings");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            Cluster kafka = broker.cluster();
            EmbeddedJob.ensureTopics(site.topics(), kafka, made -> {});
            try (ReadingsSender sender =
                    new ReadingsSender(kafka, site.topics().readings(), Encoding.AVRO, ROWS_PER_RECORD)) {
                fleet.forEach(drive -> sender.send(drive.robotId(), drive.fixAt(0)));
                for (int i = 0; i < fleet.get(0).rows().size(); i++) {
                    for (Drive drive : fleet) {
                        sender.send(drive.robotId(), drive.rows().get(i));
                    }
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

    private void print(List<Drive> fleet, Map<String, List<Pose>> poses) {
        Site blind = SiteFile.parse(Simulation.SITE_FILE, Path.of("site.yaml"), "magnetic={}");
        List<Miss> allFused = new ArrayList<>();
        List<Miss> allReckoned = new ArrayList<>();
        out().println("\nPosition error, RMS (simulated)");
        out().println(Text.format(
                "%-8s %18s %15s %11s %9s", "robot", "magnetometer bias", "dead reckoning", "Lodestream", "tracking"));
        for (Drive drive : fleet) {
            List<Pose> reckoned = new ArrayList<>();
            Localizer localizer = new Localizer(blind, reckoned::add);
            drive.rowsFromStart().forEach(row -> localizer.accept(drive.robotId(), row));
            localizer.finish();
            List<Miss> fusedMisses = Comparison.of(poses.getOrDefault(drive.robotId(), List.of()), drive.truth());
            List<Miss> reckonedMisses = Comparison.of(reckoned, drive.truth());
            line(
                    drive.robotId(),
                    Text.format("%.0f uT", drive.hardware().hardIronUt().norm()),
                    reckonedMisses,
                    fusedMisses);
            allFused.addAll(fusedMisses);
            allReckoned.addAll(reckonedMisses);
        }
        line("fleet", "", allReckoned, allFused);
    }

    private void line(String name, String bias, List<Miss> reckoned, List<Miss> fused) {
        Score score = Score.of(fused);
        out().println(Text.format(
                "%-8s %18s %13.2f m %9.3f m %7.0f %%",
                name, bias, Score.of(reckoned).rmsM(), score.rmsM(), 100 * score.trackingShare()));
    }
}
