package org.lodestream.vision;

import boofcv.abst.fiducial.SquareHamming_to_FiducialDetector;
import boofcv.alg.distort.brown.LensDistortionBrown;
import boofcv.alg.fiducial.square.FoundFiducial;
import boofcv.factory.fiducial.ConfigFiducialHammingDetector;
import boofcv.factory.fiducial.FactoryFiducial;
import boofcv.factory.geo.EnumPNP;
import boofcv.factory.geo.FactoryMultiView;
import boofcv.struct.calib.CameraPinholeBrown;
import boofcv.struct.geo.Point2D3D;
import boofcv.struct.image.GrayU8;
import georegression.struct.point.Point2D_F64;
import georegression.struct.point.Point3D_F64;
import georegression.struct.se.Se3_F64;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Text;

/** Finds markers in a picture, and gives their corners and poses in OpenCV's conventions. */
public final class MarkerDetector {
    /** The corners are x and y in turn, clockwise from the marker's top left. The pose takes the marker's frame to the camera's. */
    public record Found(int id, List<Double> cornersPx, Vector3 tvecM, Vector3 rvecRad) {
        public Row toRow(long timeUs) {
            return Row.at(timeUs)
                    .set("marker_id", id)
                    .set("tvec_x_m", tvecM.x())
                    .set("tvec_y_m", tvecM.y())
                    .set("tvec_z_m", tvecM.z())
                    .set("rvec_x_rad", rvecRad.x())
                    .set("rvec_y_rad", rvecRad.y())
                    .set("rvec_z_rad", rvecRad.z())
                    .build();
        }
    }

    /** BoofCV puts a pixel's centre at a half, and OpenCV at a whole number. */
    private static final double CENTRE_PX = 0.5;

    private final SquareHamming_to_FiducialDetector<GrayU8> squares;
    private final double sideM;
    private final CameraPinholeBrown camera;

    public MarkerDetector(MarkerDictionary dictionary, double sideM, CameraPinholeBrown camera) {
        squares =
                FactoryFiducial.squareHamming(dictionary.patterns(), new ConfigFiducialHammingDetector(), GrayU8.class);
        this.sideM = sideM;
        this.camera = camera;
    }

    public List<Found> detect(Path frame) {
        BufferedImage picture;
        try (InputStream in = Files.newInputStream(frame)) {
            picture = ImageIO.read(in);
        } catch (IOException e) {
            throw InputException.cannot("read", frame, e);
        }
        if (picture == null) {
            throw new InputException(frame + " is not a PNG, JPEG or BMP picture");
        }
        if (camera.width > 0
                && camera.height > 0
                && (picture.getWidth() != camera.width || picture.getHeight() != camera.height)) {
            throw new InputException(Text.format(
                    "%s is %d x %d, but the calibration is for %d x %d",
                    frame, picture.getWidth(), picture.getHeight(), camera.width, camera.height));
        }
        squares.detect(toGrey(picture));
        return squares.getAlgorithm().getFound().toList().stream()
                .map(this::locate)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingInt(Found::id))
                .toList();
    }

    /** The stored levels, as OpenCV reads them. Java would take a grey picture's for linear light, and bend them. */
    private static GrayU8 toGrey(BufferedImage picture) {
        GrayU8 grey = new GrayU8(picture.getWidth(), picture.getHeight());
        boolean isGrey = picture.getColorModel().getColorSpace().getType() == java.awt.color.ColorSpace.TYPE_GRAY;
        int[] pixels = isGrey
                ? picture.getRaster().getSamples(0, 0, grey.width, grey.height, 0, (int[]) null)
                : picture.getRGB(0, 0, grey.width, grey.height, null, 0, grey.width);
        long white = (1L << picture.getSampleModel().getSampleSize(0)) - 1;
        for (int i = 0; i < pixels.length; i++) {
            // The weights of ITU-R BT.601.
            grey.data[i] = (byte)
                    (isGrey
                            ? (255L * pixels[i] + white / 2) / white
                            : (299 * (pixels[i] >> 16 & 255)
                                            + 587 * (pixels[i] >> 8 & 255)
                                            + 114 * (pixels[i] & 255)
                                            + 500)
                                    / 1000);
        }
        return grey;
    }

    private @Nullable Found locate(FoundFiducial square) {
        List<Double> cornersPx = new ArrayList<>();
        List<Point2D3D> points = new ArrayList<>();
        for (int corner = 0; corner < 4; corner++) {
            Point2D_F64 pixel = square.distortedPixels.get(corner);
            cornersPx.addAll(List.of(pixel.x - CENTRE_PX, pixel.y - CENTRE_PX));
            Point2D_F64 ray = new Point2D_F64();
            new LensDistortionBrown(camera)
                    .undistort_F64(true, false)
                    .compute(pixel.x - CENTRE_PX, pixel.y - CENTRE_PX, ray);
            points.add(new Point2D3D(
                    ray,
                    new Point3D_F64(
                            (corner == 1 || corner == 2 ? 1 : -1) * sideM / 2, (corner < 2 ? 1 : -1) * sideM / 2, 0)));
        }
        Se3_F64 rough = new Se3_F64();
        Se3_F64 pose = new Se3_F64();
        if (!FactoryMultiView.pnp_1(EnumPNP.IPPE, -1, 1).process(points, rough)
                || !FactoryMultiView.pnpRefine(1e-12, 100).fitModel(points, rough, pose)) {
            return null;
        }
        return new Found(
                (int) square.id,
                cornersPx,
                new Vector3(pose.T.x, pose.T.y, pose.T.z),
                Rotations.toVector(Matrix3.ofRows(pose.R.data)));
    }
}
