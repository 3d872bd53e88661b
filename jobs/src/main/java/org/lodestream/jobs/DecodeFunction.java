package org.lodestream.jobs;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.pipeline.Stages;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.site.Site;

/** Decodes in an operator, because a deserializer that throws would restart the job on the same record for ever. */
final class DecodeFunction extends ProcessFunction<RawRecord, Batch> {
    private static final long serialVersionUID = 1;

    private final Site site;
    private transient SideOutputs outputs;

    DecodeFunction(Site site) {
        this.site = site;
    }

    @Override
    public void open(OpenContext context) {
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
    }

    @Override
    public void processElement(RawRecord raw, Context context, Collector<Batch> batches) {
        Listener out = outputs.to(context::output);
        RecordCodec.decode(raw, new Decoded() {
            @Override
            public void batch(Batch batch) {
                if (Stages.profileOrReject(site, batch, this::rejection) != null) {
                    batches.collect(batch);
                }
            }

            @Override
            public void rejection(Rejection rejection) {
                out.outcome("records", Outcome.INVALID);
                out.rejection(rejection);
            }
        });
    }
}
