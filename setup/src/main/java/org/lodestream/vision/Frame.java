package org.lodestream.vision;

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
import org.lodestream.records.InputException;
import org.lodestream.records.Times;

/** A camera's picture, and when it was taken. */
public record Frame(Path file, long timeUs) {
    private static final Pattern TIME_NAME = Pattern.compile("(?:.*\\D)??(\\d+\\.\\d+|\\d{19})\\.\\w+");

    /** The pictures among the files and in the folders, in order. With no rate, each one's name gives its time. */
    public static List<Frame> list(List<Path> inputs, @Nullable Double fps, double startS) throws IOException {
        List<Path> files = files(inputs, fps);
        return IntStream.range(0, files.size())
                .mapToObj(i -> new Frame(
                        files.get(i),
                        fps != null || (files.size() == 1 && namedTimeUs(files.get(0)) == null)
                                ? Times.toMicros(startS + (fps == null ? 0 : i / fps))
                                : requireTime(files.get(i))))
                .toList();
    }

    private static List<Path> files(List<Path> inputs, @Nullable Double fps) throws IOException {
        List<Path> frames = new ArrayList<>();
        for (Path input : inputs) {
            try (Stream<Path> files = Files.isDirectory(input)
                    ? Files.list(input).filter(each -> each.toString().matches("(?is).*\\.(png|jpe?g|bmp)"))
                    : Stream.of(input)) {
                files.forEach(frames::add);
            }
        }
        InputException.require(!frames.isEmpty(), "found no PNG, JPEG or BMP frame");
        // Shorter names first, so that frame9 comes before frame10.
        frames.sort(Comparator.comparing((Path frame) -> frame.toString().replaceAll("\\d+", "0"))
                .thenComparingInt(frame -> frame.toString().length())
                .thenComparing(Comparator.naturalOrder()));
        if (fps == null && frames.size() > 1) {
            frames.sort(Comparator.comparingLong(Frame::requireTime));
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
