package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.FlatWriter;
import org.lodestream.records.Column;
import org.lodestream.records.InputException;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;
import org.lodestream.vision.Calibration;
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
    private static final Pattern TIME_NAME = Pattern.compile("(?:.*\\D)??(\\d+\\.\\d+|\\d{19})\\.\\w+");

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
                new MarkerDetector(pattern.dictionary(), pattern.sideM(), Calibration.read(calibrationFile));
        List<Path> frames = frames();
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
                long timeUs = fps != null || (frames.size() == 1 && namedTimeUs(frames.get(0)) == null)
                        ? Times.toMicros(startS + (fps == null ? 0 : i / fps))
                        : requireTime(frames.get(i));
                for (MarkerDetector.Found found : detector.detect(frames.get(i))) {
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

    private List<Path> frames() throws IOException {
        List<Path> frames = new ArrayList<>();
        for (Path input : inputs) {
            try (Stream<Path> files = Files.isDirectory(input)
                    ? Files.list(input).filter(each -> each.toString().matches("(?is).*\\.(png|jpe?g|bmp)"))
                    : Stream.of(input)) {
                files.forEach(frames::add);
            }
        }
        require(!frames.isEmpty(), "found no PNG, JPEG or BMP frame");
        // Shorter names first, so that frame9 comes before frame10.
        frames.sort(Comparator.comparing((Path frame) -> frame.toString().replaceAll("\\d+", "0"))
                .thenComparingInt(frame -> frame.toString().length())
                .thenComparing(Comparator.naturalOrder()));
        if (fps == null && frames.size() > 1) {
            frames.sort(Comparator.comparingLong(MarkersDetectCommand::requireTime));
        }
        return frames;
    }

    private static long requireTime(Path frame) {
        Long timeUs = namedTimeUs(frame);
        if (timeUs == null) {
            throw new InputException(frame + ": the name gives no time, as 12.040.png would; give --fps");
        }
        return timeUs;
    }

    private static @Nullable Long namedTimeUs(Path frame) {
        Matcher name = TIME_NAME.matcher(String.valueOf(frame.getFileName()));
        return !name.matches()
                ? null
                : Times.toMicros(
                        Double.parseDouble(name.group(1)) / (name.group(1).contains(".") ? 1 : 1e9));
    }
}
