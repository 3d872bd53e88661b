package org.lodestream.benchmarks;

import org.lodestream.records.Text;

/** A column of the score sheet. */
enum Figure {
    RMS_M("RMS", "%.3f m", 1, Best.LOW),
    HEIGHT_RMS_M("Height RMS", "%.3f m", 1, Best.LOW),
    INSIDE_ELLIPSE_SHARE("Inside 95 % ellipse", "%.1f %%", 100, Best.HIGH),
    TRACKING_SHARE("Tracking", "%.1f %%", 100, Best.HIGH),
    BEYOND_FIVE_SIGMA_S("Tracking beyond 5 sigma", "%.1f s", 1, Best.LOW),
    ALARMS("Alarms", "%.0f", 1, Best.LOW),
    PATH_OVER_WHEELS("Path over wheels", "%.3f", 1, Best.ONE),
    MAP_WARNINGS("Map warnings", "%.0f", 1, Best.LOW);

    private enum Best {
        LOW,
        HIGH,
        ONE
    }

    final String heading;
    private final String format;
    private final double scale;
    private final Best best;

    Figure(String heading, String format, double scale, Best best) {
        this.heading = heading;
        this.format = format;
        this.scale = scale;
        this.best = best;
    }

    String column() {
        return Text.label(this);
    }

    String show(double value) {
        return Text.format(format, scale * value);
    }

    /** False for NaN. A ratio that should be 1 is held to that, since a share of its own small error would be mere noise. */
    boolean holds(double committed, double measured, double tolerance) {
        return switch (best) {
            case LOW -> measured <= committed * (1 + tolerance);
            case HIGH -> measured >= committed * (1 - tolerance);
            case ONE -> Math.abs(measured - 1) <= Math.max(tolerance, Math.abs(committed - 1) * (1 + tolerance));
        };
    }
}
