package org.lodestream.aid.marker;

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
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Recent sightings of known markers that the pose does not explain, and the pose that would. */
final class MarkerRelocalizer implements Stored {
    private static final int MAX_CORRESPONDENCES = 24;
    private static final int MIN_SIGHTINGS = 4;
    private static final double MIN_AGREEING_SHARE = 0.7;
    private static final double MAX_CHI_SQUARE = 14;
    private static final double MAX_YAW_SIGMA_RAD = 0.2;

    /** The open-loop path carries a correspondence for this far, and without odometry a correspondence holds for this long. */
    private static final double MAX_AGE_M = 3;

    private static final long MAX_AGE_US = 300_000;
    private static final double DRIFT_SHARE = 0.1;

    /** An rvec enters as a second point this far from the marker. */
    private static final double LEVER_M = 1;

    /** A point in the open-loop frame, and where it lies on the site. */
    static final class Correspondence implements Stored {
        int id;
        boolean fromRvec;
        double[] odomM = new double[3];
        double[] siteM = new double[3];
        double varianceM2;
        double travelM;
        long timeUs;

        @Override
        public void transfer(StateIo io) {
            id = io.field(id);
            fromRvec = io.field(fromRvec);
            odomM = io.field(odomM);
            siteM = io.field(siteM);
            varianceM2 = io.field(varianceM2);
            travelM = io.field(travelM);
            timeUs = io.field(timeUs);
        }
    }

    /** A pose, with the covariance of x, y and yaw by rows. The height is NaN if the markers' is unknown. */
    @SuppressWarnings("ArrayRecordComponent")
    record Found(Vector3 positionM, double yawRad, double[] covariance) {}

    private final List<Correspondence> correspondences = new ArrayList<>();

    void clear() {
        correspondences.clear();
    }

    long markers() {
        return correspondences.stream()
                .map(correspondence -> correspondence.id)
                .distinct()
                .count();
    }

    long sightings() {
        return correspondences.stream()
                .filter(correspondence -> !correspondence.fromRvec)
                .count();
    }

    void add(Sighting sighting, Marker known, Tick tick, Belief belief, Camera camera) {
        boolean odometry = belief.filter().model().hasOdometry();
        correspondences.removeIf(correspondence -> odometry
                ? belief.travelM() - correspondence.travelM > MAX_AGE_M
                : Math.abs(tick.timeUs() - correspondence.timeUs) > MAX_AGE_US);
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
        Correspondence correspondence = new Correspondence();
        correspondence.id = id;
        correspondence.fromRvec = fromRvec;
        correspondence.varianceM2 = varianceM2;
        correspondence.travelM = belief.travelM();
        correspondence.timeUs = tick.timeUs();
        Arrays.setAll(correspondence.odomM, odomM::get);
        Arrays.setAll(correspondence.siteM, siteM::get);
        if (correspondences.size() == MAX_CORRESPONDENCES) {
            // The marker with the most correspondences gives one up, so that one long in view cannot crowd out the
            // others.
            correspondences.remove(Collections.max(correspondences, Comparator.comparingLong(this::alike)));
        }
        correspondences.add(correspondence);
    }

    private long alike(Correspondence correspondence) {
        return correspondences.stream()
                .filter(other -> other.id == correspondence.id && other.fromRvec == correspondence.fromRvec)
                .count();
    }

    /** Null unless most of the correspondences, of at least so many markers, agree on one pose and fix its heading. */
    @Nullable
    Found find(int minMarkers, Increment step, Belief belief) {
        if (sightings() < MIN_SIGHTINGS) {
            return null;
        }
        Map<Correspondence, RigidFit.Pair> pairs = new LinkedHashMap<>();
        correspondences.forEach(correspondence -> pairs.put(
                correspondence,
                new RigidFit.Pair(
                        Vector3.of(correspondence.odomM),
                        Vector3.of(correspondence.siteM),
                        correspondence.varianceM2
                                + Math.pow(DRIFT_SHARE * (belief.travelM() - correspondence.travelM), 2))));
        while (pairs.size() >= MIN_AGREEING_SHARE * correspondences.size()) {
            // Repeated sightings of a marker share most of their error, so together they count as one.
            RigidFit fit = RigidFit.of(pairs.entrySet().stream()
                    .map(each -> new RigidFit.Pair(
                            each.getValue().fromM(),
                            each.getValue().toM(),
                            each.getValue().varianceM2() * alike(each.getKey())))
                    .toList());
            Map.Entry<Correspondence, RigidFit.Pair> worst = Collections.max(
                    pairs.entrySet(), Comparator.comparingDouble(each -> fit.chiSquare(each.getValue())));
            if (fit.chiSquare(worst.getValue()) <= MAX_CHI_SQUARE) {
                boolean enough = pairs.keySet().stream()
                                .map(correspondence -> correspondence.id)
                                .distinct()
                                .count()
                        >= minMarkers;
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

    @Override
    public void transfer(StateIo io) {
        io.list(correspondences, Codec.of(Correspondence::new));
    }
}
