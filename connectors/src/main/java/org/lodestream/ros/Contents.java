package org.lodestream.ros;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;

/** All that a first pass over a recording finds. It does not depend on the site file. */
final class Contents {
    private static final int MAX_LINKS = 4096;

    record Link(String topic, String parent, String child) {}

    private final Map<String, Topic> topics = new TreeMap<>();
    private final Map<Link, Topic> links = new LinkedHashMap<>();

    /** What is wrong with the files is left for the pass that reads them to say. */
    static Contents of(Messages.Opener recording) throws IOException {
        Contents contents = new Contents();
        try (Messages messages = recording.open(contents::count)) {
            for (Messages.Raw raw = messages.next(); raw != null; raw = messages.next()) {
                contents.add(raw);
            }
            messages.channels().forEach(contents::topic);
        }
        return contents;
    }

    private boolean count(Container.Channel channel) {
        Topic topic = topic(channel);
        if (topic == null) {
            return false;
        }
        topic.messages++;
        return topic.kind() != null && topic.channel.type().equals(channel.type());
    }

    private @Nullable Topic topic(Container.Channel channel) {
        return topics.size() < Container.MAX_TOPICS
                ? topics.computeIfAbsent(channel.topic(), name -> new Topic(channel))
                : topics.get(channel.topic());
    }

    private void add(Messages.Raw raw) {
        List<Message.Stamped> messages;
        try {
            messages = Decoder.decode(raw.channel(), raw.fields());
        } catch (InputException rejectedWhenRead) {
            return;
        }
        Topic topic = requireNonNull(topics.get(raw.channel().topic()));
        for (Message.Stamped stamped : messages) {
            if (topic.kind() != Kind.TRANSFORMS) {
                topic.add(raw.recordedNs(), stamped);
                continue;
            }
            Link link = linkOf(raw.channel(), stamped);
            if (links.size() < MAX_LINKS || links.containsKey(link)) {
                links.computeIfAbsent(link, key -> new Topic(raw.channel())).add(raw.recordedNs(), stamped);
            }
        }
    }

    /** For a message of transforms. */
    static Link linkOf(Container.Channel channel, Message.Stamped stamped) {
        return new Link(channel.topic(), stamped.header().frame(), ((Message.Odometry) stamped.message()).child());
    }

    List<Topic> topics() {
        return List.copyOf(topics.values());
    }

    List<Topic> links() {
        return List.copyOf(links.values());
    }
}
