package org.lodestream.tune;

import static org.lodestream.tune.Knob.Kind.ALLOWANCE;
import static org.lodestream.tune.Knob.Kind.LEVEL;
import static org.lodestream.tune.Knob.Kind.OFFSET;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Audit.Channel;
import org.lodestream.filter.Audit.Learned;
import org.lodestream.records.Source;
import org.lodestream.site.Profile;
import org.lodestream.tune.Knob.Need;

/** The values that a profile's sensors put to the test, with those that are most often far off first. */
final class Knobs {
    /** A shorter log cannot tell a small error of GNSS from one that has not changed yet. */
    private static final double SHOWS_SLOW_ERROR_S = 600;

    /** A filter that maps its own markers is too sure of itself, and no innovation shows the drift of its whole map. */
    private static final double UNANCHORED_MARGIN = 2;

    /** Fixes that jump can be explained by wheels that are worse than any real ones. */
    private static final Map<String, Double> MOST = Map.of(
            "drive.turn_efficiency_sigma",
            0.15,
            "drive.noise_m_per_sqrt_m",
            0.15,
            "drive.slip_sigma",
            0.08,
            "drive.slip_wander_per_sqrt_m",
            0.02);

    final List<Knob> knobs = new ArrayList<>();
    /** Levels that follow a correlation time by these powers, so that the change from one reading to the next stays the same. */
    final Map<Knob, Map<Knob, Double>> ties = new HashMap<>();

    final List<Lesson> lessons = new ArrayList<>();
    final List<BadSpells> spells = new ArrayList<>();
    private final Profile profile;

    private Knobs(Profile profile) {
        this.profile = profile;
    }

    /** The logs hold these sensors, and these measurements were made of them. */
    static Knobs of(Profile profile, Set<Source> sources, Set<Channel> heard, double seconds, boolean markersSurveyed) {
        Knobs list = new Knobs(profile);
        boolean inertial = profile.model() == Profile.Model.INERTIAL;
        boolean wheeled = sources.contains(Source.DRIVE)
                && (profile.model() == Profile.Model.PLANAR || profile.model() == Profile.Model.TERRAIN);
        boolean gyro = sources.contains(Source.GYRO)
                && (inertial || (wheeled && profile.gyro().enabled()));
        if (gyro) {
            list.gyro(inertial);
        }
        if (heard.contains(Channel.GNSS)) {
            list.gnss(
                    wheeled || inertial,
                    heard.contains(Channel.GNSS_HEIGHT),
                    seconds >= SHOWS_SLOW_ERROR_S ? LEVEL : ALLOWANCE);
        }
        // Where markers are placed from the robot's own path, nothing says whether the motion sensors or the camera
        // have the
        // right scale.
        boolean scaleShows = markersSurveyed
                || !Collections.disjoint(heard, Set.of(Channel.GNSS, Channel.MAGNETIC_FIELD, Channel.POSE_FIX));
        if (heard.contains(Channel.MARKER)) {
            list.camera(heard.contains(Channel.MARKER_RVEC), scaleShows);
        }
        if (heard.contains(Channel.MAGNETIC_FIELD)) {
            list.magnetometer();
        }
        if (heard.contains(Channel.COMPASS)) {
            list.compass();
        }
        if (heard.contains(Channel.POSE_FIX)) {
            list.level("pose_fix.sigma_m", 0.001, Need.TIME);
            list.level("pose_fix.yaw_sigma_rad", 0.0005, Need.TIME);
            list.delay("pose_fix", 0.04);
        }
        if (heard.contains(Channel.INCLINOMETER)) {
            list.level("inclinometer.sigma_deg", 0.005, Need.TIME);
            list.learn(
                    Learned.INCLINOMETER_BIAS,
                    list.learned("inclinometer.offset_deg", 0.3, Need.SLOPES),
                    list.allowance("inclinometer.bias_sigma_deg", 0.03));
            list.delay("inclinometer", 0.04);
        }
        if (inertial || heard.contains(Channel.ACCELEROMETER)) {
            list.level("accelerometer.noise_mps_per_sqrt_s", 0.001, Need.TIME);
            list.level("accelerometer.bias_wander_mps2_per_sqrt_s", 0.0003, Need.TIME);
            list.allowance("accelerometer.bias_sigma_mps2", 0.01);
        }
        if (wheeled) {
            list.drive(gyro, scaleShows);
        }
        return list;
    }

    private void gyro(boolean inertial) {
        allowance("gyro.bias_sigma_radps", 0.001);
        level("gyro.noise_rad_per_sqrt_s", 0.0002, Need.TIME);
        level("gyro.bias_wander_radps_per_sqrt_s", 0.00002, Need.TIME);
        if (inertial) {
            allowance("gyro.scale_sigma", 0.001);
        } else {
            learn(Learned.GYRO_BIAS, learned("gyro.bias_radps", 0.01, Need.DAYS), null);
            learn(Learned.GYRO_SCALE, learned("gyro.scale", 0.02, Need.TURNS), null);
        }
    }

