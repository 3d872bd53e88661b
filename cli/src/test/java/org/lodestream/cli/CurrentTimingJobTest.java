package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.api.Localizer;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;

/** Current timing in the real job, with late readings, searches and crashes. */
@Tag("slow")
@Timeout(240)
class CurrentTimingJobTest {
    private static final int PARTS = 4;

    /** A twentieth of the rows come up to 1.5 s late. */
    private static List<Row> disordered(List<Row> rows, Random random) {
        return rows.stream()
                .map(row -> Map.entry(row.timeUs() + (random.nextInt(20) == 0 ? random.nextInt(1_500_000) : 0), row))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    @Test
    void aJobThatIsKilledAgainAndAgainGivesThePosesOfTheLibraryOnHeapAndOnRocksDb(@TempDir Path folder)
            throws Exception {
        Map<String, List<Row>> logs = new TreeMap<>();
        Random random = new Random(3);
        // No robot has a start pose, so each must search.
        SmallSite.FLEET.forEach(drive -> logs.put(drive.robotId(), disordered(drive.rows(), random)));
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            for (String backend : List.of("heap", "rocksdb")) {
                Bench bench = new Bench(
                        broker.cluster(),
                        folder.resolve(backend),
                        1,
                        "version=3",
                        "job.parallelism=2",
                        "job.state_backend=" + backend);
                List<Pose> expected = new ArrayList<>();
                Localizer localizer = new Localizer(bench.site, expected::add);
                for (int part = 0; part < PARTS; part++) {
                    try (EmbeddedJob job = bench.start();
                            ReadingsSender sender = new ReadingsSender(
                                    bench.kafka,
                                    bench.site.topics().readings(),
                                    bench.site.output().format(),
                                    1 + part)) {
                        for (Map.Entry<String, List<Row>> log : logs.entrySet()) {
                            for (Row row : log.getValue().subList(200 * part, 200 * part + 200)) {
                                sender.send(log.getKey(), row);
                                localizer.accept(log.getKey(), row);
                            }
                        }
                        sender.flush();
                        long checkpoints = job.checkpoints().getCounts().getNumberOfCompletedCheckpoints();
                        boolean last = part == PARTS - 1;
                        // Closing takes no savepoint, so the next job goes on from a checkpoint, wherever that fell.
                        Bench.await(() -> job.ended().isDone()
                                || (last
                                        ? Set.copyOf(bench.poses()).size() >= expected.size()
                                        : job.checkpoints().getCounts().getNumberOfCompletedCheckpoints()
                                                > checkpoints));
                    }
                }
                assertThat(Bench.byRobot(bench.poses().stream().distinct().toList()))
                        .as(backend)
                        .isEqualTo(Bench.byRobot(expected));
                assertThat(Bench.byRobot(expected).values())
                        .hasSize(4)
                        .allMatch(poses -> poses.get(poses.size() - 1).status() == Status.TRACKING);
            }
        }
    }
}
