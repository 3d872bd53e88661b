package org.lodestream.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.avro.WireSchema;
import org.lodestream.export.PoseTopic;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Estimate;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

/** The printed tables and the manual's queries, in Flink's own planner with its own formats. */
@Tag("slow")
@Timeout(240)
class FlinkSqlTest {
    private static final long START_US = 1_735_689_600_000_000L;

    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker();

    @TempDir
    private Path folder;

    /** At 1 m/s along x from 06:00 less 10 s, with a pose each second. It is lost from x = 15 on. */
    private static Pose pose(String robotId, int i) {
        return new Pose(
                robotId,
                START_US + (6 * 3600 - 10 + i) * 1_000_000L,
                i,
                1,
                0,
                0,
                i < 15 ? Status.TRACKING : Status.LOST,
                0.1,
                0.1,
                0,
                0.1,
                i,
                0,
                Map.of(Estimate.SLIP_LEFT, 0.01),
                "gnss.fused=1");
    }

    private TableEnvironment tables(String version, String format) throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 1, "version=" + version, "output.format=" + format);
        try (PoseTopic topic =
                new PoseTopic(new TopicWriter(bench.kafka, bench.site.topics().poses()), bench.site.output())) {
            // A restart of the job has repeated poses 3 to 6.
            IntStream.concat(IntStream.range(0, 7), IntStream.range(3, 20))
                    .forEach(i -> Stream.of("a", "b'").forEach(id -> topic.write(pose(id, i))));
            topic.commit();
        }
        try (TopicWriter writer =
                new TopicWriter(bench.kafka, bench.site.topics().events())) {
            writer.send(
                    "a",
                    RecordCodec.encode(
                            new Event("a", START_US, Event.Type.SILENT, "why"),
                            WireSchema.EVENT,
                            bench.site.output().format()));
        }
        TableEnvironment flink = TableEnvironment.create(EnvironmentSettings.newInstance()
                .withConfiguration(new Configuration()
                        .set(CoreOptions.DEFAULT_PARALLELISM, 1)
                        .set(RestOptions.BIND_ADDRESS, "127.0.0.1"))
                .build());
        flink.getConfig().setLocalTimeZone(ZoneOffset.UTC);
        for (String statement : Pattern.compile(";\n*")
                .splitAsStream(Ran.succeeding(bench.command("sql", "--plain-kafka"))
                        .out()
                        .strip())
                .toList()) {
            flink.executeSql(statement);
        }
        return flink;
    }

    private static List<String> manual() throws IOException {
        return Pattern.compile("```sql\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of(System.getProperty("lodestream.root"), "docs/flink-sql.md")))
                .results()
                .flatMap(block -> Stream.of(block.group(1).strip().split(";\n*")))
                .toList();
    }

    /** The topic never ends, so the query runs until its table holds the rows. The test's timeout ends one that never does. */
    private static void assertReaches(TableEnvironment flink, String query, String... expected) throws Exception {
        Set<String> table = new TreeSet<>();
        try (CloseableIterator<org.apache.flink.types.Row> changes =
                flink.executeSql(query).collect()) {
            while (!table.equals(Set.of(expected))) {
                String change = changes.next().toString();
                if (change.startsWith("+")) {
                    table.add(change.substring(2));
                } else {
                    table.remove(change.substring(2));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, avro", "2, avro", "2, json"})
    void stockFormatsReadEveryColumn(String version, String format) throws Exception {
        TableEnvironment flink = tables(version, format);
        assertReaches(
                flink,
                "SELECT robot_id, time_us, robot_time, x_m, status, slip_left, lat_deg, outcomes FROM poses WHERE `sequence` = 19 AND robot_id = 'a'",
                "[a, 1735711209000000, 2025-01-01T06:00:09Z, 19.0, lost, 0.01, null, gnss.fused=1]");
        assertReaches(flink, "SELECT robot_id, type, detail FROM events", "[a, silent, why]");
    }

    @Test
    void theManualsQueriesGiveTheRightAnswersDespiteRepeats() throws Exception {
        TableEnvironment flink = tables("2", "avro");
        List<String> statements = manual();
        statements.stream()
                .filter(each -> each.startsWith("CREATE"))
                .forEach(each -> flink.executeSql(each.replace(
                        "file:///data/poses", folder.resolve("files").toUri().toString())));
        List<String> queries =
                statements.stream().filter(each -> each.startsWith("SELECT")).toList();
        assertReaches(
                flink,
                queries.get(0),
                "[a, 2024-12-31T22:00, 9.0]",
                "[a, 2025-01-01T06:00, 5.0]",
                "[b', 2024-12-31T22:00, 9.0]",
                "[b', 2025-01-01T06:00, 5.0]");
        assertReaches(
                flink, queries.get(1), "[a, dock, 3.0]", "[b', dock, 3.0]", "[a, aisle 1, 5.0]", "[b', aisle 1, 5.0]");
        assertReaches(flink, queries.get(2), "[14.0, 0.0, 2, 2]");
        flink.getConfig().set("execution.checkpointing.interval", "500ms");
        var job = flink.executeSql(statements.get(statements.size() - 1))
                .getJobClient()
                .orElseThrow();
        Bench.await(() -> Files.exists(folder.resolve("files/day=2025-01-01")) && storedPoses() == 48);
        job.cancel().get();
    }

    private long storedPoses() throws IOException {
        long count = 0;
        for (File file :
                folder.resolve("files/day=2025-01-01").toFile().listFiles((parent, name) -> name.startsWith("part"))) {
            try (var reader = new org.apache.avro.file.DataFileReader<>(
                    file, new org.apache.avro.generic.GenericDatumReader<>())) {
                for (; reader.hasNext(); reader.next()) {
                    count++;
                }
            }
        }
        return count;
    }
}
