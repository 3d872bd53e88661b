package org.lodestream.health;

import java.util.Collection;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.lodestream.kafka.Heartbeat;
import org.lodestream.records.Text;

/**
 * The job's health in words.
 *
 * @param figures its lag, the age of its last checkpoint, its restarts and the rows that it refused
 * @param trouble why its poses cannot be taken for the fleet's present state; empty if all is well
 * @param loss what it has lately found to be lost; empty if nothing
 */
public record JobHealth(String figures, String trouble, String loss) {
    /** A job reports every second, and reads within a moment what has been written. */
    private static final long PATIENCE_MS = 10_000;

    private static final int CHECKPOINTS_MISSED = 3;

    /** What is known of the job at one time. The numbers are negative where they could not be found out. */
    record Facts(Collection<Heartbeat> beats, long lagRecords, int restarts, long refusedRows, String obstacle) {}

    static JobHealth of(Facts facts, long checkpointIntervalMs, long watchingSinceMs, long nowMs) {
        long sentMs = oldest(facts, Heartbeat::sentMs);
        long caughtUpMs = oldest(facts, Heartbeat::caughtUpMs);
        long checkpointMs = oldest(facts, Heartbeat::checkpointMs);
        String waitingFor = facts.beats.stream()
                .map(Heartbeat::obstacle)
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElse("");
        String trouble;
        if (!facts.obstacle.isEmpty()) {
            trouble = facts.obstacle;
        } else if (facts.beats.isEmpty()) {
            trouble = nowMs - watchingSinceMs > PATIENCE_MS ? "No job has reported on this site's readings." : "";
        } else if (nowMs - sentMs > PATIENCE_MS) {
            trouble = "The job is not running: it last reported " + age(sentMs, nowMs) + " ago.";
        } else if (!waitingFor.isEmpty()) {
            trouble = "The job is waiting: " + waitingFor + ".";
        } else if (nowMs - Math.max(caughtUpMs, caughtUpMs == 0 ? watchingSinceMs : 0) > PATIENCE_MS) {
            trouble = caughtUpMs == 0
                    ? "The job is behind: it has not caught up with the readings since it started."
                    : "The job is behind or stuck: it last caught up with the readings " + age(caughtUpMs, nowMs)
                            + " ago.";
        } else if (nowMs - (checkpointMs == 0 ? watchingSinceMs : checkpointMs)
                > CHECKPOINTS_MISSED * checkpointIntervalMs + PATIENCE_MS) {
            trouble = "The job's checkpoints are not completing.";
        } else {
            trouble = "";
        }
        return new JobHealth(
                Text.format(
                        "Lag: %s records. Last checkpoint: %s. Restarts: %s. Rows refused in the last hour: %s.",
                        count(facts.lagRecords),
                        checkpointMs == 0 ? "none yet" : age(checkpointMs, nowMs) + " ago",
                        count(facts.restarts),
                        count(facts.refusedRows)),
                trouble,
                facts.beats.stream()
                        .map(Heartbeat::loss)
                        .filter(loss -> !loss.isEmpty())
                        .distinct()
                        .limit(3)
                        .collect(Collectors.joining(" ")));
    }

    private static long oldest(Facts facts, ToLongFunction<Heartbeat> timeMs) {
        return facts.beats.stream().mapToLong(timeMs).min().orElse(0);
    }

    private static String count(long number) {
        return number < 0 ? "unknown" : Text.format("%,d", number);
    }

    private static String age(long timeMs, long nowMs) {
        long seconds = Math.max(0, nowMs - timeMs) / 1000;
        return seconds < 120 ? seconds + " s" : seconds < 7200 ? seconds / 60 + " min" : seconds / 3600 + " h";
    }
}
