package org.lodestream.marker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;
import org.lodestream.markermap.Marker;
import org.lodestream.site.Camera;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;

/** Recent sightings of known markers that the pose does not explain, and the pose that would. */
final class Finder {
    private static final int MAX_CLUES = 24;
    private static final int MIN_SIGHTINGS = 4;
    private static final double MIN_AGREEING_SHARE = 0.7;
    private static final double MAX_CHI_SQUARE = 14;
    private static final double MAX_YAW_SIGMA_RAD = 0.2;

    /** The open-loop path carries a clue for this far, and without odometry a clue holds for this long. */
    private static final double MAX_AGE_M = 3;

    private static final long MAX_AGE_US = 300_000;
    private static final double DRIFT_SHARE = 0.1;

    /** An rvec enters as a second point this far from the marker. */
    private static final double LEVER_M = 1;

    /** A point in the open-loop frame, and where it lies on the site. */
    static final class Clue {
        int id;
        boolean fromRvec;
        double[] odomM = new double[3];
        double[] siteM = new double[3];
        double varianceM2;
        double travelM;
        long timeUs;
    }

    /** A pose, with the covariance of x, y and yaw by rows. The height is NaN if the markers' is unknown. */
    @SuppressWarnings("ArrayRecordComponent")
    record Found(Vector3 positionM, double yawRad, double[] covariance) {}

    private final List<Clue> clues = new ArrayList<>();

    void clear() {
        clues.clear();
    }

    long markers() {
        return clues.stream().map(clue -> clue.id).distinct().count();
    }

    long sightings() {
        return clues.stream().filter(clue -> !clue.fromRvec).count();
    }

    void add(Sighting sighting, Marker known, Tick tick, Belief belief, Camera camera) {
        boolean odometry = belief.filter().model().hasOdometry();
        clues.removeIf(clue -> odometry
                ? belief.travelM() - clue.travelM > MAX_AGE_M
                : Math.abs(tick.timeUs() - clue.timeUs) > MAX_AGE_US);
        Increment step = tick.increment();
        Matrix3 bodyToOdom = Matrix3.yaw(step.odomYawRad - belief.yawRad()).times(belief.bodyToSite());
        Vector3 odomM = new Vector3(step.odomXM, step.odomYM, 0).plus(sighting.offsetM(bodyToOdom, camera));
        double varianceM2 = sighting.varianceM2(camera) + known.sigmaM() * known.sigmaM() + 0.02 * 0.02;
        add(sighting.id(), false, odomM, known.positionM(), varianceM2, tick, belief);

        Matrix3 markerToCamera = sighting.markerToCamera();
        Matrix3 markerToSite = known.markerToSite();
        if (markerToCamera != null && markerToSite != null) {
            Vector3 siteLeverM = new Vector3(LEVER_M, 0, 0);
            Vector3 odomLeverM = bodyToOdom
                    .times(camera.cameraToBody())
                    .times(markerToCamera)
                    .times(markerToSite.transposed().times(siteLeverM));
            add(
                    sighting.id(),
                    true,
                    odomM.plus(odomLeverM),
                    known.positionM().plus(siteLeverM),
                    varianceM2 + Math.pow(LEVER_M * Math.hypot(camera.rvecSigmaRad(), known.sigmaRad()), 2),
                    tick,
                    belief);
        }
    }

    private void add(
            int id, boolean fromRvec, Vector3 odomM, Vector3 siteM, double varianceM2, Tick tick, Belief belief) {
        Clue clue = new Clue();
        clue.id = id;
        clue.fromRvec = fromRvec;
        clue.varianceM2 = varianceM2;
        clue.travelM = belief.travelM();
        clue.timeUs = tick.timeUs();
        Arrays.setAll(clue.odomM, odomM::get);
        Arrays.setAll(clue.siteM, siteM::get);
        if (clues.size() == MAX_CLUES) {
            // The marker with the most clues gives one up, so that one long in view cannot crowd out the others.
            clues.remove(Collections.max(clues, Comparator.comparingLong(this::alike)));
        }
        clues.add(clue);
    }

    private long alike(Clue clue) {
        return clues.stream()
                .filter(other -> other.id == clue.id && other.fromRvec == clue.fromRvec)
                .count();
    }

    /** Null unless most of the clues, of at least so many markers, agree on one pose and fix its heading. */
    @Nullable
    Found find(int minMarkers, Increment step, Belief belief) {
        if (sightings() < MIN_SIGHTINGS) {
            return null;
        }
        Map<Clue, RigidFit.Pair> pairs = new LinkedHashMap<>();
        clues.forEach(clue -> pairs.put(
                clue,
                new RigidFit.Pair(
                        Vector3.of(clue.odomM),
                        Vector3.of(clue.siteM),
                        clue.varianceM2 + Math.pow(DRIFT_SHARE * (belief.travelM() - clue.travelM), 2))));
        while (pairs.size() >= MIN_AGREEING_SHARE * clues.size()) {
            // Repeated sightings of a marker share most of their error, so together they count as one.
            RigidFit fit = RigidFit.of(pairs.entrySet().stream()
                    .map(each -> new RigidFit.Pair(
                            each.getValue().fromM(),
                            each.getValue().toM(),
                            each.getValue().varianceM2() * alike(each.getKey())))
                    .toList());
            Map.Entry<Clue, RigidFit.Pair> worst = Collections.max(
                    pairs.entrySet(), Comparator.comparingDouble(each -> fit.chiSquare(each.getValue())));
            if (fit.chiSquare(worst.getValue()) <= MAX_CHI_SQUARE) {
                boolean enough =
                        pairs.keySet().stream().map(clue -> clue.id).distinct().count() >= minMarkers;
                return enough && fit.yawVariance() <= MAX_YAW_SIGMA_RAD * MAX_YAW_SIGMA_RAD ? poseOf(fit, step) : null;
            }
            pairs.remove(worst.getKey());
        }
        return null;
    }

    private static Found poseOf(RigidFit fit, Increment step) {
        Vector3 odomM = new Vector3(step.odomXM, step.odomYM, 0);
        // An error of the turn swings the robot about the markers' centre.
        Vector3 swingM = Vector3.UP.cross(odomM.minus(fit.centreM()).yawed(fit.yawRad()));
        double[] jacobian = {swingM.x(), swingM.y(), 1};
        double[] covariance = new double[9];
        Arrays.setAll(
                covariance,
                i -> 2
                        * (jacobian[i / 3] * jacobian[i % 3] * fit.yawVariance()
                                + (i == 0 || i == 4 ? fit.centreVarianceM2() : 0)));
        return new Found(fit.apply(odomM), step.odomYawRad + fit.yawRad(), covariance);
    }
}
