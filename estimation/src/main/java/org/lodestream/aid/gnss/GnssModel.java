package org.lodestream.aid.gnss;

import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Measurement;
import org.lodestream.geometry.Vector3;

/**
 * What a receiver should report: p + R arm + sigma u + offset + noise. The slow error u, in sigmas, and the offset are states of the filter, or it would grow sure of an error that successive fixes share.
 */
final class GnssModel {
    private static final String BLOCK = "gnss";
    private static final int OFFSET = 3;
    private static final double OFFSET_TIME_S = 1800;

    /** The axes of one update. Height goes apart, since it is often wrong when the position is right. */
    enum Part {
        HORIZONTAL(0, 2),
        VERTICAL(2, 1);

        final int firstAxis;
        final int rows;

        Part(int firstAxis, int rows) {
            this.firstAxis = firstAxis;
            this.rows = rows;
        }
    }

    private final Gnss settings;
    private final double[] priorSigmas;

    GnssModel(Gnss settings) {
        this.settings = settings;
        double offsetM = settings.offsetSigmaM();
        priorSigmas = offsetM > 0
                ? new double[] {1, 1, 1, offsetM, offsetM, offsetM * settings.heightRatio()}
                : new double[] {1, 1, 1};
    }

    void advance(Ekf filter, double dtS) {
        int first = first(filter);
        for (int i = 0; i < priorSigmas.length; i++) {
            filter.decay(
                    first + i,
                    Math.exp(-dtS / (i < OFFSET ? settings.correlationTimeS() : OFFSET_TIME_S)),
                    priorSigmas[i]);
        }
    }

    void forgetSlowError(Ekf filter, Part part) {
        for (int row = 0; row < part.rows; row++) {
            filter.reset(first(filter) + part.firstAxis + row, 0, 1);
        }
    }

    /** Standing alone, the slow error counts as noise: that tests whether the fix is possible at all. */
    Measurement measure(Belief belief, GnssFix fix, Part part, boolean standingAlone) {
        Ekf filter = belief.filter();
        int first = first(filter);
        Vector3 armM = belief.bodyToSite().times(settings.antennaM());

        double sigmaM = fix.sigmaM() * (part == Part.VERTICAL ? settings.heightRatio() : 1);
        double whiteM =
                standingAlone ? sigmaM : Math.max(settings.whiteShare() * sigmaM, Math.min(sigmaM, fix.scatterM()));
        double slowM = Math.sqrt(sigmaM * sigmaM - whiteM * whiteM);
        Measurement measurement = filter.measurement(part.rows);
        for (int row = 0; row < part.rows; row++) {
            int axis = part.firstAxis + row;
            int offset = priorSigmas.length > OFFSET ? first + OFFSET + axis : -1;
            double errorM = slowM * filter.value(first + axis) + (offset < 0 ? 0 : filter.value(offset));
            measurement
                    .row(
                            row,
                            AntennaResidual.of(axis, fix.antennaM(), belief.positionM(), armM, errorM),
                            whiteM * whiteM)
                    .byState(row, first + axis, slowM)
                    .byState(row, offset, 1);
        }
        return measurement;
    }

    /** The name holds the size, so that state stored under other settings is never misread. */
    private int first(Ekf filter) {
        return filter.block(BLOCK + priorSigmas.length, priorSigmas);
    }
}
