package org.lodestream.simulator;

import java.util.Random;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Row;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/** One robot's satellite receiver, compass and inclinometer. The receiver is poor near walls and silent indoors. */
final class OutdoorSensors {
    static final long PERIOD_US = 500_000;

    /** On the WGS84 ellipsoid at the yard's latitude. */
    private static final double M_PER_DEG_NORTH = 111_161.1;

    private static final double M_PER_DEG_EAST = 76_762.6;

    private static final double GNSS_MEMORY_S = 30;

    private final Yard yard;
    private final Random random;
    private final double compassBiasDeg;
    private final double pitchBiasDeg;
    /** In sigmas. */
    private Vector3 slowError;

    OutdoorSensors(Yard yard, Random random) {
        this.yard = yard;
        this.random = random;
        compassBiasDeg = 3 * random.nextGaussian();
        pitchBiasDeg = 0.3 * random.nextGaussian();
        slowError = Seeds.gaussian(random);
    }

    void read(TrackPoint truth, double pitchRad, Row.Builder row) {
        Vector3 fieldUt = yard.floor().fieldUt(truth.xM(), truth.yM());
        double headingDeg = Math.toDegrees(Math.atan2(fieldUt.y(), fieldUt.x()) - truth.yawRad())
                + compassBiasDeg
                + random.nextGaussian();
        row.set("compass_deg", Sensors.round((headingDeg + 720) % 360, 100));
        row.set("pitch_deg", Sensors.round(Math.toDegrees(pitchRad) + pitchBiasDeg + 0.3 * random.nextGaussian(), 100));

        double keep = Math.exp(-Times.toSeconds(PERIOD_US) / GNSS_MEMORY_S);
        slowError = slowError.times(keep).plus(Seeds.gaussian(random).times(Math.sqrt(1 - keep * keep)));
        double fromWallsM = yard.fromWallsM(truth.xM(), truth.yM());
        if (fromWallsM == 0) {
            return;
        }
        double sigmaM = 1.2 + 2 * Math.exp(-fromWallsM / 4);
        Vector3 errorM =
                slowError.times(0.95).plus(Seeds.gaussian(random).times(0.3)).times(sigmaM);
        Vector3 armM = Matrix3.rotation(0, -pitchRad, truth.yawRad())
                .times(new Vector3(-Yard.ANTENNA_BEHIND_M, 0, Yard.ANTENNA_UP_M));
        row.set("lat_deg", Sensors.round(Yard.LAT_DEG + (truth.yM() + armM.y() + errorM.y()) / M_PER_DEG_NORTH, 1e8))
                .set(
                        "lon_deg",
                        Sensors.round(Yard.LON_DEG + (truth.xM() + armM.x() + errorM.x()) / M_PER_DEG_EAST, 1e8))
                .set("alt_m", Sensors.round(Yard.ALT_M + truth.zM() + armM.z() + 2 * errorM.z(), 100))
                .set("gnss_sigma_m", Sensors.round(sigmaM, 10));
    }
}
