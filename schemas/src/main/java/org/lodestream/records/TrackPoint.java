package org.lodestream.records;

/** A point of a path that Lodestream did not estimate: ground truth, or a survey's trajectory. */
public record TrackPoint(long timeUs, double xM, double yM, double yawRad) implements Flat {
    /** The point at a time between this one's and the next one's. */
    public TrackPoint towards(TrackPoint next, long atUs) {
        double share = next.timeUs == timeUs ? 0 : (atUs - timeUs) / (double) (next.timeUs - timeUs);
        return new TrackPoint(
                atUs,
                xM + share * (next.xM - xM),
                yM + share * (next.yM - yM),
                Angles.wrap(yawRad + share * Angles.wrap(next.yawRad - yawRad)));
    }

    @Override
    public void fields(Fields out) {
        out.put("time_s", Times.toDecimal(timeUs));
        out.put("x_m", xM);
        out.put("y_m", yM);
        out.put("yaw_rad", yawRad);
    }
}
