package org.lodestream.speed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.site.Site;

/** The least that a keyed job can do: it counts each key's records in state, and writes 64 bytes for each. */
final class LimitJob extends KeyedProcessFunction<String, RawRecord, String> {
    private static final long serialVersionUID = 1;
    private static final int RECORD_BYTES = 64;

    private transient ValueState<Long> count;

    /** With the source, the sink and the settings of the real job. */
    static void addTo(StreamExecutionEnvironment flink, Site site, Cluster kafka) {
        flink.getConfig().enableObjectReuse();
        KafkaJob.sink(
                "counts",
                KafkaJob.readings(flink, site, kafka, KafkaJob.Until.PRESENT_END)
                        .keyBy(raw -> new String(requireNonNull(raw.key()), UTF_8), Types.STRING)
                        .process(new LimitJob()),
                site,
                kafka,
                site.topics().poses(),
                key -> key,
                key -> Arrays.copyOf(key.getBytes(UTF_8), RECORD_BYTES));
    }

    @Override
    public void open(OpenContext context) {
        count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.LONG));
    }

    @Override
    public void processElement(RawRecord raw, Context context, Collector<String> out) throws IOException {
        Long before = count.value();
        count.update(before == null ? 1 : before + 1);
        out.collect(context.getCurrentKey());
    }
}
