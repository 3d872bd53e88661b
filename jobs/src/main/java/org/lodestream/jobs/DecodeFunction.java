package org.lodestream.jobs;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.lodestream.avro.AvroReadings;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;

/** Finds each record's robots. It is an operator, because a deserializer that throws would restart the job on the same record for ever. */
final class DecodeFunction extends ProcessFunction<RawRecord, Envelope> {
    private static final long serialVersionUID = 1;

    private transient SideOutputs outputs;

    @Override
    public void open(OpenContext context) {
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
    }

    @Override
    public void processElement(RawRecord raw, Context context, Collector<Envelope> envelopes) {
        String robotId = RecordCodec.avroRobotId(raw.value());
        if (robotId != null) {
            envelopes.collect(Envelope.of(robotId, raw, raw.value(), null));
            return;
        }
        RecordCodec.decode(
                raw,
                outputs.decoded(
                        context::output,
                        batch -> envelopes.collect(Envelope.of(
                                batch.robotId(),
                                raw,
                                batch.origin().sizeBytes() == 0 ? null : raw.value(),
                                AvroReadings.encode(batch.robotId(), batch.rows())))));
    }
}
