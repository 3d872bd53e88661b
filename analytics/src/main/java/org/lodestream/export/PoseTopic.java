package org.lodestream.export;

import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;

/** Sends poses to a topic, as the job would. */
public record PoseTopic(TopicWriter writer, Site.Output output) implements PoseSink {
    @Override
    public void write(Pose pose) {
        writer.send(pose.robotId(), RecordCodec.encode(pose, WireSchema.POSE, output.format()));
    }

    @Override
    public void commit() {
        writer.flush();
    }

    @Override
    public void close() {
        writer.close();
    }
}
