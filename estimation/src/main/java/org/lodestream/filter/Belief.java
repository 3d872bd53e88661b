package org.lodestream.filter;

import java.util.Arrays;
import java.util.Map;
import org.lodestream.geometry.Ellipse;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;

/** One robot's estimate as the aids see it: the filter, and the ways to start it afresh. */
public final class Belief {
    /** Stands for "anywhere" in a covariance, which must stay finite. */
    private static final double UNKNOWN_SIGMA_M = 1000;

    /** Wide, so that a compass's own readings then say how good its heading is. */
    private static final double OFFERED_HEADING_SIGMA_RAD = 0.5;

    private final BeliefState state;
    private final Ekf filter;

    private final int x;
    private final int y;
    private final int yaw;

    public Belief(BeliefState state, Ekf filter) {
        this.state = state;
        this.filter = filter.bind(state.filter);

        x = filter.model().positionIndex(0);
        y = filter.model().positionIndex(1);
        yaw = filter.model().yawIndex();
    }

    public Ekf filter() {
        return filter;
    }

    public Vector3 positionM() {
        return filter.model().positionM(filter);
    }

    public Matrix3 bodyToSite() {
        return filter.model().bodyToSite(filter);
    }

    public double yawRad() {
        return filter.model().yawRad(filter);
    }

    /** Along the long axis of the horizontal error ellipse. */
    public double sigmaM() {
        return Ellipse.majorSigma(filter.covariance(x, x), filter.covariance(x, y), filter.covariance(y, y));
    }

    /** Horizontally, from the pose to a point of the site. */
    public double distanceM(double xM, double yM) {
        return Math.hypot(xM - positionM().x(), yM - positionM().y());
    }

    public double yawSigmaRad() {
        return Math.sqrt(filter.covariance(yaw, yaw));
    }

    public double travelM() {
        return state.travelM;
    }

    public String level() {
        return state.level;
    }

    public void setLevel(String level) {
        state.level = level;
    }

    public double clockS() {
        return state.clockS;
    }

    public void advanceClock(double dtS) {
        state.clockS += dtS;
    }

    public int placements() {
        return state.placements;
    }

    public boolean placed() {
        return state.placements > 0 && state.anchor == null;
    }

    public void predict(Tick tick) {
        Increment step = tick.increment();
        filter.model().predict(filter, tick);

        state.travelM += step.distanceM() + step.unseenM;
        if (step.findings().gyroNoiseRadps > 0 && step.hasGyro && !step.parked) {
            filter.addCovariance(yaw, yaw, Math.pow(step.findings().gyroNoiseRadps * step.dtS, 2));
        }
        if (step.unseenM > 0 || step.unseenRad > 0) {
            // Unseen motion keeps its direction, so it adds to the sigma and not to the variance.
            loosen(step.unseenM, step.unseenRad);
        }
    }

    /** Puts the robot somewhere afresh. The covariance is of x, y and yaw, by rows. */
    public void place(double xM, double yM, double yawRad, double[] covariance) {
        int[] pose = {x, y, yaw};
        filter.model().turnTo(filter, Angles.wrap(yawRad));
        double[] values = {xM, yM, filter.value(yaw)};
        if (state.placements > 0) {
            suspectWhatWasLearned();
        }
        for (int i = 0; i < 3; i++) {
            filter.reset(pose[i], values[i], covariance[4 * i]);
            for (int j = 0; j < i; j++) {
                filter.addCovariance(pose[i], pose[j], covariance[3 * i + j]);
            }
        }
        state.placements++;
        state.mapSigmaM = 0;
        state.anchor = null;
        state.lastSeen = null;
        state.headingOffsetRad = null;
    }

    /** Takes the horizontal pose and its covariance from a belief that may have another model. */
    public void placeAs(Belief other) {
        int[] pose = {other.x, other.y, other.yaw};
        double[] covariance = new double[9];
        Arrays.setAll(covariance, i -> other.filter.covariance(pose[i / 3], pose[i % 3]));
        place(other.positionM().x(), other.positionM().y(), other.yawRad(), covariance);
        state.level = other.state.level;
    }

    /** Takes a position with no heading. A compass gives the heading, or else the path between two positions. */
    public void placeByMotion(Anchor here, Increment step) {
        Anchor first = state.anchor;
        Double offsetRad = state.headingOffsetRad;
        if (offsetRad != null) {
            place(
                    here.xM,
                    here.yM,
                    here.varianceM2,
                    step.odomYawRad + offsetRad,
                    OFFERED_HEADING_SIGMA_RAD * OFFERED_HEADING_SIGMA_RAD);
            return;
        }
        if (!filter.model().sensesMotion()) {
            place(here.xM, here.yM, here.varianceM2, yawRad(), Math.PI * Math.PI);
            return;
        }
        if (!filter.model().hasOdometry()) {
            // A heading once known is still the best guess. A first one is that of travel, which the filter then
            // refines.
            if (state.placements > 0 || (first != null && first.isClearOf(here))) {
                // It may have been moving while it was taken to rest.
                suspectWhatWasLearned();
                place(
                        here.xM,
                        here.yM,
                        here.varianceM2,
                        first == null ? yawRad() : first.courseRad(here),
                        OFFERED_HEADING_SIGMA_RAD * OFFERED_HEADING_SIGMA_RAD);
                return;
            }
            state.anchor = first == null ? here : first;
        } else if (first == null || !first.agreesWith(here)) {
            state.anchor = here;
        } else if (placeBetween(first, here, step)) {
            return;
        }
        state.lastSeen = here;
    }

