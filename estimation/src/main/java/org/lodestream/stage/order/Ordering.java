package org.lodestream.stage.order;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.records.Batch;
import org.lodestream.records.Event;
import org.lodestream.records.Row;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;

/**
 * The first keyed stage: holds each reading for the reorder delay, drops repeats, and rejects what is late or wild.
 * Rows are judged one at a time, so how they were split into batches never matters.
 */
public final class Ordering {
    static final String SOURCE = "readings";

    private final Site.TimeRules rules;

    public Ordering(Site.TimeRules rules) {
        this.rules = rules;
    }

    public Ticks accept(OrderState state, List<Batch> batches, Robot robot) {
        Timeline timeline = new Timeline(rules, state, robot);
        for (Batch batch : batches) {
            for (Row row : batch.rows()) {
                timeline.offer(row, batch.origin());
            }
            timeline.endBatch();
            notePartition(state, batch, robot);
        }
        return timeline.done();
    }

    public Ticks accept(OrderState state, Batch batch, Robot robot) {
        return accept(state, List.of(batch), robot);
    }

    /** Releases what is still waiting, at the end of bounded input. */
    public Ticks finish(OrderState state, Robot robot) {
        Timeline timeline = new Timeline(rules, state, robot);
        timeline.finish();
        return timeline.done();
    }

    private static void notePartition(OrderState state, Batch batch, Robot robot) {
        int partition = batch.origin().partition();
        for (int known : state.partitions) {
            if (known == partition) {
                return;
            }
        }
        state.partitions = IntStream.concat(IntStream.of(state.partitions), IntStream.of(partition))
                .toArray();
        if (state.partitions.length > 1) {
            robot.event(
                    state.clockUs(),
                    Event.Type.TWO_PARTITIONS,
                    "readings came on partitions " + Arrays.toString(state.partitions)
                            + ". Unless the topic has gained partitions, their order is not assured:"
                            + " key every record by robot id, and give librdkafka clients partitioner=murmur2_random");
        }
    }
}
