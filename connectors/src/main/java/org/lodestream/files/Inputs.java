package org.lodestream.files;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.ros.RosFiles;
import org.lodestream.ros.RosRecording;

/** The files that one command names. The parts of a split recording are found among them, and each recording is surveyed once. */
public final class Inputs {
    public static final Inputs NONE = new Inputs(List.of(), false);

    private final List<Path> named;
    private final boolean joinsParts;
    private final Map<Path, RosRecording> surveyed = new HashMap<>();

    public Inputs(List<Path> named, boolean joinsParts) {
        this.named = named;
        this.joinsParts = joinsParts;
    }

    List<Path> parts(Path file, Consumer<String> notes) {
        return RosFiles.parts(file, joinsParts ? named : List.of(), notes);
    }

    @Nullable
    RosRecording surveyed(Path file) {
        return surveyed.get(file);
    }

    RosRecording keep(Path file, RosRecording recording) {
        if (named.contains(file)) {
            surveyed.put(file, recording);
        }
        return recording;
    }

    /** The names that stand for the same log as this one. */
    public List<Path> namesOf(Path file) {
        List<Path> parts = parts(file, note -> {});
        return parts.contains(file) ? parts : List.of(file);
    }
}
