package org.lodestream.jobs;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.SendOrder;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Pose;

/**
 * The last pose of each robot that the topic already holds. A job that goes back past a damaged checkpoint makes poses
 * again that it had committed, and leaves these out.
 */
public record WrittenPoses(Map<String, Last> byRobot) implements Serializable {
    public static final WrittenPoses NONE = new WrittenPoses(Map.of());

    public record Last(long sequence, int segment, long timeUs) implements Serializable {}

    /** From the records that were sent since the given time. */
    public static WrittenPoses read(Cluster cluster, String topic, long sinceMs) {
        Map<String, Last> byRobot = new HashMap<>();
        try (TopicReader reader = new TopicReader(cluster, topic)) {
            reader.skipTo(sinceMs);
            for (SendOrder records = new SendOrder(reader); !records.atEnd(); ) {
                records.poll(raw -> {
                    Pose pose = RecordCodec.poseOrNull(raw);
                    if (pose != null) {
                        byRobot.put(pose.robotId(), new Last(pose.sequence(), pose.segment(), pose.timeUs()));
                    }
                });
            }
        }
        return new WrittenPoses(byRobot);
    }

    /** The time counts too, since a robot whose state has expired numbers its poses from 0 again. */
    boolean lacks(Pose pose) {
        Last last = byRobot.get(pose.robotId());
        return last == null
                || pose.sequence() > last.sequence
                || (pose.segment() >= last.segment && pose.timeUs() > last.timeUs);
    }
}
