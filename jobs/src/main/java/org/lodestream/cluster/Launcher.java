package org.lodestream.cluster;

import static java.util.Objects.requireNonNull;

import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.lodestream.files.FlatWriter;
import org.lodestream.flat.Flats;
import org.lodestream.jobs.ClusterMain;
import org.lodestream.jobs.Flags;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.records.Text;
import org.lodestream.replay.Replay;
import org.lodestream.replay.TimeSpan;

/** Starts the live job or a replay from {@code flink run}.  */
public final class Launcher {
    private static final String USAGE =
            "usage: flink run lodestream-job.jar replay --site SITE --bootstrap HOST:PORT [--set KEY=VALUE]... "
                    + "[--from T] [--to T] [--robot ID,...] [--warm-up S] [--smooth] [--scan-all], and --out-topic NAME or --out FILE.csv|jsonl";

    private Launcher() {}

    public static void main(String[] arguments) throws Exception {
        List<String> words = List.of(arguments);
        if (!words.isEmpty() && words.get(0).equals("replay")) {
            replay(Flags.parse(
                    words.subList(1, words.size()),
                    Set.of(
                            "--site",
                            "--bootstrap",
                            "--set",
                            "--from",
                            "--to",
                            "--robot",
                            "--warm-up",
                            "--out",
                            "--out-topic"),
                    Set.of("--smooth", "--scan-all"),
                    USAGE));
        } else {
            ClusterMain.main(arguments);
        }
    }

    private static void replay(Flags flags) throws Exception {
        String topic = flags.optional("--out-topic");
        String file = flags.optional("--out");
        String warmUpS = Objects.requireNonNullElse(flags.optional("--warm-up"), Replay.WARM_UP_S);
        InputException.require((topic == null) != (file == null) && Cells.isNumber(warmUpS), USAGE);
        Replay replay = new Replay(
                flags.site(),
                TimeSpan.parse(flags.optional("--from"), flags.optional("--to")),
                Double.parseDouble(warmUpS),
                flags.all("--robot").stream()
                        .flatMap(ids -> Stream.of(ids.split(",", -1)))
                        .collect(Collectors.toSet()),
                !flags.all("--smooth").isEmpty(),
                !flags.all("--scan-all").isEmpty());
        Cluster kafka = Cluster.of(flags.only("--bootstrap"), replay.site());
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
        if (topic != null) {
            replay.submit(flink, kafka, topic, Launcher::note);
            return;
        }
        Writer standardOutput = new OutputStreamWriter(System.out, StandardCharsets.UTF_8);
        try (FlatWriter writer = new FlatWriter(
                Path.of(requireNonNull(file)),
                Flats.POSE_COLUMNS,
                List.of(Path.of(flags.only("--site"))),
                standardOutput)) {
            AtomicBoolean any = new AtomicBoolean();
            replay.run(flink, kafka, new Replay.Observer() {
                @Override
                public void pose(Pose pose) {
                    if (replay.stretch().holds(pose)) {
                        writer.write(pose);
                        any.set(true);
                    }
                }

                @Override
                public void sawRobot(String robotId) {}

                @Override
                public void note(String note) {
                    System.err.println(Text.printable(note));
                }
            });
            InputException.require(
                    any.get(), "no pose lies in that range; --from and --to are on the robots' own clocks");
            writer.commit();
        }
    }

    private static void note(String note) {
        System.out.println(Text.printable(note));
    }
}
