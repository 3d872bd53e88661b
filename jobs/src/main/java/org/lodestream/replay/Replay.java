package org.lodestream.replay;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.lodestream.api.Localizer;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Listener;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/**
 * A stretch of the robots' clocks to localize again.
 *
 * @param warmUpUs readings this long before the stretch are run too, and as long after it when smoothing
 * @param robots empty for all of them
 */
public record Replay(Site site, long fromUs, long toUs, long warmUpUs, Set<String> robots, boolean smooth) {
    /** A robot's clock may run this far ahead of the time at which its records were sent. */
    private static final long CLOCK_AHEAD_MS = 3_600_000;

    /** Readings just after the range release its last poses, whatever the sensors' time offsets. */
    private static final long RUN_ON_US = 5_000_000;

    /** The listener gets the poses of the warm-up too. Each robot's id is handed over before its results. */
    public void run(TopicReader reader, Listener out, Consumer<String> robotsSeen, Consumer<String> notes) {
        reader.wholeFromMs().ifPresent(wholeMs -> {
            if (fromUs / 1000 < wholeMs) {
                notes.accept("Part of the range is past the topic's retention: it is whole only from "
                        + Instant.ofEpochMilli(wholeMs));
            }
        });
        reader.skipTo((fromUs - warmUpUs) / 1000 - CLOCK_AHEAD_MS);
        Localizer localizer = new Localizer(site, out, smooth);
        RowWindow window = new RowWindow(
                fromUs - warmUpUs, toUs + RUN_ON_US + site.time().reorderDelayUs() + (smooth ? warmUpUs : 0));
        Decoded decoded = Decoded.of(
                batch -> {
                    List<Row> rows = window.select(batch);
                    if (!rows.isEmpty() && (robots.isEmpty() || robots.contains(batch.robotId()))) {
                        robotsSeen.accept(batch.robotId());
                        localizer.accept(new Batch(batch.robotId(), rows, batch.origin()));
                    }
                },
                out::rejection);
        long total = reader.remaining();
        for (long tenths = 0; !reader.atEnd(); ) {
            reader.poll(raw -> RecordCodec.decode(raw, decoded));
            long done = 10 - (10 * reader.remaining() + total - 1) / total;
            if (done > tenths) {
                tenths = done;
                notes.accept(Text.format("Replayed %d %% of %,d records", 10 * done, total));
            }
        }
        localizer.finish();
    }
}
