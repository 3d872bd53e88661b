package org.lodestream.aid.floor;

import java.io.Serializable;
import java.util.List;
import org.lodestream.site.Section;

/**
 * A ring of Hall sensors about the turning centre, numbered anticlockwise from straight ahead.
 *
 * @param zeroV by sensor, on a magnet's centre line
 * @param voltsPerM by sensor, across an NS magnet anticlockwise; negative for one mounted upside down
 * @param minV with {@code maxV}, the ends of the linear range
 * @param noiseM of one reading, as a distance across the magnet
 */
public record Hall(
        List<Double> zeroV, List<Double> voltsPerM, double minV, double maxV, double noiseM, Manoeuvre manoeuvre)
        implements Serializable {
    private static final int MAX_SENSORS = 8;

    public enum Manoeuvre {
        /** Turn to the landmark, drive to it, and turn to the next heading. */
        DIRECT,
        /** Correct one axis and then the other. */
        AXES
    }

    static Hall read(Section section) {
        double minV = section.number("min_v", 0.3, -100, 100);
        Hall hall = new Hall(
                section.perSensor("zero_v", MAX_SENSORS, 2.47, 100),
                section.perSensor("volts_per_m", MAX_SENSORS, 150, 1e5),
                minV,
                section.number("max_v", 4.7, minV, 100),
                section.number("noise_m", 0.0003, 1e-6, 0.01),
                section.choice("manoeuvre", Manoeuvre.DIRECT));
        if (hall.zeroV.stream().anyMatch(volts -> volts <= hall.minV || volts >= hall.maxV)) {
            throw section.error("zero_v", "must lie between min_v and max_v");
        }
        if (hall.voltsPerM.stream().anyMatch(gain -> Math.abs(gain) < 1)) {
            throw section.error("volts_per_m", "must be at least 1 either way");
        }
        return hall;
    }
}
