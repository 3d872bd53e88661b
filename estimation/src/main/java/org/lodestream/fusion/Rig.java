package org.lodestream.fusion;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.attitude.CompassAid;
import org.lodestream.attitude.InclinometerAid;
import org.lodestream.filter.Aid;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.gnss.GnssAid;
import org.lodestream.magnetic.MagneticAid;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.posefix.PoseFixAid;
import org.lodestream.records.Estimate;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.wheeled.AccelerometerSlope;
import org.lodestream.wheeled.PlanarModel;
import org.lodestream.wheeled.StandingStill;
import org.lodestream.wheeled.TerrainModel;
import org.lodestream.wheeled.WheelTurn;

/** The motion model and aids that one profile asks for. A new model or aid is wired in here and nowhere else. */
final class Rig {
    private record Slot<M>(Aid<M> aid, Function<FusionState, M> memory) {
        void step(FusionState state, Tick tick, Belief belief, Robot robot) {
            aid.step(memory.apply(state), tick, belief, robot);
        }
    }

    private final Ekf filter;
    private final List<Slot<?>> slots = new ArrayList<>();

    /** The sensors whose outcomes dead reckoning or an aid counts. */
    private final Set<Sensor> counted = EnumSet.of(Sensor.PWM, Sensor.PWM4, Sensor.WHEELS, Sensor.TWIST, Sensor.GYRO);

    Rig(Profile profile, Site site, @Nullable MagneticMap map) {
        PlanarModel model = new PlanarModel(profile);
        boolean terrain = profile.model() == Profile.Model.TERRAIN;
        filter = new Ekf(terrain ? new TerrainModel(profile) : model);
        add(new WheelTurn(model), state -> state.wheelTurn);
        if (profile.aids().contains(Profile.AidKind.STANDING_STILL)) {
            add(new StandingStill(), state -> state.standingStill);
        }
        if (profile.aids().contains(Profile.AidKind.POSE_FIX)) {
            add(new PoseFixAid(profile), state -> state.poseFix);
        }
        // The compass comes before GNSS, so that a first fix finds a heading waiting.
        if (profile.aids().contains(Profile.AidKind.COMPASS)) {
            add(new CompassAid(profile.compass()), state -> state.compass);
        }
        if (profile.aids().contains(Profile.AidKind.INCLINOMETER) && terrain) {
            add(new InclinometerAid(profile.inclinometer()), state -> state.inclinometer);
        }
        if (profile.aids().contains(Profile.AidKind.ACCELEROMETER) && terrain) {
            add(new AccelerometerSlope(profile), state -> state.accelerometer);
        }
        if (profile.aids().contains(Profile.AidKind.GNSS)) {
            add(new GnssAid(profile.gnss(), site.frame()), state -> state.gnss);
        }
        if (profile.aids().contains(Profile.AidKind.MAGNETIC) && map != null) {
            add(new MagneticAid(map, site.magnetic(), profile.magnetometer()), state -> state.magnetic);
        }
    }

    private <M> void add(Aid<M> aid, Function<FusionState, M> memory) {
        slots.add(new Slot<>(aid, memory));
        counted.addAll(aid.sensors());
    }

    Ekf filter() {
        return filter;
    }

    void applyAids(FusionState state, Tick tick, Belief belief, Robot robot) {
        for (Slot<?> slot : slots) {
            slot.step(state, tick, belief, robot);
        }
        for (Sample sample : tick.samples()) {
            if (!counted.contains(sample.sensor())) {
                robot.out().outcome(Text.label(sample.sensor()), Outcome.UNUSED);
            }
        }
    }

    Map<Estimate, Double> estimates(Belief belief) {
        Map<Estimate, Double> estimates = new EnumMap<>(Estimate.class);
        filter.model().report(filter, estimates);
        slots.forEach(slot -> slot.aid.report(belief, estimates));
        return estimates;
    }
}
