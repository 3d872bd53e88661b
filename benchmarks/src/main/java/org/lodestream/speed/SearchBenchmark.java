package org.lodestream.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.lodestream.magnetic.IndexedMap;
import org.lodestream.magnetic.MagneticWindow;
import org.lodestream.magnetic.search.Candidate;
import org.lodestream.magnetic.search.ExhaustiveScan;
import org.lodestream.magnetic.search.Probe;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.stage.Tick;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One whole-map search, fast and exhaustive, on the probes that the window makes of stretches of a recorded run. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@OperationsPerInvocation(SearchBenchmark.PROBES)
@Fork(1)
@Warmup(iterations = 2, time = 3)
@org.openjdk.jmh.annotations.Measurement(iterations = 5, time = 3)
@SuppressWarnings("NullAway.Init") // JMH fills the parameters, and then calls the set-up.
public class SearchBenchmark {
    static final int PROBES = 8;

    @Param("")
    public String site;

    @Param("")
    public String map;

    @Param("")
    public String run;

    private IndexedMap indexed;
    private List<Probe> probes;

    @Setup
    public void prepare() {
        Site settings = SiteFile.read(Path.of(site), "magnetic.map=" + map);
        indexed = IndexedMap.shared(MapFile.read(Path.of(map)));
        List<Tick> ticks = Recording.read(Path.of(run)).ticks(settings);
        probes = IntStream.rangeClosed(1, PROBES)
                .mapToObj(i -> new MagneticWindow(settings, indexed)
                        .probeAfter(
                                ticks.subList(0, i * ticks.size() / PROBES),
                                settings.profiles().get(0)))
                .toList();
        for (Probe probe : probes) {
            Candidate fast = indexed.search().search(probe).get(0);
            Candidate plain = ExhaustiveScan.search(indexed.map(), probe).get(0);
            if (fast.column() != plain.column() || fast.row() != plain.row() || fast.heading() != plain.heading()) {
                throw new IllegalStateException("the searches disagree: " + fast + " and " + plain);
            }
        }
    }

    @Benchmark
    public List<List<Candidate>> fast() {
        return probes.stream().map(indexed.search()::search).toList();
    }

    @Benchmark
    public List<List<Candidate>> exhaustive() {
        return probes.stream()
                .map(probe -> ExhaustiveScan.search(indexed.map(), probe))
                .toList();
    }
}
