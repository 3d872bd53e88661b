package org.lodestream.records;

/** A point of a path that Lodestream did not estimate: ground truth, or a survey's trajectory. */
public record TrackPoint(long timeUs, double xM, double yM, double zM, double yawRad) implements Flat {
    /** A point whose height is not known, and so is NaN. */
    public TrackPoint(long timeUs, double xM, double yM, double yawRad) {
        this(timeUs, xM, yM, Double.NaN, yawRad);
    }

    /** The point at a time between this one's and the next one's. */
    public TrackPoint towards(TrackPoint next, long atUs) {
        double share = next.timeUs == timeUs ? 0 : (atUs - timeUs) / (double) (next.timeUs - timeUs);
        return new TrackPoint(
                atUs,
                xM + share * (next.xM - xM),
                yM + share * (next.yM - yM),
                zM + share * (next.zM - zM),
                Angles.wrap(yawRad + share * Angles.wrap(next.yawRad - yawRad)));
    }

    @Override
    public void fields(Fields out) {
        out.put("time_s", Times.toDecimal(timeUs));
        out.put("x_m", xM);
        out.put("y_m", yM);
        out.put("z_m", Double.isNaN(zM) ? null : zM);
        out.put("yaw_rad", yawRad);
    }
}
