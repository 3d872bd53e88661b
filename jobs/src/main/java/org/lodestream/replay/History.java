package org.lodestream.replay;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.SendOrder;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Row;
import org.lodestream.records.Text;

/**
 * The readings of a stretch of the robots' clocks, from the topic, each robot's in the order sent.
 *
 * @param scanAll whether to read the records that were sent long before the stretch too, in case a robot's clock runs far ahead
 */
public record History(long fromUs, long toUs, boolean scanAll) {
    /** A robot's clock may run this far ahead of the time at which its records were sent. */
    private static final long CLOCK_AHEAD_MS = 3_600_000;

    public void read(TopicReader reader, Decoded out, Consumer<String> notes) {
        reader.wholeFromMs().ifPresent(wholeMs -> {
            if (fromUs / 1000 < wholeMs) {
                notes.accept("Part of the range is past the topic's retention: it is whole only from "
                        + Instant.ofEpochMilli(wholeMs));
            }
        });
        skip(reader, notes);
        RowWindow window = new RowWindow(fromUs, toUs);
        RobotOrder order = new RobotOrder(batch -> {
            List<Row> rows = window.select(batch);
            if (!rows.isEmpty()) {
                out.batch(new Batch(batch.robotId(), rows, batch.origin()));
            }
        });
        Decoded decoded = Decoded.of(order::accept, out::rejection);
        SendOrder records = new SendOrder(reader);
        long total = reader.remaining();
        for (long tenths = 0; !records.atEnd(); ) {
            records.poll(raw -> RecordCodec.decode(raw, decoded));
            long done = 10 - (10 * reader.remaining() + total - 1) / total;
            if (done > tenths) {
                tenths = done;
                notes.accept(Text.format("Replayed %d %% of %,d records", 10 * done, total));
            }
        }
        order.finish();
    }

    private void skip(TopicReader reader, Consumer<String> notes) {
        long skipToMs = fromUs / 1000 - CLOCK_AHEAD_MS;
        if (scanAll || skipToMs <= 0) {
            return;
        }
        if (reader.stampsArrival()) {
            notes.accept(
                    "The topic has LogAppendTime, so its timestamps say nothing of the robots' clocks, and all of it is searched for the range");
            return;
        }
        long before = reader.remaining();
        reader.skipTo(skipToMs);
        if (reader.remaining() < before) {
            notes.accept(Text.format(
                    "Skipped %,d records that were sent before %s; if a robot's clock runs over an hour ahead, add --scan-all",
                    before - reader.remaining(), Instant.ofEpochMilli(skipToMs)));
        }
    }
}
