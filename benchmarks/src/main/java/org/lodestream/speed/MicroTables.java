package org.lodestream.speed;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.InstantiationUtil;
import org.lodestream.avro.AvroReadings;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.benchmarks.RecordingSet;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.simulator.Script;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks, and prints their tables. */
final class MicroTables {
    private MicroTables() {}

    static void printFilters() throws RunnerException {
        Markdown.header("Model", "Lodestream", "Hipparchus", "Times as fast", "Bytes allocated", "By Hipparchus");
        for (Profile.Model model : List.of(Profile.Model.PLANAR, Profile.Model.TERRAIN, Profile.Model.INERTIAL)) {
            RunResult ours = run(filter(model, "lodestream"));
            RunResult theirs = run(filter(model, "hipparchus"));
            Markdown.row(
                    "%s | %.0f ns | %,.0f ns | %.1f | %.0f | %,.0f",
                    Text.label(model),
                    score(ours),
                    score(theirs),
                    score(theirs) / score(ours),
                    allocatedBytes(ours),
                    allocatedBytes(theirs));
        }
    }

    private static ChainedOptionsBuilder filter(Profile.Model model, String method) {
        return options(FilterBenchmark.class, method)
                .param("model", Text.label(model))
                .addProfiler(GCProfiler.class);
    }

    static void printSearch(Path recordings, Path scratch) throws Exception {
        Markdown.header("Map", "Search", "Exhaustive scan", "Times as fast", "Search with vectorising off");
        RecordingSet corridor = RecordingSet.open(recordings, "corridor", scratch);
        printSearch("corridor", corridor.site(), corridor.runs().get(0).rows(), 8, scratch);
        // One scan of this floor takes minutes.
        MappedWarehouse floor = MappedWarehouse.large(scratch);
        printSearch(
                floor.name(),
                floor.site(),
                floor.simulation().robot(1, Script.of(400)).rows(),
                1,
                scratch);
    }

    /** The scan takes seconds, so it is timed here, once on each query, as its answer is compared. */
    private static void printSearch(String name, Site site, List<Row> rows, int count, Path scratch) throws Exception {
        Path run = Files.write(scratch.resolve("probed.avro"), AvroReadings.encode("probed", rows));
        Path siteBytes = Files.write(scratch.resolve("probed.site"), InstantiationUtil.serializeObject(site));
        SearchBenchmark benchmark = new SearchBenchmark();
        benchmark.site = siteBytes.toString();
        benchmark.run = run.toString();
        benchmark.count = count;
        benchmark.prepare();
        double scanMs = benchmark.scanAndCompareMs();
        double[] searchMs = new double[2];
        for (int off = 0; off < 2; off++) {
            searchMs[off] = score(run(options(SearchBenchmark.class, "search")
                            .param("site", benchmark.site)
                            .param("run", benchmark.run)
                            .param("count", Integer.toString(count))
                            .jvmArgsAppend(off == 1 ? "-XX:-UseSuperWord" : "-XX:+UseSuperWord")))
                    / count;
        }
        Markdown.row(
                "%s | %.1f ms | %,.0f ms | %.0f | %.1f ms",
                name, searchMs[0], scanMs, scanMs / searchMs[0], searchMs[1]);
    }

    private static ChainedOptionsBuilder options(Class<?> type, String method) {
        return new OptionsBuilder()
                .include(type.getName() + "." + method)
                .forks(1)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }

    private static RunResult run(ChainedOptionsBuilder options) throws RunnerException {
        return new Runner(options.build()).runSingle();
    }

    private static double score(RunResult result) {
        return result.getPrimaryResult().getScore();
    }

    private static double allocatedBytes(RunResult result) {
        return requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
    }
}
