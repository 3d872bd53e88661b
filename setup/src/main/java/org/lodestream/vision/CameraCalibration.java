package org.lodestream.vision;

import boofcv.struct.calib.CameraPinholeBrown;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;

/**
 * Reads a camera's calibration as OpenCV (YAML, XML or JSON) or ROS saves it. OpenCV's YAML is not valid YAML, and all four are a name followed by numbers, so one scan serves them.
 */
public final class CameraCalibration {
    private static final int MAX_CHARS = 1 << 20;

    /** As a model's name, or as a flag that is set. */
    private static final Pattern FISHEYE = Pattern.compile(
            "(?i)(?:model|type)\"?\\s*[:>]\\s*[\"']?\\w*(?:equidistant|fisheye|kannala)|(?<!/)fisheye(?:_model)?\"?\\s*[:>]\\s*\"?(?:[1-9]|true)");

    private CameraCalibration() {}

    /** The width and height are zero if the file states none. */
    public static CameraPinholeBrown read(Path file) {
        String text = TextInput.readAll(file, MAX_CHARS, "a calibration")
                .replaceAll("(?s)<!--.*?-->", "")
                .replaceAll("(?m)#.*$", "");
        double[] k = numbers(file, text, "camera_?matrix|k");
        if (k.length != 9 || !(k[0] > 0 && k[4] > 0) || k[8] != 1) {
            throw new InputException(file
                    + " has no camera_matrix (or K) of nine numbers; give a calibration as OpenCV or ROS saves it");
        }
        double[] stated = numbers(file, text, "distortion_coefficients|dist_?coeffs?|d");
        if (FISHEYE.matcher(text).find() || Arrays.stream(stated).skip(5).anyMatch(value -> value != 0)) {
            throw new InputException(
                    file
                            + ": only the five-term lens model (plumb_bob) is read; rectify the frames, and give their calibration");
        }
        if (stated.length == 0) {
            throw new InputException(file + " has no distortion_coefficients (or D); give zeros for rectified frames");
        }
        double[] d = Arrays.copyOf(stated, 5);
        return new CameraPinholeBrown(k[0], k[4], k[1], k[2], k[5], size(text, "width"), size(text, "height"))
                .fsetRadial(d[0], d[1], d[4])
                .fsetTangential(d[2], d[3]);
    }

    private static int size(String text, String name) {
        Matcher found = Pattern.compile("(?i)\\b(?:image_)?" + name + "\"?\\s*[:>]\\s*\"?([1-9]\\d{0,5})")
                .matcher(text);
        return found.find() ? Integer.parseInt(found.group(1)) : 0;
    }

    /** The numbers in the brackets, the data element or the dashed list that follows the name. */
    private static double[] numbers(Path file, String text, String names) {
        Matcher found = Pattern.compile(
                        "(?is)\\b(?:" + names
                                + ")(?:\"?\\s*:|(?: [^<>]*)?>).*?(?:\\[([^\\]]*)\\]|<data>([^<]*)<|((?:\\n\\s*- [^\\n]*){4,14}))")
                .matcher(text);
        if (!found.find()) {
            return new double[0];
        }
        String list = Stream.of(found.group(1), found.group(2), found.group(3))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        return Pattern.compile("[,\\s]+")
                .splitAsStream(list.replaceAll("\\n\\s*- ", " ").strip())
                .filter(word -> !word.isEmpty())
                .mapToDouble(word -> {
                    if (!Cells.isNumber(word)) {
                        throw new InputException(file + ": " + Text.quote(word) + " is not a number");
                    }
                    return Double.parseDouble(word);
                })
                .toArray();
    }
}
