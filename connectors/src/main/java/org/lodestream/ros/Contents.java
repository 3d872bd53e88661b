package org.lodestream.ros;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a recording has shown of itself so far: its topics, and the transforms that never changed. */
public final class Contents {
    private static final int MAX_FRAMES = 4096;

    /** The frame is that of its last message that was read. */
    public record Topic(String name, String type, long messages, boolean read, String frame) {}

    /** From a child frame to its parent: x, y and z in metres, and then a quaternion as x, y, z and w. */
    public record Transform(String parent, List<Double> values) {}

    private final Map<String, Topic> topics = new TreeMap<>();
    private final Map<String, Transform> byChild = new HashMap<>();
    private final Set<String> moving = new HashSet<>();

    Contents() {}

    public List<Topic> topics() {
        return List.copyOf(topics.values());
    }

    /** Null if the frame has no parent, or moves against it. */
    public @Nullable Transform fixedToParent(String frame) {
        return moving.contains(frame) ? null : byChild.get(frame);
    }

    void count(Container.Channel channel, boolean read) {
        if (topics.size() < Container.MAX_TOPICS) {
            topics.merge(
                    channel.topic(),
                    new Topic(channel.topic(), channel.type(), 1, read, ""),
                    (old, one) -> new Topic(old.name, old.type, old.messages + 1, old.read, old.frame));
        }
    }

    void noteFrame(String topic, String frame) {
        topics.computeIfPresent(topic, (name, old) -> new Topic(name, old.type, old.messages, old.read, frame));
    }

    /** Older robots repeat their fixed transforms on /tf, so that topic is read too. */
    void addTransforms(Fields in, boolean declaredStatic) {
        for (int left = in.int32(); left > 0; left--) {
            String parent = in.header().frame();
            String child = in.frame();
            Transform transform =
                    new Transform(parent, Arrays.stream(in.doubles(7)).boxed().toList());
            Transform before = byChild.size() < MAX_FRAMES ? byChild.put(child, transform) : null;
            if (before != null && !declaredStatic && !before.equals(transform)) {
                moving.add(child);
            }
        }
    }
}
