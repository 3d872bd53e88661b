package org.lodestream.aid.averagedmarker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.lodestream.aid.Aid;
import org.lodestream.aid.marker.Camera;
import org.lodestream.aid.marker.CameraHealth;
import org.lodestream.aid.marker.Markers;
import org.lodestream.aid.marker.Sighting;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.Arbiter;
import org.lodestream.model.inertial.InertialModel;
import org.lodestream.numerics.RobustLoss;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;
import org.lodestream.site.Profile;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * The published forms, for comparison. Markers are averaged outside the filter, and each frame gives the filter one velocity, and perhaps one position. They ignore that a marker shares the robot's error, and count each sighting twice.
 */
final class AveragedMarkerAid implements Aid<AveragedMarkerAid.Memory> {
    /** A velocity is taken between frames no further apart than this. */
    private static final long MAX_STEP_US = 200_000;

    /** A marker's average settles after this many sightings, or it would follow the robot's drift. */
    private static final int MAX_AVERAGED = 30;

    /** These forms leave the attitude out of H, so its error must count as noise, and in every frame afresh. */
    private static final double ATTITUDE_SIGMA_RAD = 0.3;

    private static final double MAX_SIGMAS = 4;

    /** R grows with a large residual. */
    private static final RobustLoss LOSS = new RobustLoss.CauchyTail(3);

    static final class Seen implements Stored {
        int id;
        int averaged;
        double[] siteM = new double[3];
        double[] offsetM = new double[3];
        long timeUs;

        @Override
        public void transfer(StateIo io) {
            id = io.field(id);
            averaged = io.field(averaged);
            siteM = io.field(siteM);
            offsetM = io.field(offsetM);
            timeUs = io.field(timeUs);
        }
    }

    public static final class Memory implements Stored {
        List<Seen> markers = new ArrayList<>();

        @Override
        public void transfer(StateIo io) {
            io.list(markers, Codec.of(Seen::new));
        }
    }

    /** A mean weighted by inverse variance. */
    private static final class Mean {
        Vector3 sum = Vector3.ZERO;
        double weight;

        void add(Vector3 value, double variance) {
            sum = sum.plus(value.times(1 / variance));
            weight += 1 / variance;
        }
    }

    private final Camera camera;
    private final Markers markers;
    private final Gate gate;

    public AveragedMarkerAid(Profile profile, Markers markers) {
        camera = profile.settings(Camera.class);
        this.markers = markers;
        gate = new Gate(camera.gateProbability());
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.MARKER);
    }

    @Override
    public boolean needsReading() {
        return true;
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        Ekf filter = belief.filter();
        Mean positionM = new Mean();
        Mean velocityMps = new Mean();
        for (Sighting sighting : Sighting.allOf(
                tick, markers, belief.placed() && tick.increment().imu != null, arbiter.health(), robot)) {
            Seen seen = recall(memory, sighting.id());
            Vector3 offsetM = sighting.offsetM(belief.bodyToSite(), camera);
            double varianceM2 = sighting.varianceM2(camera);
            double stepS = Times.toSeconds(tick.timeUs() - seen.timeUs);
            boolean recent = seen.averaged > 0 && stepS > 0 && stepS <= Times.toSeconds(MAX_STEP_US);
            // The offset is to the body's origin, so the camera's lever arm is already in it.
            Vector3 movedM = Vector3.of(seen.offsetM).minus(offsetM);
            boolean plausible = !recent
                    || movedM.minus(filter.vector(InertialModel.VELOCITY).times(stepS))
                                    .norm()
                            <= MAX_SIGMAS * Math.sqrt(2 * varianceM2) + stepS;
            if (plausible && recent) {
                velocityMps.add(movedM.times(1 / stepS), 2 * varianceM2 / (stepS * stepS));
                positionM.add(
                        Vector3.of(seen.siteM).minus(offsetM),
                        varianceM2 + Math.pow(ATTITUDE_SIGMA_RAD * offsetM.norm(), 2));
            }
            // A marker whose first sightings disagree starts again.
            seen.averaged = plausible || seen.averaged >= Sighting.TO_CONFIRM ? seen.averaged : 0;
            if ((plausible || seen.averaged == 0) && seen.averaged < MAX_AVERAGED) {
                Vector3 atM = belief.positionM().plus(offsetM);
                seen.averaged++;
                Arrays.setAll(
                        seen.siteM, axis -> seen.siteM[axis] + (atM.get(axis) - seen.siteM[axis]) / seen.averaged);
            }
            seen.timeUs = tick.timeUs();
            Arrays.setAll(seen.offsetM, offsetM::get);
            robot.out().outcome(Sighting.SOURCE, !plausible ? Outcome.GATED : recent ? Outcome.FUSED : Outcome.UNUSED);
        }
        if (velocityMps.weight > 0) {
            fuse(filter, InertialModel.VELOCITY, velocityMps);
            if (camera.form() == Camera.Form.POSITION_VELOCITY) {
                fuse(filter, filter.model().positionIndex(0), positionM);
                arbiter.agree(CameraHealth.SOURCE);
                arbiter.confirm(CameraHealth.SOURCE);
            }
        }
    }

    private void fuse(Ekf filter, int firstState, Mean mean) {
        Measurement measurement = filter.measurement(3);
        for (int axis = 0; axis < 3; axis++) {
            measurement
                    .row(axis, mean.sum.get(axis) / mean.weight - filter.value(firstState + axis), 1 / mean.weight)
                    .byState(axis, firstState + axis, 1);
        }
        filter.update(measurement.robustWeight(LOSS, filter.nis(measurement)), gate);
    }

    private Seen recall(Memory memory, int id) {
        Seen seen =
                memory.markers.stream().filter(each -> each.id == id).findAny().orElseGet(Seen::new);
        seen.id = id;
        memory.markers.remove(seen);
        memory.markers.add(seen);
        if (memory.markers.size() > camera.maxMarkers()) {
            memory.markers.remove(0);
        }
        return seen;
    }
}
