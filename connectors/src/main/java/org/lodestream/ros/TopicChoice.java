package org.lodestream.ros;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.records.Text;

/** Gives each topic its use when its first message comes. Two IMUs are not one, so each kind of message has one topic. */
final class TopicChoice {
    enum Use {
        READINGS,
        TRAJECTORY,
        TRANSFORMS,
        NONE
    }

    private final RosSettings settings;
    private final Pattern allowed;
    private final Purpose purpose;
    private final Map<Container.Channel, Use> uses = new HashMap<>();
    private final Map<Kind, String> taken = new EnumMap<>(Kind.class);
    private final Set<String> notes = new LinkedHashSet<>();

    TopicChoice(RosSettings settings, Purpose purpose) {
        this.settings = settings;
        this.purpose = purpose;
        allowed = Text.globs(settings.topics().stream().map(TopicChoice::plain).toList());
    }

    Use of(Container.Channel channel) {
        return uses.size() < Container.MAX_TOPICS
                ? uses.computeIfAbsent(channel, this::choose)
                : uses.getOrDefault(channel, Use.NONE);
    }

    List<String> notes() {
        return notes.stream().limit(10).toList();
    }

    private Use choose(Container.Channel channel) {
        String topic = plain(channel.topic());
        Kind kind = Kind.of(channel.type());
        if (!Set.of("ros1", "cdr").contains(channel.encoding())) {
            notes.add("messages encoded as " + Text.quote(channel.encoding())
                    + " are left out; only ROS's own encodings are read");
            return Use.NONE;
        }
        if (kind == null) {
            return Set.of("tf2_msgs/TFMessage", "tf/tfMessage").contains(channel.type()) ? Use.TRANSFORMS : Use.NONE;
        }
        String trajectory = settings.trajectory();
        if (trajectory != null && plain(trajectory).equals(topic) && (kind == Kind.POSE || kind == Kind.ODOMETRY)) {
            return purpose == Purpose.READINGS ? Use.NONE : Use.TRAJECTORY;
        }
        boolean named = settings.topics().stream().map(TopicChoice::plain).anyMatch(topic::equals);
        if (!allowed.matcher(topic).matches() || (kind == Kind.POSE && !named && Kind.isGoal(topic))) {
            return Use.NONE;
        }
        boolean start = kind == Kind.POSE && topic.endsWith("initialpose");
        if (purpose == Purpose.POSES) {
            return trajectory == null && kind == Kind.POSE && !start && takes(kind, topic) ? Use.TRAJECTORY : Use.NONE;
        }
        // An IMU may send its gyro and its accelerometer apart, so topics that are named in full are all read.
        return start || takes(kind, topic) || named ? Use.READINGS : Use.NONE;
    }

    private boolean takes(Kind kind, String topic) {
        String first = taken.computeIfAbsent(kind, key -> topic);
        if (!first.equals(topic)
                && settings.topics().stream().map(TopicChoice::plain).noneMatch(topic::equals)) {
            notes.add(
                    "/" + topic + " is left out, since /" + first + " came first; ros.topics in the site file chooses");
        }
        return first.equals(topic);
    }

    private static String plain(String topic) {
        return topic.startsWith("/") ? topic.substring(1) : topic;
    }
}
