package org.lodestream.simulator;

import org.lodestream.geometry.Vector3;
import org.lodestream.records.Text;

/** The ground round a warehouse: level by the walls, and hilly beyond. */
public record Yard(Warehouse floor) {
    static final double LAT_DEG = 46.5;
    static final double LON_DEG = 7.5;
    static final double ALT_M = 600;
    static final double DECLINATION_DEG = 2.7;
    static final double ANTENNA_BEHIND_M = 0.3;
    static final double ANTENNA_UP_M = 1.2;

    /** Carries on the profile of {@link Simulation#SITE_FILE}. */
    static final String SITE_FILE_END =
            Text.format("""
                model: terrain
                gnss:
                  position_m: [%s, 0, %s]
                compass:
                  declination_deg: %s
            origin: {lat_deg: %s, lon_deg: %s, alt_m: %s}
            """, -ANTENNA_BEHIND_M, ANTENNA_UP_M, DECLINATION_DEG, LAT_DEG, LON_DEG, ALT_M);

    /** The walls stand this far beyond the outermost aisles. */
    private static final double WALL_M = 2;

    private static final double APRON_M = 4;

    /** Zero indoors. */
    public double fromWallsM(double xM, double yM) {
        return Math.hypot(
                Math.max(0, Math.abs(xM - floor.lengthM() / 2) - floor.lengthM() / 2 - WALL_M),
                Math.max(0, Math.abs(yM - floor.widthM() / 2) - floor.widthM() / 2 - WALL_M));
    }

    double heightM(double xM, double yM) {
        double beyondM = Math.max(0, fromWallsM(xM, yM) - APRON_M);
        return (1 - Math.exp(-beyondM * beyondM / 300)) * (2.5 + 1.5 * Math.sin(xM / 17) * Math.cos(yM / 13));
    }

    /** Nose up. */
    double pitchRad(double xM, double yM, double yawRad) {
        Vector3 stepM = new Vector3(0.05, 0, 0).yawed(yawRad);
        return Math.atan2(
                heightM(xM + stepM.x(), yM + stepM.y()) - heightM(xM - stepM.x(), yM - stepM.y()), 2 * stepM.norm());
    }
}
