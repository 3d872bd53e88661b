package org.lodestream.jobs;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Joins the envelopes of each robot while the job lags. It then fetches a
 * robot's state once for many records, which speeds it up just when that is needed. A fresh record goes on at once. It holds nothing across a checkpoint.
 */
final class Bundler extends AbstractStreamOperator<Envelope>
        implements OneInputStreamOperator<Envelope, Envelope>, BoundedOneInput {
    private static final long serialVersionUID = 1;
    private static final long MAX_WAIT_MS = 200;

    /** A record that has been in the topic for longer shows that the job lags. It then waits for this share of its age. */
    private static final long FRESH_MS = 40;

    private static final int AGE_PER_WAIT = 2;
    private static final int MAX_BYTES = 8 << 20;

    private transient Map<String, Envelope> byRobot;
    private transient int heldBytes;

    /** Counts the bundles, so that the timer of one that has gone leaves the next alone. */
    private transient long flushes;

    @Override
    public void open() {
        byRobot = new LinkedHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<Envelope> record) {
        Envelope envelope = record.getValue();
        if (byRobot.isEmpty()) {
            long nowMs = getProcessingTimeService().getCurrentProcessingTime();
            long ageMs = nowMs - envelope.sentMs();
            if (ageMs < FRESH_MS) {
                output.collect(record);
                return;
            }
            long bundle = flushes;
            var unused = getProcessingTimeService()
                    .registerTimer(nowMs + Math.min(MAX_WAIT_MS, ageMs / AGE_PER_WAIT), time -> {
                        if (flushes == bundle) {
                            flush();
                        }
                    });
        }
        heldBytes += envelope.sizeBytes();
        Envelope first = byRobot.putIfAbsent(envelope.robotId(), envelope);
        if (first != null) {
            first.append(envelope);
        }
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
        byRobot.values().forEach(envelope -> output.collect(new StreamRecord<>(envelope)));
        byRobot.clear();
        heldBytes = 0;
        flushes++;
    }
}
