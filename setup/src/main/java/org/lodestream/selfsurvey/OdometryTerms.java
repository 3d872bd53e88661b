package org.lodestream.selfsurvey;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lodestream.drive.Odometry;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Errors;
import org.lodestream.leastsquares.Term;
import org.lodestream.numerics.RobustLoss;
import org.lodestream.site.Profile;

/** What one drive's odometry says of its knots, and what the profile says of the odometry. */
final class OdometryTerms {
    /** A bump or a spinning wheel is far outside the noise, so a step counts half at this chi-square. */
    private static final RobustLoss LOSS = new RobustLoss.Cauchy(30);

    private static final double MIN_SIGMA_M = 0.002;
    private static final double MIN_SIGMA_RAD = 0.001;
    private static final double SKID_M_PER_SQRT_RAD = 0.01;
    private static final double SIDEWAYS_SHARE = 0.5;
    private static final double GYRO_RAD_PER_SQRT_RAD = 0.003;
    private static final double WHEEL_DRIFT_RAD_PER_M = 0.05;
    private static final double DRIFT_STRAYS_SHARE = 0.3;
    private static final double WHEEL_DRIFT_WANDER = 0.001;
    private static final double TURN_SCALE_STRAYS = 0.002;

    /** A loaded motor turns slower than it is told to, and never faster. */
    private static final double COMMANDED_SLIP = -0.035;

    private static final double MIN_FACTOR = 0.15;
    private static final double MAX_FACTOR = 6;

    /** The profile's noise counts as this many residuals against what the drive shows. */
    private static final double PRIOR_RESIDUALS = 4;

    private final BlockNumbering.Chain chain;
    private final Profile.Drive wheels;
    private final Profile.Gyro gyro;
    private final boolean byGyro;

    /** By how much the drive has shown each noise to differ from the profile's: forward, sideways and turn, then the wander of each of the odometer's three. */
    final double[] factors = {1, 1, 1, 1, 1, 1};

    OdometryTerms(BlockNumbering.Chain chain) {
        this.chain = chain;
        wheels = chain.drive().profile().drive();
        gyro = chain.drive().profile().gyro();
        byGyro = chain.drive().gyro();
    }

    void add(Unknowns unknowns, List<Term> terms) {
        for (int knot = 0; knot < chain.knots() - 1; knot++) {

            terms.add(step(unknowns, knot).robustWeight(LOSS));
        }
        for (int stretch = 0; stretch < chain.stretches(); stretch++) {
            terms.add(stray(unknowns, stretch));
        }
        terms.add(unknowns.prior(
                chain.odometer(),
                expected(),
                wheels.slipSigma(),
                byGyro ? gyro.scaleSigma() : wheels.turnEfficiencySigma(),
                driftSigma()));
        if (byGyro && chain.drive().parkedS() > 1) {
            double sigmaRadps = Math.hypot(
                    gyro.noiseRadPerSqrtS() / Math.sqrt(chain.drive().parkedS()), DRIFT_STRAYS_SHARE * driftSigma());
            terms.add(new Term()
                    .set(
                            0,
                            unknowns.get(chain.odometer(), 2)
                                    - chain.drive().parkedTurnRad()
                                            / chain.drive().parkedS())
                    .by(0, chain.odometer(), 2, 1)
                    .whiten(sigmaRadps));
        }
    }

    Vector3 expected() {
        return new Vector3(chain.drive().commanded() && wheels.distanceScale() == 1 ? COMMANDED_SLIP : 0, 0, 0);
    }

    double travelM() {
        return chain.drive().travelM();
    }

    /** The odometer's three over the whole way. */
    Vector3 mean(Unknowns unknowns) {
        Vector3 mean = unknowns.get(chain.odometer());
        for (int knot = 0; knot < chain.knots() - 1; knot++) {
            mean = mean.plus(unknowns.get(chain.firstStretch() + knot / BlockNumbering.STRETCH)
                    .times((chain.odometry(knot + 1).travelM()
                                    - chain.odometry(knot).travelM())
                            / travelM()));
        }
        return mean;
    }

    private double driftSigma() {
        return byGyro
                ? gyro.biasSigmaRadps()
                : chain.drive().commanded() ? 2 * wheels.slipSigma() / trackM() : WHEEL_DRIFT_RAD_PER_M;
    }

    /** Encoders drift by their wheels' sizes, which stay. Motor commands drift with each side's load, which does not. */
    private double driftWander() {
        return byGyro
                ? gyro.biasWanderRadpsPerSqrtS()
                : chain.drive().commanded() ? wheels.slipWanderPerSqrtM() / trackM() : WHEEL_DRIFT_WANDER;
    }

    private double trackM() {
        return Objects.requireNonNullElse(wheels.trackM(), 0.5);
    }

    private double driftBase(Odometry from, Odometry to) {
        return byGyro ? to.movingS() - from.movingS() : to.travelM() - from.travelM();
    }

