package org.lodestream.ros;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Which files make up one recording: a ROS 2 bag is a folder, and a recorder may split a recording into numbered files. */
public final class RosFiles {
    private static final String METADATA = "metadata.yaml";
    private static final int MAX_METADATA_CHARS = 3 << 20;
    private static final String PACKED = "\\.(zstd|zst|gz|bz2|lz4)$";
    /** ROS 1 may put each part's own date before its number. */
    private static final Pattern PART =
            Pattern.compile("(?s)(.*?)(?:\\d{4}(?:-\\d\\d){5})?_(\\d{1,9})\\.(mcap|db3|bag)(?:" + PACKED + ")?");

    private RosFiles() {}

    /** One name for each recording: the first part stands for the other parts that are among the names. */
    public static List<Path> recordings(List<Path> named) {
        return named.stream()
                .filter(file -> numbered(file, named).get(0).equals(file))
                .toList();
    }

    /** Whether the name stands for a ROS 2 bag's folder. */
    static boolean isFolder(Path file) {
        return Files.isDirectory(file) || METADATA.equals(String.valueOf(file.getFileName()));
    }

    /** The files that a name stands for, in order. A part that a folder's metadata lists and the folder lacks is noted. */
    public static List<Path> parts(Path file, List<Path> named, Consumer<String> notes) {
        if (!isFolder(file)) {
            return numbered(file, named);
        }
        Path folder = Files.isDirectory(file) ? file : file.toAbsolutePath().resolveSibling("");
        // Playing a packed bag leaves an unpacked twin beside each part.
        Map<String, Path> found = new HashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.sorted()
                    .filter(each -> unpackedName(each.toString()).matches("(?s).*\\.(mcap|db3)"))
                    .forEach(each -> found.putIfAbsent(unpackedName(each.toString()), each));
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
        List<String> listed = listed(folder.resolve(METADATA), notes);
        if (listed.stream().anyMatch(found::containsKey)) {
            listed.stream()
                    .filter(name -> !found.containsKey(name))
                    .forEach(name -> notes.accept(METADATA + " lists " + Text.quote(name) + ", which is missing"));
            return listed.stream()
                    .map(found::get)
                    .filter(Objects::nonNull)
                    .distinct()
                    .toList();
        }
        return found.isEmpty()
                ? List.of(file)
                : found.values().stream()
                        .sorted(Comparator.comparingInt(RosFiles::number).thenComparing(Path::toString))
                        .toList();
    }

    private static List<String> listed(Path metadata, Consumer<String> notes) {
        try {
            if (Files.isRegularFile(metadata)
                    && new Load(LoadSettings.builder().build())
                                    .loadFromString(TextInput.readAll(metadata, MAX_METADATA_CHARS, "a bag's metadata"))
                            instanceof Map<?, ?> root
                    && root.get("rosbag2_bagfile_information") instanceof Map<?, ?> bag
                    && bag.get("relative_file_paths") instanceof List<?> names) {
                return names.stream()
                        .filter(String.class::isInstance)
                        .map(name -> unpackedName((String) name))
                        .toList();
            }
        } catch (InputException | YamlEngineException | IllegalArgumentException | StackOverflowError e) {
            notes.accept(METADATA + " cannot be read, so every recording in the folder is");
        }
        return List.of();
    }

    private static String unpackedName(String path) {
        return Names.last(path.replace('\\', '/')).replaceFirst(PACKED, "");
    }

    /** The parts among the names that follow each other with this one. Two drives that are numbered alike are not parts, unless they count from 0. */
    private static List<Path> numbered(Path file, List<Path> named) {
        List<Path> parts = named.stream()
                .filter(other -> !stem(file).isEmpty() && stem(other).equals(stem(file)))
                .distinct()
                .sorted(Comparator.comparingInt(RosFiles::number))
                .toList();
        boolean split =
                parts.contains(file) && IntStream.range(0, parts.size()).allMatch(i -> number(parts.get(i)) == i);
        return split ? parts : List.of(file);
    }

    private static String stem(Path file) {
        Matcher part = PART.matcher(file.toString());
        return part.matches() ? part.group(1) + "." + part.group(3) : "";
    }

    private static int number(Path file) {
        Matcher part = PART.matcher(file.toString());
        return part.matches() ? Integer.parseInt(part.group(2)) : -1;
    }
}
