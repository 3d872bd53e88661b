package org.lodestream.mqtt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.flat.FlatJson;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Pose;

/** Passes every pose on while the bridge keeps up. Once it is behind, only each robot's newest is sent. */
final class PoseRoute implements Outbound.Route {
    static final long BEHIND_MS = 3000;

    private final RobotTopic topic;
    private final @Nullable VdaVisualization vda;
    private final Map<String, Pose> newest = new HashMap<>();
    private final Map<String, Pose> held = new LinkedHashMap<>();
    private final List<Pose> fresh = new ArrayList<>();

    PoseRoute(RobotTopic topic, @Nullable VdaVisualization vda) {
        this.topic = topic;
        this.vda = vda;
    }

    @Override
    public void take(RawRecord raw) {
        Pose pose = RecordCodec.poseOrNull(raw);
        Pose last = pose == null ? null : newest.get(pose.robotId());
        // A job that restarts writes its last poses again. One that has forgotten a robot counts from 0, but later.
        if (pose != null
                && (last == null
                        || pose.sequence() > last.sequence()
                        || pose.sequence() == 0
                        || (pose.segment() >= last.segment() && pose.timeUs() > last.timeUs()))) {
            newest.put(pose.robotId(), pose);
            fresh.add(pose);
        }
    }

    @Override
    public List<Message> drain(boolean behind) {
        List<Pose> due = List.copyOf(fresh);
        if (behind || !held.isEmpty()) {
            fresh.forEach(pose -> held.put(pose.robotId(), pose));
            // While records keep coming, newer poses are still to be read.
            due = behind && !fresh.isEmpty() ? List.of() : List.copyOf(held.values());
            if (!due.isEmpty()) {
                held.clear();
            }
        }
        fresh.clear();
        List<Message> messages = new ArrayList<>();
        for (Pose pose : due) {
            messages.add(Message.state(topic.forRobot(pose.robotId()), FlatJson.write(pose)));
            if (vda != null) {
                messages.add(vda.message(pose));
            }
        }
        return messages;
    }
}
