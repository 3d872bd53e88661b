package org.lodestream.tune;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.lodestream.avro.StateCodec;
import org.lodestream.filter.Audit;
import org.lodestream.fusion.Fusion;
import org.lodestream.fusion.FusionState;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;

/**
 * Tests how well the filter foretells a reading after a long wait. One fix says much of the next and little of the error that
 * they share, which is what a pose suffers from. So copies of the filter go on with one sensor withheld, and are then shown it.
 */
final class Outages {
    private static final String SCHEMA = StateCodec.schemaOf(FusionState.class);

    private static final class Copy {
        FusionState state;
        double waitedS;
        int tests;

        Copy(FusionState state) {
            this.state = state;
        }
    }

    private final StateCodec<FusionState> codec = new StateCodec<>(FusionState.class, SCHEMA);
    private final Deque<Copy> copies = new ArrayDeque<>();
    private final Fusion fusion;
    private final Robot robot;
    private final Sensor sensor;
    private final double[] waitsS;
    private final IntFunction<Audit> audits;
    private double sinceCopyS;

    /** A copy begins as often as the first wait. The audits are by the wait's number, from 1. */
    Outages(Fusion fusion, Robot robot, Sensor sensor, double[] waitsS, IntFunction<Audit> audits) {
        this.fusion = fusion;
        this.robot = robot;
        this.sensor = sensor;
        this.waitsS = waitsS;
        this.audits = audits;
    }

    /** Follows the real filter, which has just taken this tick. Returns the number of copies that are running. */
    int follow(FusionState real, Ticks one) {
        Tick tick = one.list().get(0);
        boolean read = tick.sample(sensor) != null;
        List<Sample> samples = read ? List.copyOf(tick.samples()) : List.of();
        for (Copy copy : copies) {
            copy.waitedS += tick.increment().dtS;
            if (read && copy.waitedS >= waitsS[copy.tests]) {
                FusionState shown = ++copy.tests < waitsS.length ? copyOf(copy.state) : copy.state;
                shown.reportTo(audits.apply(copy.tests));
                fusion.run(shown, one, robot);
            }
        }
        copies.removeIf(copy -> copy.tests == waitsS.length);
        tick.drop(sensor);
        copies.forEach(copy -> copy.state = fusion.run(copy.state, one, robot));
        samples.forEach(tick::add);
        sinceCopyS += tick.increment().dtS;
        if (read && sinceCopyS >= waitsS[0]) {
            sinceCopyS = 0;
            copies.add(new Copy(copyOf(real)));
        }
        return copies.size();
    }

    private FusionState copyOf(FusionState state) {
        try {
            return codec.decode(codec.encode(state));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
