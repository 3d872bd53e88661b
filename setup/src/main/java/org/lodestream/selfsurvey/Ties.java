package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.lodestream.aid.posefix.PoseFix;
import org.lodestream.drive.Trace;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Term;
import org.lodestream.numerics.RobustLoss;
import org.lodestream.records.Angles;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** Ties the knots' frame to the site's, by the places that the drives are known to have passed. */
final class Ties {
    /** A tie that the solution misses by this chi-square is taken to be wrong. */
    private static final double WRONG_CHI_SQUARE = 60;

    private static final double WRONG_M = 0.3;
    private static final double MIN_SIGMA_M = 0.01;
    private static final RobustLoss MEASURED_LOSS = new RobustLoss.Cauchy(25);
    private static final RobustLoss ESTIMATED_LOSS = new RobustLoss.Cauchy(4);

    /** The ties must give the frame's heading this well before they are used. */
    private static final double MAX_YAW_SIGMA_RAD = 0.5;

    record Constraint(BlockNumbering.Chain chain, PathPoint place, Trace.Tie tie) {}

    private final BlockNumbering layout;
    final List<Constraint> constraints = new ArrayList<>();
    private boolean started;

    Ties(BlockNumbering layout) {
        this.layout = layout;
        layout.chains.forEach(chain -> chain.drive()
                .ties()
                .forEach(
                        tie -> constraints.add(new Constraint(chain, chain.place(tie.moment(), tie.odometry()), tie))));
    }

    /** How many places were measured. */
    long measured() {
        return constraints.stream()
                .filter(constraint -> constraint.tie.measured())
                .count();
    }

    boolean started() {
        return started;
    }

    /**
     * For ties that have not started. Starts if the ties of drives that are joined give a heading, and then shifts each group of such drives onto its ties.
     *
     * @param groupOf names the group of a drive
     */
    void tryToStart(Unknowns unknowns, ToIntFunction<BlockNumbering.Chain> groupOf) {
        Map<Integer, List<Constraint>> groups = constraints.stream()
                .collect(Collectors.groupingBy(
                        constraint -> groupOf.applyAsInt(constraint.chain), TreeMap::new, Collectors.toList()));
        Vector3 sum = Vector3.ZERO;
        for (List<Constraint> group : groups.values()) {
            RigidFit fit = fit(unknowns, group);
            sum = sum.plus(new Vector3(1 / fit.yawVariance(), 0, 0).yawed(fit.yawRad()));
            for (Constraint constraint : group) {
                Double yawRad = constraint.tie.fix().yawRad();
                if (yawRad != null) {
                    sum = sum.plus(new Vector3(
                                    1 / (0.04 + Math.pow(constraint.tie.fix().yawSigmaRad(), 2)), 0, 0)
                            .yawed(yawRad - constraint.place.pose(unknowns).z()));
                }
            }
        }
        if (sum.norm() < 1 / (MAX_YAW_SIGMA_RAD * MAX_YAW_SIGMA_RAD)) {
            return;
        }
        started = true;
        double yawRad = Math.atan2(sum.y(), sum.x());
        PoseFix first = constraints.get(0).tie.fix();
        unknowns.set(layout.frame, new Vector3(first.xM(), first.yM(), yawRad));
        groups.forEach((name, group) -> {
            RigidFit fit = fit(unknowns, group);
            Vector3 shiftM = fit.apply(fit.centreM())
                    .minus(new Vector3(first.xM(), first.yM(), 0))
                    .yawed(-yawRad)
                    .minus(fit.centreM());
            layout.chains.stream()
                    .filter(chain -> groupOf.applyAsInt(chain) == name)
                    .forEach(chain -> {
                        for (int knot = chain.firstKnot(); knot < chain.firstKnot() + chain.knots(); knot++) {
                            unknowns.set(knot, unknowns.get(knot).plus(shiftM));
                        }
                    });
        });
    }

    private static RigidFit fit(Unknowns unknowns, List<Constraint> group) {
        return RigidFit.of(group.stream()
                .map(constraint -> {
                    Vector3 pose = constraint.place.pose(unknowns);
                    PoseFix fix = constraint.tie.fix();
                    // The path is still rough, so no tie counts as better than this.
                    return new RigidFit.Pair(
                            new Vector3(pose.x(), pose.y(), 0),
                            new Vector3(fix.xM(), fix.yM(), 0),
                            0.1 + fix.sigmaM() * fix.sigmaM());
                })
                .toList());
    }

    /** r = frame ∘ pose - fix */
    Term term(Unknowns unknowns, Constraint constraint) {
        PoseFix fix = constraint.tie.fix();
        Vector3 frame = unknowns.get(layout.frame);
        Vector3 turned = constraint.place.pose(unknowns).yawed(frame.z());
        Term term = new Term().set(0, frame.x() + turned.x() - fix.xM()).set(1, frame.y() + turned.y() - fix.yM());
        term.by(0, layout.frame, 0, 1)
                .by(1, layout.frame, 1, 1)
                .by(0, layout.frame, 2, -turned.y())
                .by(1, layout.frame, 2, turned.x());
        constraint.place.chainPosition(
                unknowns, term, new Vector3(1, 0, 0).yawed(frame.z()), new Vector3(0, 1, 0).yawed(frame.z()));
        Double yawRad = fix.yawRad();
        if (yawRad != null) {
            constraint.place.chainYaw(
                    term.set(2, Angles.wrap(frame.z() + turned.z() - yawRad)).by(2, layout.frame, 2, 1), Vector3.UP);
        }
        return term.whiten(
                Math.hypot(MIN_SIGMA_M, fix.sigmaM()),
                Math.hypot(MIN_SIGMA_M, fix.sigmaM()),
                Math.hypot(0.005, fix.yawSigmaRad()));
    }

    void add(Unknowns unknowns, List<Term> terms) {
        if (started) {
            constraints.forEach(constraint -> terms.add(term(unknowns, constraint)
                    .robustWeight(constraint.tie.measured() ? MEASURED_LOSS : ESTIMATED_LOSS)));
        }
    }

    /** Whether they lie far enough apart to tell the odometer's scale. */
    boolean giveScale() {
        return started
                && constraints.stream().map(constraint -> constraint.tie.fix()).anyMatch(fix -> {
                    PoseFix first = constraints.get(0).tie.fix();
                    return Math.hypot(fix.xM() - first.xM(), fix.yM() - first.yM())
                            > 10 * Math.hypot(fix.sigmaM(), first.sigmaM());
                });
    }

    /** Throws if the solution cannot be brought near a measured point . */
    void requireMet(Unknowns unknowns) {
        constraints.stream()
                .filter(constraint -> started && constraint.tie.measured())
                .max(Comparator.comparingDouble(
                        constraint -> term(unknowns, constraint).chiSquare()))
                .ifPresent(constraint -> {
                    Term term = term(unknowns, constraint);
                    double offM = Math.hypot(term.residual(0), term.residual(1))
                            * Math.hypot(MIN_SIGMA_M, constraint.tie.fix().sigmaM());
                    if (term.chiSquare() > WRONG_CHI_SQUARE && offM > WRONG_M) {
                        throw new InputException(Text.format(
                                "%s: the pose fix at %s s lies %.2f m from where the odometry and the field lead; it or the fix before or after it may be mistyped, or the profile's drive may be wrong",
                                constraint.chain.drive().name(), Times.toDecimal(constraint.tie.timeUs()), offM));
                    }
                });
    }
}
