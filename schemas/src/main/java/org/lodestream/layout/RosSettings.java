package org.lodestream.layout;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to take from a ROS recording.
 *
 * @param topics patterns; of the topics that they match, the first of each kind of message is read
 * @param trajectory the topic that gives a survey's poses or the truth, and so never a pose fix
 */
public record RosSettings(List<String> topics, @Nullable String trajectory, Clock clock, String baseFrame)
        implements Serializable {
    public static final RosSettings DEFAULT = new RosSettings(List.of("*"), null, Clock.HEADER, "base_link");

    public enum Clock {
        /** The stamp that the sensor's driver gave. */
        HEADER,
        /** The time at which the recorder received the message. */
        RECORDED
    }
}
