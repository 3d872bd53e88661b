package org.lodestream.speed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.flink.util.InstantiationUtil;
import org.lodestream.avro.AvroReadings;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.window.IndexedMap;
import org.lodestream.stage.window.MagneticWindow;
import org.lodestream.stage.window.search.Candidate;
import org.lodestream.stage.window.search.ExhaustiveScan;
import org.lodestream.stage.window.search.QueryPath;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Whole-map searches, on the probes that the window makes of evenly spaced stretches of a run. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH fills the parameters, and then calls the set-up.
public class SearchBenchmark {
    /** A file with the serialized site. */
    @Param("")
    public String site;

    /** A file with the run as one Avro record. */
    @Param("")
    public String run;

    @Param("1")
    public int count;

    private IndexedMap indexed;
    private List<QueryPath> probes;

    @Setup
    public void prepare() throws IOException, ClassNotFoundException {
        Site settings =
                InstantiationUtil.deserializeObject(Files.readAllBytes(Path.of(site)), Site.class.getClassLoader());
        indexed = IndexedMap.shared(requireNonNull(SiteMaps.load(settings).get(MagneticMap.class)));
        List<Row> rows = AvroReadings.decode(Files.readAllBytes(Path.of(run)), Integer.MAX_VALUE).rows().stream()
                .map(Row.Builder::build)
                .toList();
        Robot robot = new Robot("", settings.profiles().get(0), pose -> {});
        List<Tick> ticks = Stages.of(settings).reckon(robot, List.of(new Batch("", rows, Origin.line(run, 0))));
        probes = IntStream.rangeClosed(1, count)
                .mapToObj(i -> new MagneticWindow(settings, Map.of("", indexed.map()))
                        .queryAfter(ticks.subList(0, i * ticks.size() / count), robot.profile()))
                .toList();
    }

    @Benchmark
    public List<List<Candidate>> search() {
        return probes.stream().map(indexed.search()::search).toList();
    }

    /** The mean time of an exhaustive scan. Throws unless its whole shortlist is that of the search. */
    double scanAndCompareMs() {
        long fromNs = System.nanoTime();
        List<List<Candidate>> scanned = probes.stream()
                .map(query -> ExhaustiveScan.search(indexed.map(), query))
                .toList();
        double meanMs = (System.nanoTime() - fromNs) / 1e6 / count;
        List<List<Candidate>> found = search();
        if (!places(found).equals(places(scanned))) {
            throw new IllegalStateException("the searches disagree: " + found + " and " + scanned);
        }
        return meanMs;
    }

    private static List<List<Integer>> places(List<List<Candidate>> shortlists) {
        return shortlists.stream()
                .flatMap(List::stream)
                .map(each -> List.of(each.column(), each.row(), each.heading()))
                .toList();
    }
}
