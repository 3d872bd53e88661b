package org.lodestream.model.constantvelocity;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.LevelModel;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;
import org.lodestream.stage.Increment;

/** Position and velocity, with white acceleration. Only fixes show the motion, and the heading is taken to be the course. */
public final class ConstantVelocityModel implements LevelModel {
    static final int POSITION = 0;
    static final int VELOCITY = 3;
    static final int YAW = 6;
    static final int STATES = 7;

    private static final double SPEED_SIGMA_MPS = 10;
    private static final double UNKNOWN_HEIGHT_SIGMA_M = 1000;
    /** A vehicle climbs far more gently than it speeds up and turns. */
    private static final double VERTICAL_SHARE = 0.3;

    private static final double TURN_RAD_PER_SQRT_S = 0.3;
    /** A body does not quite face the way that it goes. */
    private static final double COURSE_SIGMA_RAD = 0.1;
    /** A vaguer course is noise. */
    private static final double MAX_COURSE_SIGMA_RAD = 1;
    /** A robot that is off the air may have gone on for this long. */
    private static final double UNSEEN_S = 30;

    private final double wanderMpsPerSqrtS;
    private final DMatrixRMaj transition = new DMatrixRMaj(VELOCITY, STATES);

    public ConstantVelocityModel(double wanderMpsPerSqrtS) {
        this.wanderMpsPerSqrtS = wanderMpsPerSqrtS;
    }

    @Override
    public double[] priorSigmas() {
        return new double[] {
            0, 0, UNKNOWN_HEIGHT_SIGMA_M, SPEED_SIGMA_MPS, SPEED_SIGMA_MPS, VERTICAL_SHARE * SPEED_SIGMA_MPS, Math.PI
        };
    }

    /** Also writes the distance and speed into the step, where aids look for the wheels'. */
    @Override
    public void predict(Ekf filter, Increment step) {
        double dtS = step.dtS;
        move(filter, dtS, transition);
        filter.propagate(transition);
        for (int axis = 0; axis < 3; axis++) {
            double density = Math.pow((axis == 2 ? VERTICAL_SHARE : 1) * wanderMpsPerSqrtS, 2);
            filter.addCovariance(POSITION + axis, POSITION + axis, density * dtS * dtS * dtS / 3);
            filter.addCovariance(POSITION + axis, VELOCITY + axis, density * dtS * dtS / 2);
            filter.addCovariance(VELOCITY + axis, VELOCITY + axis, density * dtS);
        }
        step.speedMps = Math.hypot(filter.value(VELOCITY), filter.value(VELOCITY + 1));
        step.forwardM = step.speedMps * dtS;
        step.parked = false;
        if (step.startsSegment() && filter.covariance(POSITION, POSITION) > 0) {
            step.unseenM = (step.speedMps + 1) * UNSEEN_S;
            for (int i = VELOCITY; i < STATES; i++) {
                filter.reset(i, i == YAW ? filter.value(i) : 0, Math.pow(priorSigmas()[i], 2));
            }
        }
        followCourse(filter, step);
    }

    void move(Ekf filter, double dtS, DMatrixRMaj rows) {
        CommonOps_DDRM.setIdentity(rows);
        for (int axis = 0; axis < 3; axis++) {
            filter.setValue(POSITION + axis, filter.value(POSITION + axis) + dtS * filter.value(VELOCITY + axis));
            rows.set(POSITION + axis, VELOCITY + axis, dtS);
        }
    }

    /** The course replaces the heading whenever it is the better known of the two. */
    private static void followCourse(Ekf filter, Increment step) {
        double room = Math.max(0, Math.PI * Math.PI - filter.covariance(YAW, YAW));
        filter.addCovariance(YAW, YAW, Math.min(room, TURN_RAD_PER_SQRT_S * TURN_RAD_PER_SQRT_S * step.dtS));
        double courseVariance =
                Math.max(filter.covariance(VELOCITY, VELOCITY), filter.covariance(VELOCITY + 1, VELOCITY + 1))
                                / (step.speedMps * step.speedMps)
                        + COURSE_SIGMA_RAD * COURSE_SIGMA_RAD;
        if (courseVariance < Math.min(filter.covariance(YAW, YAW), MAX_COURSE_SIGMA_RAD * MAX_COURSE_SIGMA_RAD)) {
            filter.reset(YAW, Math.atan2(filter.value(VELOCITY + 1), filter.value(VELOCITY)), courseVariance);
        }
    }

    @Override
    public Vector3 positionM(Ekf filter) {
        return filter.vector(POSITION);
    }

    @Override
    public int positionIndex(int axis) {
        return POSITION + axis;
    }

    @Override
    public int yawIndex() {
        return YAW;
    }

    @Override
    public int[] siteVectors() {
        return new int[] {POSITION, VELOCITY};
    }

    @Override
    public boolean hasOdometry() {
        return false;
    }

    @Override
    public boolean sensesMotion() {
        return false;
    }

    @Override
    public boolean isCalibration(int index) {
        return false;
    }

    @Override
    public void report(Ekf filter, Estimates estimates) {
        estimates.set(Estimate.SIGMA_Z_M, Math.sqrt(filter.covariance(POSITION + 2, POSITION + 2)));
    }

    @Override
    public void reportSpeeds(Ekf filter, Increment step, Estimates estimates) {
        Vector3 bodyMps = filter.vector(VELOCITY).yawed(-filter.value(YAW));
        estimates.set(Estimate.SPEED_MPS, bodyMps.x());
        estimates.set(Estimate.SPEED_Y_MPS, bodyMps.y());
    }
}
