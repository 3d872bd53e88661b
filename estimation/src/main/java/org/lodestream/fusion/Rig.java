package org.lodestream.fusion;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Audit;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.floor.FloorAid;
import org.lodestream.gnss.GnssAid;
import org.lodestream.inertial.InertialModel;
import org.lodestream.inertial.Levelling;
import org.lodestream.integrity.Aid;
import org.lodestream.integrity.Arbiter;
import org.lodestream.integrity.SensorKit;
import org.lodestream.magnetic.MagneticAid;
import org.lodestream.marker.MarkerAid;
import org.lodestream.marker.PaperMarkerAid;
import org.lodestream.odometry.DeadReckoning;
import org.lodestream.posefix.PoseFixAid;
import org.lodestream.records.Estimate;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Source;
import org.lodestream.records.Text;
import org.lodestream.site.Camera;
import org.lodestream.site.Profile;
import org.lodestream.site.Profile.AidKind;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.unaided.ConstantVelocityModel;
import org.lodestream.wheeled.AccelerometerSlope;
import org.lodestream.wheeled.PlanarModel;
import org.lodestream.wheeled.StandingStill;
import org.lodestream.wheeled.TerrainModel;
import org.lodestream.wheeled.TurnWatch;
import org.lodestream.wheeled.WheelTurn;

/** The motion model and aids that one profile asks for. A sensor that has a {@link SensorKit} needs no line here. */
final class Rig {
    /** With a sensor, the aid has nothing to do on a tick that lacks it. */
    private record Slot<M>(
            Aid<M> aid,
            Function<FusionState, M> memory,
            @Nullable Sensor wakesOn) {
        void step(FusionState state, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
            if (wakesOn == null || tick.sample(wakesOn) != null) {
                aid.step(memory.apply(state), tick, belief, arbiter, robot);
            }
        }
    }

    private final Ekf filter;
    private final List<Slot<?>> slots = new ArrayList<>();

    /** The sensors whose outcomes dead reckoning or an aid counts. */
    private final Set<Sensor> counted = EnumSet.copyOf(DeadReckoning.SENSORS);

    /** The sources whose health is watched, as bits. */
    private final int used;

    private final @Nullable TurnWatch turnWatch;

    Rig(Profile.Model model, Profile profile, Site site, Atlas atlas) {
        filter = newFilter(model, profile);
        Set<AidKind> aids = profile.aids();
        boolean wheeled = filter.model().hasOdometry();
        if (model == Profile.Model.INERTIAL) {
            add(new Levelling(profile), state -> state.levelling);
        } else if (wheeled) {
            add(new WheelTurn(new PlanarModel(profile)), state -> state.wheelTurn);
        }
        if (aids.contains(AidKind.STANDING_STILL) && wheeled) {
            add(new StandingStill(), state -> state.standingStill);
        }
        if (aids.contains(AidKind.POSE_FIX)) {
            add(new PoseFixAid(profile, atlas.levels().keySet()), state -> state.poseFix);
        }
        // These come before GNSS, so that a first fix finds the heading of a compass waiting.
        SensorKit.all().forEach(kit -> addIfUsed(kit, profile));
        if (aids.contains(AidKind.ACCELEROMETER) && model == Profile.Model.TERRAIN) {
            add(new AccelerometerSlope(profile), state -> state.accelerometer);
        }
        if (aids.contains(AidKind.GNSS)) {
            add(new GnssAid(profile.gnss(), site.frame()), state -> state.gnss);
        }
        if (aids.contains(AidKind.MAGNETIC) && !atlas.magnetic().isEmpty()) {
            add(new MagneticAid(atlas, site.magnetic(), profile.magnetometer()), state -> state.magnetic);
        }
        if (aids.contains(AidKind.FLOOR_MAGNET) && !atlas.floors().isEmpty() && wheeled) {
            add(new FloorAid(atlas.floors(), site.floor(), profile.hall()), state -> state.floor);
        }
        if (aids.contains(AidKind.MARKER) && profile.camera().form() == Camera.Form.JOINT) {
            add(new MarkerAid(profile, site.markers(), atlas), state -> state.marker);
        } else if (aids.contains(AidKind.MARKER)) {
            add(new PaperMarkerAid(profile, site.markers()), state -> state.paperMarker);
        }
        turnWatch = wheeled ? new TurnWatch(new PlanarModel(profile)) : null;
        used = counted.stream()
                .filter(sensor -> sensor != Sensor.GYRO || profile.gyro().enabled())
                .map(Source::of)
                .filter(Objects::nonNull)
                .mapToInt(Source::bit)
                .reduce(0, (a, b) -> a | b);
    }

    static Ekf newFilter(Profile.Model model, Profile profile) {
        return new Ekf(
                switch (model) {
                    case PLANAR -> new PlanarModel(profile);
                    case TERRAIN -> new TerrainModel(profile);
                    case INERTIAL -> new InertialModel(profile);
                    case CONSTANT_VELOCITY -> new ConstantVelocityModel(profile);
                });
    }

    private <M> void addIfUsed(SensorKit<?, M> kit, Profile profile) {
        Aid<M> aid = profile.uses(kit.sensor()) ? kit.aid(profile) : null;
        if (aid != null) {
            add(aid, state -> state.memory(kit.memoryType(), kit::newMemory));
        }
    }

    private <M> void add(Aid<M> aid, Function<FusionState, M> memory) {
        slots.add(new Slot<>(aid, memory, aid.wakesOn()));
        counted.addAll(aid.sensors());
    }

    Ekf filter() {
        return filter;
    }

    /** The motion sensors are checked against each other first, so that one that has been set aside moves nothing. */
    void predict(FusionState state, Tick tick, Belief belief, Arbiter arbiter) {
        arbiter.open(used);
        if (turnWatch != null) {
            turnWatch.step(state.turnWatch(), tick.increment(), belief, arbiter.health());
        }
        arbiter.screenMotion();
        belief.predict(tick);
    }

    void applyAids(FusionState state, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        for (Slot<?> slot : slots) {
            slot.step(state, tick, belief, arbiter, robot);
        }
        for (Sample sample : tick.samples()) {
            if (!counted.contains(sample.sensor())) {
                robot.out().outcome(Text.label(sample.sensor()), Outcome.UNUSED);
            }
        }
    }

    Map<Estimate, Double> estimates(Belief belief, Increment step) {
        Map<Estimate, Double> estimates = new EnumMap<>(Estimate.class);
        filter.model().report(filter, estimates);
        filter.model().reportSpeeds(filter, step, estimates);
        slots.forEach(slot -> slot.aid.report(belief, estimates));
        if (filter.model().hasOdometry()) {
            estimates.put(Estimate.ODOM_X_M, step.odomXM);
            estimates.put(Estimate.ODOM_Y_M, step.odomYM);
            estimates.put(Estimate.ODOM_YAW_RAD, step.odomYawRad);
        }
        return estimates;
    }

    Map<Audit.Learned, Audit.Guess> learned(FusionState state) {
        Map<Audit.Learned, Audit.Guess> learned = new EnumMap<>(Audit.Learned.class);
        filter.model().reportLearned(filter.bind(state.belief.filterState()), learned);
        slots.forEach(slot -> slot.aid.reportLearned(filter, learned));
        return learned;
    }
}
