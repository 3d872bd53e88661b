package org.lodestream.jobs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Joins the envelopes of each robot that come within a moment. A job that keeps up gains nothing, and one that lags fetches a
 * robot's state once for many records, which speeds it up just when that is needed. It holds nothing across a checkpoint.
 */
final class Bundler extends AbstractStreamOperator<Tuple2<String, byte[]>>
        implements OneInputStreamOperator<Tuple2<String, byte[]>, Tuple2<String, byte[]>>, BoundedOneInput {
    private static final long serialVersionUID = 1;
    private static final long MAX_WAIT_MS = 10;
    private static final int MAX_BYTES = 2 << 20;

    private transient Map<String, List<byte[]>> byRobot;
    private transient int heldBytes;

    /** Counts the bundles, so that the timer of one that has gone leaves the next alone. */
    private transient long flushes;

    @Override
    public void open() {
        byRobot = new LinkedHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<Tuple2<String, byte[]>> record) {
        if (byRobot.isEmpty()) {
            long bundle = flushes;
            var unused = getProcessingTimeService()
                    .registerTimer(getProcessingTimeService().getCurrentProcessingTime() + MAX_WAIT_MS, time -> {
                        if (flushes == bundle) {
                            flush();
                        }
                    });
        }
        byRobot.computeIfAbsent(record.getValue().f0, id -> new ArrayList<>(4)).add(record.getValue().f1);
        heldBytes += record.getValue().f1.length;
        if (heldBytes >= MAX_BYTES) {
            flush();
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) {
        flush();
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        flush();
        super.processWatermark(mark);
    }

    @Override
    public void endInput() {
        flush();
    }

    private void flush() {
        byRobot.forEach((robotId, envelopes) ->
                output.collect(new StreamRecord<>(Tuple2.of(robotId, Envelope.join(envelopes)))));
        byRobot.clear();
        heldBytes = 0;
        flushes++;
    }
}
