package org.lodestream.aid.marker;

import java.io.Serializable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.site.Mounting;
import org.lodestream.site.Profile;
import org.lodestream.site.Section;

/**
 * A camera that sights markers.
 *
 * @param cameraToBody from the camera's frame (x right, y down, z forward)
 * @param maxMarkers how many the filter holds; its state and its time for a sighting grow with the square of this
 */
public record Camera(
        Vector3 positionM,
        Matrix3 cameraToBody,
        Form form,
        Range range,
        double bearingSigmaRad,
        boolean useRvec,
        double rvecSigmaRad,
        int maxMarkers,
        double gateProbability)
        implements Serializable {
    /** From the frame of a camera that is mounted at zero angles to the body frame. */
    public static final Matrix3 LOOKING_FORWARD = Matrix3.ofRows(0, 0, 1, -1, 0, 0, 0, -1, 0);

    public enum Form {
        /** Markers are states of the filter. */
        JOINT,
        /** For comparison: markers are kept outside the filter, and give it a velocity. */
        VELOCITY,
        /** For comparison: they give it a position too. */
        POSITION_VELOCITY
    }

    /**
     * The camera reads scale times the true range, plus the offset.
     *
     * @param sigmaPerM2 noise that grows with the square of the range, as it does when range comes from a marker's size
     * @param scaleSigma how far the scale may be off, in all and across the image; it is learned
     */
    public record Range(double sigmaM, double sigmaPerM2, double scale, double offsetM, double scaleSigma, double maxM)
            implements Serializable {
        public double sigmaAtM(double rangeM) {
            return sigmaM + sigmaPerM2 * rangeM * rangeM;
        }
    }

    static Camera read(Section section, Profile.Model model) {
        Mounting mounting = Mounting.read(section);
        Form form = section.choice("form", Form.JOINT);
        if (form != Form.JOINT && model != Profile.Model.INERTIAL) {
            throw section.error("form", "needs the inertial model, which has a velocity");
        }
        return new Camera(
                mounting.positionM(),
                mounting.sensorToBody().times(LOOKING_FORWARD),
                form,
                new Range(
                        section.number("range_sigma_m", 0.01, 1e-4, 10),
                        section.number("range_sigma_per_m2", 0.005, 0, 1),
                        section.number("range_scale", 1, 0.5, 2),
                        section.number("range_offset_m", 0, -1, 1),
                        section.number("range_scale_sigma", 0.01, 0, 0.3),
                        section.number("max_range_m", 15, 0.1, 1000)),
                section.radians("bearing_sigma_deg", 0.2, 0.001, 20),
                section.flag("use_rvec", true),
                section.radians("rvec_sigma_deg", 4, 0.01, 30),
                section.integer("max_markers", 32, 4, 100),
                section.number("gate_probability", 0.999, 0.5, 0.999999999));
    }
}
