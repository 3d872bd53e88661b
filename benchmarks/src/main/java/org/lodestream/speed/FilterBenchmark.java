package org.lodestream.speed;

import java.util.concurrent.TimeUnit;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.lodestream.filter.Ekf;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One prediction, and one update by a pose fix. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(FilterBenchmark.STEPS)
@SuppressWarnings("NullAway.Init") // JMH fills the parameter, and then calls the set-up.
public class FilterBenchmark {
    static final int STEPS = 50;

    @Param("planar")
    public String model;

    private FilterSteps ours;
    private HipparchusSteps theirs;

    @Setup
    public void prepare() {
        ours = new FilterSteps(model);
        theirs = new HipparchusSteps(new FilterSteps(model), STEPS);
    }

    @Benchmark
    public Ekf lodestream() {
        for (int i = 0; i < STEPS; i++) {
            ours.predict();
            ours.update();
        }
        return ours.filter;
    }

    @Benchmark
    public ProcessEstimate hipparchus() {
        return theirs.run();
    }
}
