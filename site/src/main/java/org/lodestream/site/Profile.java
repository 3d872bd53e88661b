package org.lodestream.site;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** One kind of robot: which ids it covers, how it moves, and what its sensors are like. */
public record Profile(
        String name,
        Pattern ids,
        Model model,
        Set<AidKind> aids,
        Drive drive,
        Gyro gyro,
        Magnetometer magnetometer,
        PoseFix poseFix,
        Terrain terrain,
        Gnss gnss,

        Accelerometer accelerometer,
        Inertial inertial,
        Camera camera,
        Hall hall,
        Map<Sensor, Registered> registered)
        implements Serializable {

    public enum Model {
        PLANAR,
        TERRAIN,
        INERTIAL,
        CONSTANT_VELOCITY
    }

    public enum AidKind {
        POSE_FIX,
        STANDING_STILL,
        MAGNETIC,
        GNSS,
        ACCELEROMETER,
        MARKER,
        FLOOR_MAGNET
    }

    /** The section of a {@link SensorSection}, and whether the profile's aids include it. */
    public record Registered(Serializable settings, long timeOffsetUs, boolean used) implements Serializable {}

    static Profile read(String name, Section section) {
        List<String> globs = section.texts("match", List.of("*"));
        if (globs.isEmpty()) {
            throw section.error("match", "needs at least one pattern");
        }
        Model model = section.choice("model", Model.PLANAR);
        Set<String> named = section.choices(
                "aids",
                Stream.concat(
                                Section.labels(AidKind.class).stream(),
                                SensorSection.REGISTERED.stream().map(each -> Text.label(each.sensor())))
                        .toList());
        Set<AidKind> aids = EnumSet.allOf(AidKind.class);
        aids.removeIf(kind -> !named.contains(Text.label(kind)));
        Map<Sensor, Registered> registered = new EnumMap<>(Sensor.class);
        for (SensorSection<?> each : SensorSection.REGISTERED) {
            String key = Text.label(each.sensor());
            registered.put(
                    each.sensor(),
                    section.section(
                            key, own -> new Registered(each.read(own), timeOffsetUs(own), named.contains(key))));
        }
        return new Profile(
                name,
                Text.globs(globs),
                model,
                aids,
                section.section("drive", Drive::read),
                section.section("gyro", Gyro::read),
                section.section("magnetometer", Magnetometer::read),
                section.section("pose_fix", PoseFix::read),
                section.section("terrain", Terrain::read),
                section.section("gnss", Gnss::read),
                section.section("accelerometer", Accelerometer::read),
                section.section("inertial", Inertial::read),
                section.section("camera", camera -> Camera.read(camera, model)),
                section.section("hall", Hall::read),
                registered);
    }

    /** Whether the aids include a registered sensor. */
    public boolean uses(Sensor sensor) {
        Registered section = registered.get(sensor);
        return section != null && section.used;
    }

    /** Of a registered sensor. */
    public <S> S settings(Sensor sensor, Class<S> type) {
        return type.cast(requireNonNull(registered.get(sensor)).settings);
    }

    /** What is added to a sensor's timestamps to give the instant that it measured. */
    public long timeOffsetUs(Sensor sensor) {
        return switch (sensor) {
            case PWM, PWM4, WHEELS, TWIST, ODOMETRY, TRAVEL, TICKS, SIDEWAYS -> drive.timeOffsetUs();
            case GYRO -> gyro.timeOffsetUs();
            case MAGNETOMETER -> magnetometer.timeOffsetUs();
            case FIX -> poseFix.timeOffsetUs();
            case GNSS -> gnss.timeOffsetUs();

            case ACCEL -> accelerometer.timeOffsetUs();
            case MARKER -> camera.timeOffsetUs();
            case HALL -> hall.timeOffsetUs();
            default -> {
                Registered section = registered.get(sensor);
                yield section == null ? 0 : section.timeOffsetUs;
            }
        };
    }

    static long timeOffsetUs(Section section) {
        return section.micros("time_offset_s", 0, -60, 60);
    }

    /**
     * The wheels and their motors.
     *
     * @param fullSpeedMps rim speed at 100 % duty; only motor commands need it
     * @param trackM between the left and right wheels; a twist does not need it
     * @param ticksPerM of a wheel's rim; only encoder counts need it
     * @param distanceScale the true distance over what the drive reports
     * @param maxSpeedMps a faster reading is invalid
     * @param slipSigma how far slip may be from zero on a robot not seen before
     * @param slipWanderPerSqrtM how fast slip changes; raising it follows changing floors sooner, and more noisily
     * @param turnEfficiency the share of the wheels' turn that the body makes; skid steering has 0.5 to 0.8
     * @param turnEfficiencySigma how far that may be off; it is learned
     * @param turnNoiseRadPerSqrtRad the wheels' heading error that grows with turning
     * @param noiseMPerSqrtM position error that no slip explains; raising it leans more on the aids
     * @param turnNoiseRadPerSqrtM the same for the wheels' heading; by default, that noise over the track
     */
    public record Drive(
            @Nullable Double wheelDiameterM,
            @Nullable Double fullSpeedMps,
            @Nullable Double trackM,
            @Nullable Double ticksPerM,
            double distanceScale,
            double maxSpeedMps,
            double slipSigma,
            double slipWanderPerSqrtM,
            double turnEfficiency,
            double turnEfficiencySigma,
            double turnNoiseRadPerSqrtRad,
            double noiseMPerSqrtM,
            @Nullable Double turnNoiseRadPerSqrtM,
            long timeOffsetUs)
            implements Serializable {
        static Drive read(Section section) {
            Double diameterM = section.optionalNumber("wheel_diameter_m", 0.005, 5);
            Double rpm = section.optionalNumber("max_rpm", 1, 100_000);
            if (diameterM == null && rpm != null) {
                throw section.error("max_rpm", "needs wheel_diameter_m beside it");
            }
            Double trackM = section.optionalNumber("track_m", 0.01, 10);
            if (rpm != null && trackM == null) {
                throw section.error("max_rpm", "needs track_m beside it");
            }
            return new Drive(
                    diameterM,
                    diameterM == null || rpm == null ? null : rpm / 60 * Math.PI * diameterM,
                    trackM,
                    section.optionalNumber("ticks_per_m", 1, 1e9),
                    section.number("distance_scale", 1, 0.2, 5),
                    section.number("max_speed_mps", 15, 0.01, 200),
                    section.number("slip_sigma", 0.05, 1e-6, 0.5),
                    section.number("slip_wander_per_sqrt_m", 0.005, 0, 0.5),
                    section.number("turn_efficiency", 1, 0.1, 2),
                    section.number("turn_efficiency_sigma", 0.15, 1e-6, 1),
                    section.number("turn_noise_rad_per_sqrt_rad", 0.04, 0, 1),
                    section.number("noise_m_per_sqrt_m", 0.015, 1e-6, 1),
                    section.optionalNumber("turn_noise_rad_per_sqrt_m", 1e-6, 1),
                    Profile.timeOffsetUs(section));
        }
    }

    /**
     * The gyro. The wheeled models use only the turn about the body's z.
     *
     * @param biasRadps the wheeled models take the turn as scale * (reading - bias)
     * @param biasSigmaRadps how far the bias may be from zero at power-on
     * @param biasWanderRadpsPerSqrtS raising it follows a warming gyro sooner, and more noisily
     * @param noiseRadPerSqrtS angle random walk, with vibration; raising it leans more on the aids for heading
     */
    public record Gyro(
            boolean enabled,
            Mounting mounting,
            double biasRadps,
            double scale,
            double biasSigmaRadps,
            double biasWanderRadpsPerSqrtS,
            double scaleSigma,
            double noiseRadPerSqrtS,
            long timeOffsetUs)
            implements Serializable {
        static Gyro read(Section section) {
            return new Gyro(
                    section.flag("enabled", true),
                    Mounting.read(section),
                    section.number("bias_radps", 0, -0.5, 0.5),
                    section.number("scale", 1, 0.5, 2),
                    section.number("bias_sigma_radps", 0.01, 1e-9, 0.5),
                    section.number("bias_wander_radps_per_sqrt_s", 1e-4, 0, 0.1),
                    section.number("scale_sigma", 0.015, 1e-9, 0.5),
                    section.number("noise_rad_per_sqrt_s", 0.0015, 1e-9, 1),
                    Profile.timeOffsetUs(section));
        }
    }

    /**
     * A reading is corrected to softIron * (raw - hardIronUt), in the sensor's frame.
     *
     * @param biasSigmaUt the hard-iron bias that may remain after that, which is learned while driving
     */
    public record Magnetometer(
            Mounting mounting, Vector3 hardIronUt, Matrix3 softIron, double biasSigmaUt, long timeOffsetUs)
            implements Serializable {
        static Magnetometer read(Section section) {
            Matrix3 softIron = Matrix3.ofRows(section.numbers("soft_iron", 10, 1, 0, 0, 0, 1, 0, 0, 0, 1));
            if (Math.abs(softIron.determinant()) < 0.01) {
                throw section.error("soft_iron", "must be an invertible matrix");
            }
            return new Magnetometer(
                    Mounting.read(section),
                    Vector3.of(section.numbers("hard_iron_ut", 5000, 0, 0, 0)),
                    softIron,
                    section.number("bias_sigma_ut", section.has("hard_iron_ut") ? 3 : 20, 0.001, 1000),
                    Profile.timeOffsetUs(section));
        }

        /** The calibrated field in the body frame. */
        public Vector3 toBodyUt(Sample sample) {
            Vector3 rawUt = Vector3.of(sample, "mag_x_ut", "mag_y_ut", "mag_z_ut");
            return mounting.sensorToBody().times(softIron.times(rawUt.minus(hardIronUt)));
        }
    }

    /** The sigmas are for fixes that state none. */
    public record PoseFix(double sigmaM, double yawSigmaRad, double gateProbability, long timeOffsetUs)
            implements Serializable {
        static PoseFix read(Section section) {
            return new PoseFix(
                    section.number("sigma_m", 0.1, 1e-4, 1000),
                    section.number("yaw_sigma_rad", 0.05, 1e-5, Math.PI),
                    section.number("gate_probability", 0.9999, 0.5, 0.999999999),
                    Profile.timeOffsetUs(section));
        }
    }
}
