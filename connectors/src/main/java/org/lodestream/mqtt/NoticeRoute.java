package org.lodestream.mqtt;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.FlatJson;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;

/** Passes every event, or every rejection, on to its robot as JSON. */
final class NoticeRoute implements Outbound.Route {
    private final RobotTopic topic;
    private final WireSchema schema;
    private final List<Message> due = new ArrayList<>();

    NoticeRoute(RobotTopic topic, WireSchema schema) {
        this.topic = topic;
        this.schema = schema;
    }

    @Override
    public void take(RawRecord raw) {
        byte[] value = Objects.requireNonNullElse(raw.value(), new byte[0]);
        try {
            String robotId = RecordCodec.decode(value, schema).robotId(null);
            due.add(Message.notice(
                    topic.forRobot(robotId), WireSchema.isAvro(value) ? FlatJson.write(schema.decode(value)) : value));
        } catch (RuntimeException forNoRobot) {
            // It is not ours, or it is the rejection of a record that named no robot.
        }
    }

    @Override
    public List<Message> drain(boolean behind) {
        List<Message> messages = List.copyOf(due);
        due.clear();
        return messages;
    }
}
