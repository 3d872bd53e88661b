package org.lodestream.simulator;

import org.lodestream.geometry.Vector3;

/** The vertical field of a landmark's bar magnets. Each is a block, poled across its width, whose two faces carry opposite magnetic charge. */
public final class BarMagnets {

    private static final double LENGTH_M = 0.1;
    private static final double WIDTH_M = 0.05;
    private static final double THICKNESS_M = 0.01;

    /** From the sensors down to a magnet's top. */
    private static final double GAP_M = 0.022;

    /** What the data sheet says, and what the amplifier's gain is set to give on a centre line. */
    private static final double VOLTS_PER_M = 150;

    private static final double GAIN = VOLTS_PER_M * 1e-5 / field(0, 1e-5);

    private BarMagnets() {}

    /** More magnets need a wider ring, or each would bend the next one's reading. */
    public static double ringRadiusM(int magnets) {
        return Math.max(4, magnets) * 3 / 100.0;
    }

    /** What a perfect sensor adds to its zero at a point in the landmark's frame. Bit i of the masks is for magnet i. */
    public static double volts(Vector3 atM, int magnets, int northAnticlockwiseMask, int missingMask) {
        double sum = 0;
        for (int i = 0; i < magnets; i++) {
            Vector3 ownM = atM.yawed(-2 * Math.PI * i / magnets);
            sum += (missingMask >> i & 1) == 1
                    ? 0
                    : ((northAnticlockwiseMask >> i & 1) == 1 ? 1 : -1)
                            * field(ownM.x() - ringRadiusM(magnets), ownM.y());
        }
        return GAIN * sum;
    }

    private static double field(double alongM, double acrossM) {
        return face(alongM, acrossM - WIDTH_M / 2) - face(alongM, acrossM + WIDTH_M / 2);
    }

    /** The integral of z / R³ over a face: that of 1 / R along its top edge, less that along its bottom one. */
    private static double face(double alongM, double acrossM) {
        return edge(alongM, Math.sqrt(acrossM * acrossM + GAP_M * GAP_M))
                - edge(alongM, Math.sqrt(acrossM * acrossM + Math.pow(GAP_M + THICKNESS_M, 2)));
    }

    private static double edge(double alongM, double awayM) {
        double endsM = Math.sqrt(Math.pow(alongM - LENGTH_M / 2, 2) + awayM * awayM)
                + Math.sqrt(Math.pow(alongM + LENGTH_M / 2, 2) + awayM * awayM);
        return Math.log((endsM + LENGTH_M) / (endsM - LENGTH_M));
    }
}
