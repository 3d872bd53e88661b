package org.lodestream.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.OutputFile;
import org.lodestream.jobs.KafkaJob;

/**
 * The checkpoints and savepoints of one job. They are filed under the id of the readings topic, and those of an earlier
 * topic of the same name on the same cluster count too, so that robots keep their places when it is made anew.
 */
final class Snapshots {
    private static final String SOURCE = "source.txt";
    private static final String CHECKSUMS = "checksums";
    private static final String DAMAGED = "damaged";
    private static final String REWOUND = "rewound.txt";

    /** A job that went back has long since passed the poses that it had written before. */
    private static final Duration REWOUND_FOR = Duration.ofDays(1);

    private final Path root;
    private final Path folder;
    private final String source;

    /** The source names the cluster and the topic. */
    Snapshots(Path root, String topicId, String source) throws IOException {
        this.root = root.toAbsolutePath();
        this.source = source;
        folder = Files.createDirectories(this.root.resolve(topicId));
        Files.createDirectories(folder.resolve(CHECKSUMS));
        Files.writeString(folder.resolve(SOURCE), source);
    }

    /** Where new ones go. */
    Path folder() {
        return folder;
    }

    /** The newest sound one, if there is any at all. Damaged ones are named and set aside, and all but a few old ones deleted. */
    @Nullable
    Snapshot choose(Consumer<String> notes) throws IOException {
        List<Snapshot> all = new ArrayList<>(list());
        while (!all.isEmpty()) {
            Snapshot newest = all.get(0);
            String damage = newest.damage(checksums(newest));
            if (damage == null) {
                prune(all);
                return newest;
            }
            setAside(all.remove(0), damage, notes);
        }
        if (Files.exists(folder.resolve(REWOUND))) {
            throw new IOException(
                    "every checkpoint in " + root
                            + " is damaged; put a copy back, or delete that folder to start afresh from the oldest reading, which writes every pose again");
        }
        return null;
    }

    @Nullable
    Snapshot newest() throws IOException {
        return list().stream().findFirst().orElse(null);
    }

    synchronized void setAside(Snapshot snapshot, String damage, Consumer<String> notes) throws IOException {
        notes.accept("The checkpoint " + snapshot.folder() + " is damaged: " + damage + ". Trying the one before");
        Path mark = folder.resolve(REWOUND);
        Files.writeString(mark, "");
        Path aside = Files.createDirectories(folder.resolve(DAMAGED)).resolve(snapshot.name());
        Folders.delete(aside);
        Files.move(snapshot.folder(), aside);
        Files.deleteIfExists(checksums(snapshot));
    }

    /** Whether a snapshot has been set aside since the job last started. */
    boolean justRewound() throws IOException {
        return Files.exists(folder.resolve(REWOUND)) && Files.size(folder.resolve(REWOUND)) == 0;
    }

    /** Notes from when the poses topic may be ahead of the snapshot, in case the job stops again before it has caught up. */
    void noteAheadSince(long timeMs) throws IOException {
        Files.writeString(folder.resolve(REWOUND), timeMs + " " + System.currentTimeMillis());
    }

    /** That time, if it still matters to a job that resumes from the snapshot. */
    OptionalLong aheadSinceMs(Snapshot resumed) throws IOException {
        Path mark = folder.resolve(REWOUND);
        Matcher times =
                Pattern.compile("(\\d{1,18}) (\\d{1,18})").matcher(Files.exists(mark) ? Files.readString(mark) : "");
        if (times.matches() && resumed.writtenMs() - Long.parseLong(times.group(2)) < REWOUND_FOR.toMillis()) {
            return OptionalLong.of(Long.parseLong(times.group(1)));
        }
        Files.deleteIfExists(mark);
        return OptionalLong.empty();
    }

    /** Notes the checksums of new snapshots, and forgets those of deleted ones. */
    synchronized void seal() throws IOException {
        Set<Path> wanted = new HashSet<>();
        for (Snapshot snapshot : list()) {
            Path file = checksums(snapshot);
            wanted.add(file);
            if (!Files.exists(file) && snapshot.damage(file) == null) {
                String text = snapshot.checksums();
                OutputFile.write(file, List.of(), out -> out.write(text.getBytes(UTF_8)));
            }
        }
        for (Path file : children(folder.resolve(CHECKSUMS))) {
            if (!wanted.contains(file)) {
                Files.deleteIfExists(file);
            }
        }
    }

    private Path checksums(Snapshot snapshot) {
        return root.resolve(root.relativize(snapshot.folder()).getName(0))
                .resolve(CHECKSUMS)
                .resolve(snapshot.name());
    }

    /** Newest first. A folder with no metadata is a checkpoint that was never finished, unless it has checksums. */
    private List<Snapshot> list() throws IOException {
        List<Path> candidates = new ArrayList<>();
        for (Path topic : children(root)) {
            if (Files.exists(topic.resolve(SOURCE))
                    && Files.readString(topic.resolve(SOURCE)).equals(source)) {
                for (Path run : runs(topic)) {
                    candidates.add(run);
                    candidates.addAll(children(run));
                }
            }
        }
        return candidates.stream()
                .filter(Files::isDirectory)
                .map(Snapshot::of)
                .filter(each -> Files.exists(each.folder().resolve(Snapshot.METADATA)) || Files.exists(checksums(each)))
                .sorted(Comparator.comparingLong(Snapshot::writtenMs).reversed())
                .toList();
    }

    private void prune(List<Snapshot> newestFirst) throws IOException {
        List<Snapshot> kept = newestFirst.subList(0, Math.min(newestFirst.size(), KafkaJob.CHECKPOINTS_KEPT));
        for (Snapshot old : newestFirst.subList(kept.size(), newestFirst.size())) {
            Folders.delete(old.folder());
            Files.deleteIfExists(checksums(old));
        }
        for (Path run : runs(folder)) {
            if (kept.stream().noneMatch(snapshot -> snapshot.folder().startsWith(run))) {
                Folders.delete(run);
            }
        }
    }

    private static List<Path> runs(Path topic) throws IOException {
        return children(topic).stream()
                .filter(each -> Files.isDirectory(each) && !each.endsWith(CHECKSUMS) && !each.endsWith(DAMAGED))
                .toList();
    }

    private static List<Path> children(Path parent) throws IOException {
        if (!Files.isDirectory(parent)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(parent)) {
            return files.toList();
        }
    }
}
