package org.lodestream.ros;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The files of a recording, merged by the time of recording. A file is opened only when its turn comes, so parts that follow each other
 * are open one at a time. One of several that cannot be read costs only its own messages.
 */
final class MergedParts implements Messages {
    interface Opener {
        Messages open(Path part) throws IOException;
    }

    private record Head(Path part, Raw next) {}

    private final boolean several;
    private final boolean surveying;
    private final Opener opener;
    private final Map<Path, Long> startsNs;
    private final Deque<Path> unopened;
    private final Map<Path, Messages> open = new HashMap<>();
    private final PriorityQueue<Head> heads = new PriorityQueue<>(
            Comparator.comparingLong((Head head) -> head.next.recordedNs()).thenComparing(Head::part));
    private final Set<Container.Channel> channels = new LinkedHashSet<>();
    private final List<String> notes;

    /** A survey reads the parts one after the other, and fills in when each starts. */
    MergedParts(List<Path> parts, Map<Path, Long> startsNs, boolean surveying, Opener opener, List<String> notes) {
        this.startsNs = startsNs;
        this.surveying = surveying;
        this.opener = opener;
        this.notes = new ArrayList<>(notes);
        several = parts.size() > 1;
        unopened = parts.stream()
                .sorted(Comparator.comparingLong(this::startNs))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    private long startNs(Path part) {
        return startsNs.getOrDefault(part, 0L);
    }

    @Override
    public @Nullable Raw next() throws IOException {
        while (!unopened.isEmpty()
                && (heads.isEmpty()
                        || (!surveying
                                && startNs(unopened.element())
                                        <= heads.element().next.recordedNs()))) {
            advance(unopened.remove());
        }
        Head head = heads.poll();
        if (head == null) {
            return null;
        }
        if (surveying) {
            startsNs.putIfAbsent(head.part, head.next.recordedNs());
        }
        advance(head.part);
        return head.next;
    }

    private void advance(Path part) throws IOException {
        try {
            if (!open.containsKey(part)) {
                open.put(part, opener.open(part));
            }
            Messages messages = requireNonNull(open.get(part));
            Raw next = messages.next();
            if (next != null) {
                heads.add(new Head(part, next));
                return;
            }
        } catch (IOException e) {
            if (!several) {
                throw e;
            }
            note(part, "the rest is left out, as " + e.getMessage());
        }
        finish(part);
    }

    private void finish(Path part) throws IOException {
        Messages done = open.remove(part);
        if (done != null) {
            done.notes().forEach(note -> note(part, note));
            done.channels().stream()
                    .filter(channel -> channels.size() < Container.MAX_TOPICS)
                    .forEach(channels::add);
            done.close();
        }
    }

    private void note(Path part, String note) {
        notes.add(several ? "in " + part.getFileName() + ", " + note : note);
    }

    @Override
    public Collection<Container.Channel> channels() {
        return channels;
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public void close() throws IOException {
        for (Path part : List.copyOf(open.keySet())) {
            finish(part);
        }
    }
}
