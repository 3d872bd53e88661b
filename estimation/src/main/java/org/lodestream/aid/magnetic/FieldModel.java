package org.lodestream.aid.magnetic;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Measurement;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.stage.Match;

/**
 * What a magnetometer should read: m = Rᵀ (B(p + R arm) + sigma d) + b. The hard-iron bias b and the map's error d
 * are states of the filter. The map's error changes slowly along the path, and holding it as a state is what keeps
 * the filter from taking neighbouring samples as independent proof.
 */
final class FieldModel {

    private static final String BLOCK = "magnetic";

    /** The map's error is forgotten over this share of the length scale. */
    private static final double ERROR_LENGTH_SHARE = 1;

    /** The share of the error's sigma that is new in every sample. */
    private static final double WHITE_SHARE = 0.5;

    /** A cheap magnetometer's own noise, which no map, however good, takes out of a sample. */
    private static final double MIN_WHITE_UT = 0.3;

    /** The payload and the motors change the bias a little as the robot drives. */
    private static final double BIAS_WANDER_UT_PER_SQRT_M = 0.05;

    private final MagneticMap map;
    private final double noiseUt;
    private final Vector3 armM;
    private final double[] priorSigmas;
    private final FieldReading field = new FieldReading();

    FieldModel(MagneticMap map, double noiseUt, Magnetometer magnetometer) {
        this.map = map;
        this.noiseUt = noiseUt;
        armM = magnetometer.mounting().positionM();
        double biasUt = magnetometer.biasSigmaUt();
        priorSigmas = new double[] {biasUt, biasUt, biasUt, 1, 1, 1};
    }

    MagneticMap map() {
        return map;
    }

    /** The first of three states, which the map's error follows. */
    int biasIndex(Ekf filter) {
        return filter.block(BLOCK, priorSigmas);
    }

    void advance(Ekf filter, double distanceM) {
        double keep = Math.exp(-distanceM / (ERROR_LENGTH_SHARE * map.lengthScaleM()));
        int bias = biasIndex(filter);
        for (int axis = 0; axis < 3; axis++) {
            filter.addCovariance(
                    bias + axis, bias + axis, BIAS_WANDER_UT_PER_SQRT_M * BIAS_WANDER_UT_PER_SQRT_M * distanceM);
            filter.decay(bias + 3 + axis, keep, 1);
        }
    }

    /** Forgets the map's error, and takes the bias from a match, or else as unknown again. */
    void restart(Ekf filter, @Nullable Match match) {
        int bias = biasIndex(filter);
        for (int axis = 0; axis < 3; axis++) {
            // A match's bias is correlated with its pose, which is lost here: hence the doubled variance.
            filter.reset(
                    bias + axis,
                    match == null ? filter.value(bias + axis) : match.biasUt[axis],
                    match == null ? priorSigmas[axis] * priorSigmas[axis] : 2 * match.biasVarianceUt2[axis]);
            filter.reset(bias + 3 + axis, 0, 1);
        }
    }

    /**
     * Null on unsurveyed ground. Standing alone, the map's error counts as noise: that measurement tests whether the
     * field fits at all, which the other cannot, as its state would soak up a slow disturbance.
     */
    @Nullable
    Measurement measure(Belief belief, Vector3 readUt, boolean standingAlone) {
        Ekf filter = belief.filter();
        int bias = biasIndex(filter);
        Matrix3 bodyToSite = belief.bodyToSite();
        Vector3 turnedArmM = bodyToSite.times(armM);
        Vector3 sensorM = belief.positionM().plus(turnedArmM);
        if (!map.read(sensorM.x(), sensorM.y(), field)) {
            return null;
        }
        double addedUt = standingAlone ? Math.max(FieldResidual.MIN_JUDGING_NOISE_UT, noiseUt) : noiseUt;
        double[] whiteUt = new double[3];
        double[] slowUt = new double[3];
        double[] expectedUt = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            double sigmaUt = Math.sqrt(Math.pow(field.valueUt(FieldReading.sigmaChannel(axis)), 2) + addedUt * addedUt);
            whiteUt[axis] = Math.max(MIN_WHITE_UT, (standingAlone ? 1 : WHITE_SHARE) * sigmaUt);
            slowUt[axis] = standingAlone ? 0 : slowUt(sigmaUt);
            expectedUt[axis] = field.valueUt(axis) + slowUt[axis] * filter.value(bias + 3 + axis);
        }
        var local = new FieldResidual.LocalField(
                Vector3.of(expectedUt),
                new Vector3(field.eastUtPerM(0), field.eastUtPerM(1), field.eastUtPerM(2)),
                new Vector3(field.northUtPerM(0), field.northUtPerM(1), field.northUtPerM(2)));
        Measurement measurement = filter.measurement(3);
        for (int row = 0; row < 3; row++) {
            Vector3 bodyAxis = bodyToSite.column(row);
            measurement
                    .row(
                            row,
                            FieldResidual.of(readUt.get(row), filter.value(bias + row), bodyAxis, turnedArmM, local),
                            whiteUt[row] * whiteUt[row])
                    .byState(row, bias + row, 1);
            for (int axis = 0; !standingAlone && axis < 3; axis++) {
                measurement.byState(row, bias + 3 + axis, bodyAxis.get(axis) * slowUt[axis]);
            }
        }
        return measurement;
    }

    /**
     * A map's sigma includes the sensor's noise. So what {@link #MIN_WHITE_UT} adds to a sample comes out of the slow
     * error, down to half of it, and is not counted twice.
     */
    private static double slowUt(double sigmaUt) {
        double addedUt2 = MIN_WHITE_UT * MIN_WHITE_UT - Math.pow(WHITE_SHARE * sigmaUt, 2);
        return addedUt2 <= 0 ? sigmaUt : Math.sqrt(Math.max(sigmaUt * sigmaUt - addedUt2, sigmaUt * sigmaUt / 4));
    }
}