    /** Places the robot at the second position, if the two lie far enough apart to give a heading. */
    public boolean placeBetween(Anchor first, Anchor here, Increment step) {
        boolean farEnough = first.givesHeadingWith(here);
        if (farEnough) {
            place(here.xM, here.yM, here.varianceM2, step.odomYawRad + first.turnRad(here), first.turnVariance(here));
        }
        return farEnough;
    }

    public void place(double xM, double yM, double varianceM2, double yawRad, double yawVariance) {
        place(xM, yM, yawRad, diagonal(varianceM2, yawVariance));
    }

    /** A covariance of x, y and yaw, by rows, with no correlation. */
    public static double[] diagonal(double varianceM2, double yawVariance) {
        return new double[] {varianceM2, 0, 0, 0, varianceM2, 0, 0, 0, yawVariance};
    }

    /** Drops the slip, scale and biases that the model learned while fixes fought a wrong pose. Call it before placing the robot. */
    public void unlearn() {
        for (int i = 0; i < filter.model().priorSigmas().length; i++) {
            if (filter.model().isCalibration(i)) {
                filter.setValue(i, 0);
            }
        }
    }

    /** Sets the height afresh, where the model has one. */
    public void placeHeight(double zM, double varianceM2) {
        int z = filter.model().positionIndex(2);
        if (z >= 0) {
            filter.reset(z, zM, varianceM2);
        }
    }

    public boolean hasHeight() {
        return filter.model().positionIndex(2) >= 0;
    }

    /** Keeps a heading for the time when a position comes. */
    public void offerHeading(double yawRad, Increment step) {
        state.headingOffsetRad = Angles.wrap(yawRad - step.odomYawRad);
    }

    /** Whether poses say where the robot is on the site, even if its heading is unknown. */
    public boolean located() {
        return placed() || state.lastSeen != null;
    }

    /** A direct measurement of x and y. */
    public Measurement measurePosition(double xM, double yM, double varianceM2) {
        return measurePosition(filter.measurement(2), xM, yM, varianceM2);
    }

    public Measurement measurePose(double xM, double yM, double varianceM2, double yawRad, double yawVariance) {
        return measurePosition(filter.measurement(3), xM, yM, varianceM2)
                .row(2, Angles.wrap(yawRad - yawRad()), yawVariance)
                .byState(2, yaw, 1);
    }

    private Measurement measurePosition(Measurement blank, double xM, double yM, double varianceM2) {
        return blank.row(0, xM - filter.value(x), varianceM2)
                .byState(0, x, 1)
                .row(1, yM - filter.value(y), varianceM2)
                .byState(1, y, 1);
    }

    /** The same with a full covariance of x, y and yaw, by rows. */
    public Measurement measurePose(double xM, double yM, double yawRad, double[] covariance) {
        Measurement pose = measurePose(xM, yM, 0, yawRad, 0);
        for (int i = 0; i < 9; i++) {
            pose.noise(i / 3, i % 3, covariance[i]);
        }
        return pose;
    }

    public void setMapSigmaM(double sigmaM) {
        state.mapSigmaM = sigmaM;
    }

    /** Admits that the pose may be off by this much more. */
    public void loosen(double byM, double byRad) {
        widen(x, byM);
        widen(y, byM);
        widen(yaw, byRad);
    }

    /** What a pose says beside the estimate. The doubt is added to the sigma of each axis, as independent. */
    public record Remarks(
            Status status, double doubtSigmaM, Map<Estimate, Double> estimates, String outcomes, String health) {}

    public Pose pose(String robotId, Tick tick, long sequence, Remarks remarks) {
        if (placed()) {
            double addedM2 = state.mapSigmaM * state.mapSigmaM + remarks.doubtSigmaM * remarks.doubtSigmaM;
            Vector3 at = positionM();
            return new Pose(
                    robotId,
                    tick.timeUs(),
                    at.x(),
                    at.y(),
                    at.z(),
                    yawRad(),
                    remarks.status,
                    Math.sqrt(filter.covariance(x, x) + addedM2),
                    Math.sqrt(filter.covariance(y, y) + addedM2),
                    filter.covariance(x, y),
                    Math.min(Math.PI, yawSigmaRad()),
                    sequence,
                    tick.segment(),
                    remarks.estimates,
                    remarks.outcomes,
                    remarks.health,
                    state.level);
        }
        Increment step = tick.increment();
        Anchor anchor = state.lastSeen;
        double sigmaM = anchor == null
                ? UNKNOWN_SIGMA_M
                : Math.sqrt(anchor.varianceM2 + Math.pow(anchor.drivenM(step.odomXM, step.odomYM), 2) / 2);
        return new Pose(
                robotId,
                tick.timeUs(),
                anchor == null ? step.odomXM : anchor.xM,
                anchor == null ? step.odomYM : anchor.yM,
                positionM().z(),
                step.odomYawRad,
                Status.INITIALIZING,
                sigmaM,
                sigmaM,
                0,
                Math.PI,
                sequence,
                tick.segment(),
                remarks.estimates,
                remarks.outcomes,
                remarks.health,
                state.level);
    }

    /** It was learned while the robot was misplaced. The height is placed apart. */
    private void suspectWhatWasLearned() {
        double[] sigmas = filter.model().priorSigmas();
        for (int i = 0; i < sigmas.length; i++) {
            if (i != filter.model().positionIndex(2) && i != yaw) {
                filter.reset(i, filter.value(i), sigmas[i] * sigmas[i]);
            }
        }
    }

    private void widen(int index, double bySigma) {
        filter.addCovariance(index, index, bySigma * (bySigma + 2 * Math.sqrt(filter.covariance(index, index))));
    }
}
