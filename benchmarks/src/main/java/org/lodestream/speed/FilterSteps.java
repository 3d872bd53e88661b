package org.lodestream.speed;

import java.nio.file.Path;
import java.util.Random;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.FilterState;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.geometry.Vector3;
import org.lodestream.model.constantvelocity.ConstantVelocityModel;
import org.lodestream.model.inertial.InertialModel;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.model.wheeled.TerrainModel;
import org.lodestream.records.Outcome;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.stage.ImuStep;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;

/** A robot that circles, with a pose fix at every step, and the filter that follows it. */
final class FilterSteps {
    static final double VARIANCE = 0.01;
    private static final double STEP_S = 0.05;
    private static final Gate GATE = new Gate(0.999);

    final Ekf filter;
    final FilterState state;
    private final Belief belief;
    private final Tick tick = new Tick(0);
    private final double[] offsets = new Random(1).doubles(1024, -0.1, 0.1).toArray();
    private int next;

    FilterSteps(String model) {
        Site site = SiteFile.parse("version: 1\nprofiles: {robot: {model: " + model + "}}", Path.of("site.yaml"));
        Profile profile = site.profiles().get(0);
        filter = new Ekf(
                switch (profile.model()) {
                    case PLANAR -> new PlanarModel(profile);
                    case TERRAIN -> new TerrainModel(profile);
                    case CONSTANT_VELOCITY -> new ConstantVelocityModel(0.7);
                    case INERTIAL -> new InertialModel(profile);
                });
        BeliefState believed = new BeliefState();
        state = believed.filterState();
        belief = new Belief(believed, filter);
        belief.placement().place(0, 0, VARIANCE, 0, VARIANCE);
        Increment step = new Increment();
        step.dtS = STEP_S;
        step.forwardM = STEP_S;
        step.turnRad = step.gyroTurnRad = step.wheelTurnRad = 0.2 * STEP_S;
        step.hasGyro = step.hasWheelTurn = true;
        step.imu = new ImuStep();
        step.imu.turnRad[2] = step.turnRad;
        step.imu.deltaVMps = new double[] {0, 0.2 * STEP_S, 9.80665 * STEP_S};
        tick.setIncrement(step);
    }

    void predict() {
        filter.model().predict(filter, tick.increment());
    }

    /** The fix lies near the predicted pose, so that it is always fused. */
    void update() {
        next = (next + 3) % (offsets.length - 3);
        Vector3 atM = belief.positionM();
        Measurement fix = PoseMeasurement.ofPose(
                belief.filter(),
                atM.x() + offsets[next],
                atM.y() + offsets[next + 1],
                belief.yawRad() + offsets[next + 2],
                PoseMeasurement.diagonal(VARIANCE, VARIANCE));
        if (filter.update(fix, GATE) != Outcome.FUSED) {
            throw new IllegalStateException("a fix was gated");
        }
    }
}