    /** The gyro keeps the time that other delays are measured from. Without one, the drive does. */
    private void drive(boolean gyro, boolean scaleShows) {
        boolean terrain = profile.model() == Profile.Model.TERRAIN;
        if (scaleShows) {
            learn(
                    Learned.DISTANCE_SCALE,
                    learned("drive.distance_scale", 0.02, Need.DISTANCE),
                    terrain ? allowance("terrain.odometer_scale_sigma", 0.005) : null);
        } else {
            learned("drive.distance_scale", 0.02, Need.REFERENCE);
        }
        learn(
                Learned.TURN_EFFICIENCY,
                learned("drive.turn_efficiency", 0.08, Need.TURNS),
                allowance("drive.turn_efficiency_sigma", 0.02));
        spells.add(new BadSpells(
                profile.name(),
                Channel.MARKER,
                List.of(
                        level("drive.noise_m_per_sqrt_m", 0.005, Need.DISTANCE),
                        level("drive.turn_noise_rad_per_sqrt_m", 0.005, Need.DISTANCE),
                        level("drive.turn_noise_rad_per_sqrt_rad", 0.005, Need.TURNS)),
                scaleShows ? 1 : UNANCHORED_MARGIN));
        if (scaleShows) {
            level("drive.slip_wander_per_sqrt_m", 0.0001, Need.DISTANCE);
        }
        Knob slip = scaleShows ? level("drive.slip_sigma", 0.002, Need.DISTANCE) : null;
        if (gyro) {
            delay("drive", 0.04);
        }
        if (terrain) {
            level("terrain.slope_wander_deg_per_sqrt_m", 0.05, Need.SLOPES);
            learn(Learned.SLIP_DIFFERENCE, null, slip);
        }
    }

    private void gnss(boolean sensesMotion, boolean height, Knob.Kind slowKind) {
        Knob sigma = add("gnss.sigma_m", 0, slowKind, 2, 0.01, Need.TIME);
        Knob time = add("gnss.correlation_time_s", 0, slowKind, 2, 2, Need.TIME);
        ties.put(time, Map.of(sigma, 0.5, level("gnss.white_share", 0.15, Need.TIME), -0.5));
        spells.add(new BadSpells(profile.name(), Channel.GNSS, List.of(sigma), 1));
        if (height) {
            add("gnss.height_ratio", 0, slowKind, 1.5, 1, Need.TIME);
        }
        level("gnss.offset_sigma_m", 0.5, Need.DAYS);
        if (sensesMotion && slowKind != LEVEL) {
            // Over a short log, a slow error along the road passes for a delay.
            learned("gnss.time_offset_s", 0.13, Need.TIME);
        } else if (sensesMotion) {
            delay("gnss", 0.13);
            mounting("gnss.position_m", 2, 0.2);
        } else {
            level("gnss.speed_wander_mps_per_sqrt_s", 0.02, Need.CHANGES);
        }
    }

    private void camera(boolean rvec, boolean scaleShows) {
        level("camera.bearing_sigma_deg", 0.02, Need.TIME);
        delay("camera", profile.model() == Profile.Model.INERTIAL ? 0.01 : 0.08);
        level("camera.range_sigma_m", 0.001, Need.RANGES);
        level("camera.range_sigma_per_m2", 0.0002, Need.RANGES);
        if (scaleShows) {
            learn(
                    Learned.RANGE_SCALE,
                    learned("camera.range_scale", 0.01, Need.RANGES),
                    allowance("camera.range_scale_sigma", 0.002));
        } else {
            learned("camera.range_scale", 0.01, Need.REFERENCE);
        }
        offset("camera.range_offset_m", 0.02, Need.RANGES);
        if (rvec) {
            level("camera.rvec_sigma_deg", 0.2, Need.TIME);
        }
        mounting("camera.position_m", 2, 0.02);
        add("camera.roll_pitch_yaw_deg", 1, OFFSET, 0.5, 0, Need.RANGES);
        add("camera.roll_pitch_yaw_deg", 2, OFFSET, 0.5, 0, Need.RANGES);
    }

    private void magnetometer() {
        knobs.add(new Knob(List.of("magnetic", "noise_ut"), 0, ALLOWANCE, 2, 0.1, Double.MAX_VALUE, Need.DAYS));
        delay("magnetometer", 0.04);
        mounting("magnetometer.position_m", 2, 0.02);
        add("magnetometer.roll_pitch_yaw_deg", 2, OFFSET, 2, 0, Need.TURNS);
    }

    private void compass() {
        level("compass.sigma_deg", 0.05, Need.TIME);
        Knob sigma = level("compass.disturbance_sigma_deg", 0.05, Need.DISTANCE);
        ties.put(level("compass.disturbance_length_m", 1, Need.DISTANCE), Map.of(sigma, 0.5));
        level("compass.deviation_sigma_deg", 0.1, Need.TURNS);
        learn(
                Learned.COMPASS_BIAS,
                learned("compass.yaw_deg", 2, Need.DISTANCE),
                allowance("compass.bias_sigma_deg", 0.3));
        delay("compass", 0.1);
    }

    private void mounting(String key, int axes, double stepM) {
        for (int axis = 0; axis < axes; axis++) {
            add(key, axis, Knob.Kind.MOUNTING, stepM, 0, Need.TURNS);
        }
    }

    private void delay(String sensor, double stepS) {
        offset(sensor + ".time_offset_s", stepS, Need.CHANGES);
    }

    private void learn(Learned learned, @Nullable Knob centre, @Nullable Knob spread) {
        lessons.add(new Lesson(learned, profile.name(), centre, spread));
    }

    private Knob learned(String key, double step, Need need) {
        return add(key, 0, Knob.Kind.LEARNED, step, 0, need);
    }

    private Knob level(String key, double least, Need need) {
        return add(key, 0, LEVEL, 2, least, need);
    }

    private Knob allowance(String key, double least) {
        return add(key, 0, ALLOWANCE, 2, least, Need.DAYS);
    }

    private void offset(String key, double step, Need need) {
        add(key, 0, OFFSET, step, 0, need);
    }

    private Knob add(String key, int index, Knob.Kind kind, double step, double least, Need need) {
        knobs.add(new Knob(
                Stream.concat(Stream.of("profiles", profile.name()), Stream.of(key.split("\\.", -1)))
                        .toList(),
                index,
                kind,
                step,
                least,
                MOST.getOrDefault(key, Double.MAX_VALUE),
                need));
        return knobs.get(knobs.size() - 1);
    }
}
