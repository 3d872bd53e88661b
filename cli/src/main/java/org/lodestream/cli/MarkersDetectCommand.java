package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.FlatWriter;
import org.lodestream.records.Column;
import org.lodestream.records.Sensor;
import org.lodestream.vision.CameraCalibration;
import org.lodestream.vision.Frame;
import org.lodestream.vision.MarkerDetector;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "detect",
        description = "Finds markers in camera frames, and writes them as a log of sightings.",
        footer =
                "  lodestream markers detect --calibration camera.yaml --side 0.15 --fps 30 frames/ --out sightings.csv")
final class MarkersDetectCommand extends Action {

    @Mixin
    private PatternOptions pattern;

    @Parameters(paramLabel = "FRAME", arity = "1..*", description = "PNG, JPEG or BMP files, or folders of them.")
    private List<Path> inputs = new ArrayList<>();

    @Option(
            names = "--calibration",
            required = true,
            paramLabel = "FILE",
            description = "The camera's calibration, as OpenCV or ROS saves it.")
    private Path calibrationFile;

    @Option(
            names = "--fps",
            paramLabel = "N",
            description =
                    "Frames a second. Without it, each file's name gives its time, in seconds with a point or in nanoseconds.")
    private @Nullable Double fps;

    @Option(names = "--start", paramLabel = "S", description = "The time of the first frame, with --fps (default: 0).")
    private double startS;

    @Option(
            names = "--corners",
            description = "Also writes each marker's corners in pixels, clockwise from its top left.")
    private boolean corners;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "A .csv or .jsonl file, or - for CSV on standard output.")
    private Path file;

    @Override
    void run() throws IOException {
        require(fps == null || fps > 0, "--fps must be above 0");
        MarkerDetector detector =
                new MarkerDetector(pattern.dictionary(), pattern.sideM(), CameraCalibration.read(calibrationFile));
        List<Frame> frames = Frame.list(inputs, fps, startS);
        List<String> columns = Stream.of(
                        Stream.of("time_s"),
                        Sensor.MARKER.columns().stream().map(Column::name),
                        IntStream.range(0, corners ? 8 : 0).mapToObj(MarkersDetectCommand::cornerColumn))
                .flatMap(names -> names)
                .toList();
        int sightings = 0;
        try (FlatWriter writer = new FlatWriter(file, columns, inputs(), out())) {
            for (int i = 0; i < frames.size(); i++) {
                progress().show("Detecting", i / (double) frames.size());
                long timeUs = frames.get(i).timeUs();
                for (MarkerDetector.Found found : detector.detect(frames.get(i).file())) {
                    writer.write(out -> {
                        found.toRow(timeUs).fields(out);
                        for (int k = 0; corners && k < 8; k++) {
                            out.put(cornerColumn(k), found.cornersPx().get(k));
                        }
                    });
                    sightings++;
                }
            }
            writer.commit();
        }
        note(sightings + " sightings in " + frames.size() + " frames"
                + (sightings == 0 ? "; is --dictionary right?" : ""));
    }

    private static String cornerColumn(int index) {
        return "corner_" + (index / 2 + 1) + (index % 2 == 0 ? "_x_px" : "_y_px");
    }
}
