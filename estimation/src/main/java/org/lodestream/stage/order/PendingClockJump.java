package org.lodestream.stage.order;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.site.Site;

/** Rows that lie off a robot's timeline. Either later rows carry on from them, or the old timeline refutes them. */
final class PendingClockJump {
    /** A jump needs this many different times, so that two wild stamps in a row still harm nothing. */
    private static final int CONFIRMING_TIMES = 3;

    private static final int MAX_ROWS = 2000;
    private static final int MAX_BYTES = 2_000_000;

    private record Held(Row row, Origin origin) {}

    private final Site.TimeRules rules;
    private final List<Batch> batches;
    private final String robotId;
    private final Rejections rejections;
    private final BiConsumer<Row, Origin> refuser;

    PendingClockJump(
            Site.TimeRules rules,
            List<Batch> batches,
            String robotId,
            Rejections rejections,
            BiConsumer<Row, Origin> refuser) {
        this.refuser = refuser;
        this.rules = rules;
        this.batches = batches;
        this.robotId = robotId;
        this.rejections = rejections;
    }

    boolean isEmpty() {
        return batches.isEmpty();
    }

    void add(Row row, Origin origin) {
        // Rows of one record share a batch, so that its bytes are stored once.
        List<Row> rows = new ArrayList<>();
        if (!isEmpty() && batches.get(batches.size() - 1).origin().equals(origin)) {
            rows.addAll(batches.remove(batches.size() - 1).rows());
        }
        if (rowCount() + rows.size() >= MAX_ROWS || (rows.isEmpty() && byteCount() >= MAX_BYTES)) {
            rejections.add(
                    origin,
                    Rejection.Reason.OVERFLOW,
                    row,
                    "is one of too many that wait for the robot's clock to move");
        } else {
            rows.add(row);
        }
        if (!rows.isEmpty()) {
            batches.add(new Batch(robotId, rows, origin));
        }
    }

    /**
     * The first row of a new timeline, once enough rows have followed it. A step back could also be a stretch sent
     * again, so it must go on for a whole gap's time while the old timeline stays silent.
     */
    @Nullable
    Row confirmed(Predicate<Row> stepsBack, boolean started) {
        refuseAbandonedBoots();
        // A flood at one instant confirms nothing, and must not be searched row against row.
        Row first = timed().mapToLong(Row::timeUs)
                                .distinct()
                                .limit(CONFIRMING_TIMES)
                                .count()
                        < CONFIRMING_TIMES
                ? null
                : earliest(started);
        long[] timesUs = first == null
                ? new long[0]
                : timed().filter(row -> row.bootId() == null
                                || first.bootId() == null
                                || row.bootId().equals(first.bootId()))
                        .mapToLong(Row::timeUs)
                        .filter(timeUs -> timeUs >= first.timeUs())
                        .sorted()
                        .distinct()
                        .toArray();
        boolean full = isFull();
        if (first == null || timesUs.length < CONFIRMING_TIMES) {
            if (full) {
                // A flood at one instant must not block the readings that come after it.
                refute(untimed -> {});
            }
            return null;
        }
        return !stepsBack.test(first) || full || timesUs[timesUs.length - 2] - first.timeUs() >= rules.maxGapUs()
                ? first
                : null;
    }

    /** The earliest row. One that stands alone is passed over if it lies far behind one that came before it, or if it would begin a robot's first timeline and is no start pose. */
    @Nullable
    Row earliest(boolean started) {
        List<Row> rows = timed().toList();
        boolean someRunOn = !started && rows.stream().anyMatch(row -> !standsAlone(row, rows));
        Row earliest = null;
        long highestUs = OrderState.NEVER;
        for (Row row : rows) {
            boolean doubtful =
                    row.timeUs() < highestUs - rules.maxGapUs() || (someRunOn && row.sample(Sensor.FIX) == null);
            if ((earliest == null || row.timeUs() < earliest.timeUs()) && !(doubtful && standsAlone(row, rows))) {
                earliest = row;
            }
            highestUs = Math.max(highestUs, row.timeUs());
        }
        return earliest;
    }

    /** A boot that ended before it had confirmed itself must not stand in the way of the next. */
    private void refuseAbandonedBoots() {
        String newest =
                timed().reduce((earlier, later) -> later).map(Row::bootId).orElse(null);
        if (newest == null
                || timed().allMatch(row -> row.bootId() == null || newest.equals(row.bootId()))
                || !hasEnoughTimes(newest)) {
            return;
        }
        Set<String> abandoned = timed().map(Row::bootId)
                .filter(Objects::nonNull)
                .distinct()
                .filter(boot -> !hasEnoughTimes(boot))
                .collect(Collectors.toSet());
        replay((row, origin) -> {
            if (abandoned.contains(row.bootId())) {
                refuser.accept(row, origin);
            } else {
                add(row, origin);
            }
        });
    }

    private boolean hasEnoughTimes(String bootId) {
        return timed().filter(row -> bootId.equals(row.bootId()))
                        .mapToLong(Row::timeUs)
                        .distinct()
                        .limit(CONFIRMING_TIMES)
                        .count()
                == CONFIRMING_TIMES;
    }

    private boolean standsAlone(Row row, List<Row> rows) {
        return rows.stream()
                .noneMatch(other ->
                        other.timeUs() != row.timeUs() && Math.abs(other.timeUs() - row.timeUs()) <= rules.maxGapUs());
    }

    /** Rejects every timed row, and hands back the untimed ones. */
    void refute(Consumer<Row> untimed) {
        replay((row, origin) -> {
            if (row.timeUs() == Row.NO_TIME) {
                untimed.accept(row);
            } else {
                refuser.accept(row, origin);
            }
        });
    }

    /** Empties the list, and then hands over its rows in their order of arrival. */
    void replay(BiConsumer<Row, Origin> target) {
        if (isEmpty()) {
            return;
        }
        List<Held> held = batches.stream()
                .flatMap(batch -> batch.rows().stream().map(row -> new Held(row, batch.origin())))
                .toList();
        batches.clear();
        held.forEach(each -> target.accept(each.row, each.origin));
    }

    boolean isFull() {
        return rowCount() >= MAX_ROWS || byteCount() >= MAX_BYTES;
    }

    List<Row> timedRows() {
        return timed().toList();
    }

    private Stream<Row> timed() {
        return batches.stream().flatMap(batch -> batch.rows().stream()).filter(row -> row.timeUs() != Row.NO_TIME);
    }

    private int rowCount() {
        return batches.stream().mapToInt(batch -> batch.rows().size()).sum();
    }

    private long byteCount() {
        return batches.stream().mapToLong(batch -> batch.origin().keptBytes()).sum();
    }
}
