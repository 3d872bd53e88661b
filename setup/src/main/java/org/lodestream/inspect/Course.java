package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sensor;
import org.lodestream.site.SiteFrame;

/** The GNSS track as straight legs of a few seconds, each long enough to have a direction. */
record Course(List<Leg> legs) {
    private static final double LEG_S = 5;
    private static final double MIN_LEG_M = 2;

    /** The direction is anticlockwise from east. */
    record Leg(double fromS, double toS, double lengthM, double directionRad) {
        double middleS() {
            return (fromS + toS) / 2;
        }
    }

    static Course of(Diagnosis diagnosis) {
        List<Leg> legs = new ArrayList<>();
        Series.Point from = null;
        for (Series.Point to : fixes(diagnosis)) {
            if (from != null && to.timeS() - from.timeS() < LEG_S) {
                continue;
            }
            if (from != null && to.timeS() - from.timeS() < 3 * LEG_S) {
                Vector3 stepM = new SiteFrame(from.value("lat_deg"), from.value("lon_deg"), 0)
                        .toSiteM(to.value("lat_deg"), to.value("lon_deg"), 0);
                if (stepM.norm() >= MIN_LEG_M) {
                    legs.add(new Leg(from.timeS(), to.timeS(), stepM.norm(), Math.atan2(stepM.y(), stepM.x())));
                }
            }
            from = to;
        }
        return new Course(legs);
    }

    /** Those that are a place on the Earth, other than the 0, 0 of a receiver with no fix. */
    static List<Series.Point> fixes(Diagnosis diagnosis) {
        Series gnss = diagnosis.series(Sensor.GNSS);
        return gnss == null
                ? List.of()
                : gnss.points().stream()
                        .filter(fix -> Math.abs(fix.value("lat_deg")) <= 90
                                && Math.abs(fix.value("lon_deg")) <= 360
                                && (fix.value("lat_deg") != 0 || fix.value("lon_deg") != 0))
                        .toList();
    }
}
