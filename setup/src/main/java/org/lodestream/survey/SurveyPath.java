package org.lodestream.survey;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.pipeline.Stages;
import org.lodestream.posefix.PoseFix;
import org.lodestream.records.Angles;
import org.lodestream.records.Batch;
import org.lodestream.records.InputException;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.wheeled.PlanarModel;

/** Dead reckoning adjusted between pose fixes: a forward filter and a Rauch-Tung-Striebel pass back. */
public final class SurveyPath {
    private static final long KEYFRAME_US = 100_000;

    /** Each pass starts from the slip, bias and heading that the last one found, so its linearisation is better. */
    private static final int PASSES = 3;

    /** Wide, since drift between fixes is not quite Gaussian. It is there to catch a mistyped point. */
    private static final Gate GATE = new Gate(1 - 1e-12);

    /** The gain carries a correction of this keyframe's prediction back to the keyframe before. */
    private record Keyframe(long timeUs, SimpleMatrix predicted, SimpleMatrix filtered, SimpleMatrix gain) {}

    private final Site site;
    private final Profile profile;
    private final PlanarModel model;
    private final int size;
    private final List<Tick> ticks;

    private SurveyPath(Site site, Profile profile, List<Tick> ticks) {
        this.site = site;
        this.profile = profile;
        this.ticks = ticks;
        model = new PlanarModel(profile);
        size = model.priorSigmas().length;
    }

    /** The path from the first fix to the last. */
    public static List<TrackPoint> adjust(Site site, Robot robot, List<Batch> log) {
        List<Tick> all = Stages.of(site, SiteMaps.NONE).reckon(robot, log);
        int[] fixes = IntStream.range(0, all.size())
                .filter(i -> all.get(i).sample(Sensor.FIX) != null)
                .toArray();
        if (fixes.length < 2) {
            throw new InputException(
                    "a survey needs x_m, y_m and yaw_rad, or a --trajectory, or odometry with at least two pose fixes");
        }
        return new SurveyPath(site, robot.profile(), all.subList(fixes[0], fixes[fixes.length - 1] + 1)).solve();
    }

    private List<TrackPoint> solve() {
        int yaw = model.yawIndex();
        SimpleMatrix smoothed = new SimpleMatrix(size, 1);
        smoothed.set(yaw, firstHeadingRad());
        List<TrackPoint> path = new ArrayList<>();
        for (int pass = 0; pass < PASSES; pass++) {
            List<Keyframe> keyframes = forward(smoothed);
            path.clear();
            smoothed = keyframes.get(keyframes.size() - 1).filtered;
            for (int k = keyframes.size() - 1; k >= 0; k--) {
                Keyframe keyframe = keyframes.get(k);
                path.add(new TrackPoint(
                        keyframe.timeUs,
                        smoothed.get(model.positionIndex(0)),
                        smoothed.get(model.positionIndex(1)),
                        Angles.wrap(smoothed.get(yaw))));
                if (k > 0) {
                    // x(k-1 | all) = x(k-1 | k-1) + G (x(k | all) - x(k | k-1))
                    SimpleMatrix correction = smoothed.minus(keyframe.predicted);
                    correction.set(yaw, Angles.wrap(correction.get(yaw)));
                    smoothed = keyframes.get(k - 1).filtered.plus(keyframe.gain.mult(correction));
                }
            }
        }
        Collections.reverse(path);
        return path;
    }

    private List<Keyframe> forward(SimpleMatrix start) {
        Belief belief = new Belief(new BeliefState(), new Ekf(model), site.status());
        Ekf filter = belief.filter();
        for (int i = 0; i < size; i++) {
            filter.setValue(i, start.get(i));
        }
        PoseFix first = fixAt(ticks.get(0));
        belief.place(first.xM(), first.yM(), start.get(model.yawIndex()), new double[] {1, 0, 0, 0, 1, 0, 0, 0, 0.25});
        // A frozen copy of the last keyframe's states: the filter then keeps their covariance with the present ones.
        int copy = filter.block("keyframe", new double[size]);
        List<Keyframe> keyframes = new ArrayList<>();
        for (Tick tick : ticks) {
            if (!keyframes.isEmpty()) {
                belief.predict(tick);
                if (tick.timeUs() < keyframes.get(keyframes.size() - 1).timeUs) {
                    throw new InputException("the survey's clock steps back at " + Times.toDecimal(tick.timeUs())
                            + " s; split the file there");
                }
            }
            boolean hasFix = tick.sample(Sensor.FIX) != null;
            if (hasFix || tick.timeUs() - keyframes.get(keyframes.size() - 1).timeUs >= KEYFRAME_US) {
                SimpleMatrix predicted = values(filter);
                // G = cov(previous, present) P⁻¹
                SimpleMatrix gain =
                        covariance(filter, 0).solve(covariance(filter, copy)).transpose();
                if (hasFix) {
                    fuse(belief, tick);
                }
                keyframes.add(new Keyframe(tick.timeUs(), predicted, values(filter), gain));
                freeze(filter, copy);
            }
        }
        return keyframes;
    }

    private void fuse(Belief belief, Tick tick) {
        PoseFix fix = fixAt(tick);
        double offM = Math.hypot(
                fix.xM() - belief.positionM().x(), fix.yM() - belief.positionM().y());
        if (belief.filter().update(fix.measure(belief), GATE) != Outcome.FUSED) {
            throw new InputException(Text.format(
                    "the pose fix at %s s lies %.2f m from where the odometry leads; check it, its heading, and the profile's drive",
                    Times.toDecimal(tick.timeUs()), offM));
        }
    }

    private void freeze(Ekf filter, int copy) {
        for (int i = 0; i < size; i++) {
            filter.reset(copy + i, 0, 0);
            for (int j = 0; j < size; j++) {
                filter.addCovariance(copy + i, j, filter.covariance(i, j));
            }
            for (int j = 0; j <= i; j++) {
                filter.addCovariance(copy + i, copy + j, filter.covariance(i, j));
            }
        }
    }

    /** The first fix's own heading, or else the one that points the odometry at the next fix a metre or more away. */
    private double firstHeadingRad() {
        PoseFix first = fixAt(ticks.get(0));
        Double statedRad = first.yawRad();
        if (statedRad != null) {
            return statedRad;
        }
        Increment from = ticks.get(0).increment();
        Tick next = ticks.stream()
                .filter(tick -> tick.sample(Sensor.FIX) != null)
                .filter(tick ->
                        Math.hypot(fixAt(tick).xM() - first.xM(), fixAt(tick).yM() - first.yM()) >= 1)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "the survey's first pose fix needs fix_yaw_rad, or another fix at least 1 m from it"));
        return from.odomYawRad
                + Math.atan2(fixAt(next).yM() - first.yM(), fixAt(next).xM() - first.xM())
                - Math.atan2(next.increment().odomYM - from.odomYM, next.increment().odomXM - from.odomXM);
    }

    private PoseFix fixAt(Tick tick) {
        return PoseFix.of(requireNonNull(tick.sample(Sensor.FIX)), profile.poseFix());
    }

    private SimpleMatrix values(Ekf filter) {
        return new SimpleMatrix(
                IntStream.range(0, size).mapToDouble(filter::value).toArray());
    }

    /** Between the model's states and as many from the given one. */
    private SimpleMatrix covariance(Ekf filter, int firstColumn) {
        SimpleMatrix block = new SimpleMatrix(size, size);
        for (int i = 0; i < size * size; i++) {
            block.set(i, filter.covariance(i / size, firstColumn + i % size));
        }
        return block;
    }
}
