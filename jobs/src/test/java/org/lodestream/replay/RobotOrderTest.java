package org.lodestream.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.source.Handover;

class RobotOrderTest {
    private static final long HOUR_MS = 3_600_000;

    private final List<Long> passedMs = new ArrayList<>();
    private final RobotOrder order =
            new RobotOrder(batch -> passedMs.add(batch.origin().sentMs()));

    private void accept(String robotId, int partition, long sentMs, int sizeBytes) {
        order.accept(
                new Batch(robotId, List.of(), new Origin("topic", partition, sentMs, sentMs, new byte[sizeBytes])));
    }

    @Test
    void aRobotThatChangesPartitionKeepsTheOrderSentAndHoldsNoOtherUp() {
        accept("a", 0, 1, 0);
        accept("a", 1, 4, 0);
        accept("b", 1, 9, 0);
        accept("a", 0, 2, 0);
        accept("a", 1, 6, 0);
        accept("a", 0, 5, 0);
        assertThat(passedMs).containsExactly(1L, 9L, 2L);

        order.finish();

        assertThat(passedMs).containsExactly(1L, 9L, 2L, 4L, 5L, 6L);
    }

    @Test
    void recordsWaitForAnHourOfSendingAtMost() {
        accept("a", 0, 1, 0);
        accept("a", 1, 2, 0);
        accept("a", 1, 2 + HOUR_MS, 0);
        assertThat(passedMs).hasSize(1);

        accept("a", 1, 3 + HOUR_MS, 0);
        accept("a", 1, 4 + HOUR_MS, 0);

        assertThat(passedMs).hasSize(5).isSorted();
    }

    @Test
    void recordsGoOnWhenTheyFillTheirRoomWhichIsThenFreeAgain() {
        int overHalfBytes = (int) (Handover.MAX_BYTES / 5);
        accept("a", 0, 1, 0);
        accept("a", 1, 2, overHalfBytes);
        assertThat(passedMs).hasSize(1);

        accept("a", 1, 3, overHalfBytes);
        accept("a", 2, 4, overHalfBytes);

        assertThat(passedMs).containsExactly(1L, 2L, 3L);
    }
}
