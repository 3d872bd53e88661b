package org.lodestream.tune;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.lodestream.filter.InnovationListener;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.fusion.Fusion;
import org.lodestream.stage.fusion.FusionState;
import org.lodestream.state.Codec;

/**
 * Tests how well the filter foretells a reading after a long wait. One fix says much of the next and little of the error that
 * they share, which is what a pose suffers from. So copies of the filter go on with one sensor withheld, and are then shown it.
 */
final class Outages {

    private static final Codec<FusionState> STATES = Codec.of(FusionState::new);

    private static final class Copy {
        FusionState state;
        double waitedS;
        int tests;

        Copy(FusionState state) {
            this.state = state;
        }
    }

    private final Deque<Copy> copies = new ArrayDeque<>();
    private final Fusion fusion;
    private final Robot robot;
    private final Sensor sensor;
    private final double[] waitsS;
    private final IntFunction<InnovationListener> listeners;
    private double sinceCopyS;

    /** A copy begins as often as the first wait. The listeners are by the wait's number, from 1. */
    Outages(Fusion fusion, Robot robot, Tunable.Outage outage, IntFunction<InnovationListener> listeners) {
        this.fusion = fusion;
        this.robot = robot;
        sensor = outage.sensor();
        waitsS = outage.waitsS().stream().mapToDouble(Double::doubleValue).toArray();
        this.listeners = listeners;
    }

    /** Follows the real filter, which has just taken this tick. Returns the number of copies that are running. */
    int follow(FusionState real, Ticks one) {
        Tick tick = one.list().get(0);
        boolean read = tick.sample(sensor) != null;
        List<Sample> samples = read ? List.copyOf(tick.samples()) : List.of();
        for (Copy copy : copies) {
            copy.waitedS += tick.increment().dtS;
            if (read && copy.waitedS >= waitsS[copy.tests]) {
                FusionState shown = ++copy.tests < waitsS.length ? STATES.copy(copy.state) : copy.state;
                shown.reportTo(listeners.apply(copy.tests));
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
            copies.add(new Copy(STATES.copy(real)));
        }
        return copies.size();
    }
}