    /**
     * With e = the turn's scale × the turn - the drift × its time or distance, and the move taken halfway through the turn:
     * r = (R(-(θa + θb) / 2) (b - a) / scale - move, θb - θa - turn - e). Dividing by the scale keeps a shrunken path from fitting better.
     */
    Term step(Unknowns unknowns, int knot) {
        Odometry from = chain.odometry(knot);
        Odometry to = chain.odometry(knot + 1);
        Vector3 read = from.to(to).yawed((from.yawRad() - to.yawRad()) / 2);
        int a = chain.firstKnot() + knot;
        int stretch = chain.firstStretch() + knot / BlockNumbering.STRETCH;
        Vector3 odometer = unknowns.get(chain.odometer()).plus(unknowns.get(stretch));
        double midRad = (unknowns.get(a, 2) + unknowns.get(a + 1, 2)) / 2;
        double shrink = Math.exp(-odometer.x());
        Vector3 move = unknowns.get(a + 1).minus(unknowns.get(a)).yawed(-midRad);
        double base = driftBase(from, to);
        Term term = new Term()
                .set(0, shrink * move.x() - read.x())
                .set(1, shrink * move.y() - read.y())
                .set(2, move.z() - (1 + odometer.y()) * read.z() + odometer.z() * base);
        double cos = shrink * Math.cos(midRad);
        double sin = shrink * Math.sin(midRad);
        for (int side = 0; side < 2; side++) {
            int sign = 2 * side - 1;
            int block = side == 0 ? chain.odometer() : stretch;
            term.by(0, a + side, 0, sign * cos)
                    .by(0, a + side, 1, sign * sin)
                    .by(0, a + side, 2, shrink * move.y() / 2);
            term.by(1, a + side, 0, -sign * sin)
                    .by(1, a + side, 1, sign * cos)
                    .by(1, a + side, 2, -shrink * move.x() / 2);
            term.by(2, a + side, 2, sign);
            term.by(0, block, 0, -shrink * move.x())
                    .by(1, block, 0, -shrink * move.y())
                    .by(2, block, 1, -read.z())
                    .by(2, block, 2, base);
        }
        return term.whiten(sigmas(from, to));
    }

    private double[] sigmas(Odometry from, Odometry to) {
        double travelM = Math.max(0, to.travelM() - from.travelM());
        double sweptRad = Math.abs(to.yawRad() - from.yawRad());
        double rollM = wheels.noiseMPerSqrtM() * Math.sqrt(travelM);
        double skidM = SKID_M_PER_SQRT_RAD * Math.sqrt(sweptRad);
        double perSqrtM = Objects.requireNonNullElse(wheels.turnNoiseRadPerSqrtM(), wheels.noiseMPerSqrtM() / trackM());
        double turnRad = byGyro
                ? Math.hypot(
                        gyro.noiseRadPerSqrtS() * Math.sqrt(Math.max(0, driftBase(from, to))),
                        GYRO_RAD_PER_SQRT_RAD * Math.sqrt(sweptRad))
                : Math.hypot(perSqrtM * Math.sqrt(travelM), wheels.turnNoiseRadPerSqrtRad() * Math.sqrt(sweptRad));
        double floorM = MIN_SIGMA_M + to.unseenM() - from.unseenM();
        return new double[] {
            Math.hypot(floorM, factors[0] * Math.hypot(rollM, skidM)),
            Math.hypot(floorM, factors[1] * Math.hypot(SIDEWAYS_SHARE * rollM, skidM)),
            Math.hypot(MIN_SIGMA_RAD + to.unseenRad() - from.unseenRad(), factors[2] * turnRad)
        };
    }

    /** The strays are first-order Markov: r = stray - keep × the one before. */
    Term stray(Unknowns unknowns, int stretch) {
        int block = chain.firstStretch() + stretch;
        double[] sigmas = {wheels.slipSigma(), TURN_SCALE_STRAYS, DRIFT_STRAYS_SHARE * driftSigma()};
        if (stretch == 0) {
            return unknowns.prior(block, Vector3.ZERO, sigmas);
        }
        Odometry from = chain.odometry((stretch - 1) * BlockNumbering.STRETCH);
        Odometry to = chain.odometry(stretch * BlockNumbering.STRETCH);
        double[] wander = {wheels.slipWanderPerSqrtM(), TURN_SCALE_STRAYS / 10, driftWander()};
        Term term = new Term();
        for (int row = 0; row < 3; row++) {
            double span = Math.max(0.1, row == 2 ? driftBase(from, to) : to.travelM() - from.travelM());
            double keep = Math.exp(-span * Math.pow(factors[3 + row] * wander[row] / sigmas[row], 2) / 2 - 1e-6);
            term.set(row, unknowns.get(block, row) - keep * unknowns.get(block - 1, row))
                    .by(row, block, row, 1)
                    .by(row, block - 1, row, -keep);
            sigmas[row] *= Math.sqrt(1 - keep * keep);
        }
        return term.whiten(sigmas);
    }

    /** Variance components: each noise is scaled until its residuals are as large as the other terms leave them room to be. */
    void learnNoise(Unknowns unknowns, Errors errors) {
        learn(
                IntStream.range(0, chain.knots() - 1)
                        .mapToObj(knot -> step(unknowns, knot).robustWeight(LOSS))
                        .toList(),
                0,
                errors);
        learn(
                IntStream.range(1, chain.stretches())
                        .mapToObj(stretch -> stray(unknowns, stretch))
                        .toList(),
                3,
                errors);
    }

    private void learn(List<Term> terms, int firstFactor, Errors errors) {
        for (int row = 0; row < 3; row++) {
            double factor = factors[firstFactor + row];
            // The draws give the redundancy only to about this much.
            double prior = PRIOR_RESIDUALS + Math.sqrt(2.0 * terms.size() / Errors.DRAWS);
            double squares = 0;
            double redundancy = 0;
            for (Term term : terms) {
                squares += term.residual(row) * term.residual(row);
                redundancy += 1 - Errors.variance(errors.of(term, row));
            }
            double wanted = Math.sqrt((squares * factor * factor + prior) / (Math.max(0, redundancy) + prior));
            factors[firstFactor + row] = Math.max(MIN_FACTOR, Math.min(MAX_FACTOR, wanted));
        }
    }
}
