package org.lodestream.mqtt;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.lodestream.records.Text;

/** What the bridge has heard from one vehicle: its clock, and whether its messages come whole and often enough. */
final class VdaVehicle {
    private static final long MAX_INTERVAL_US = 2_000_000;
    private static final int SLOW_INTERVALS = 3;
    private static final long WARN_EVERY_MS = TimeUnit.MINUTES.toMillis(10);

    private final String name;
    private final Consumer<String> notes;
    private final Map<String, Long> headerIds = new HashMap<>();
    private final Map<String, Long> warnedMs = new HashMap<>();
    private volatile long stateHeaderId;
    private long clockOffsetUs;
    private long guessedUs = Long.MIN_VALUE;
    private long velocityUs;
    private int slowIntervals;

    VdaVehicle(String robotId, Consumer<String> notes) {
        name = Text.quote(robotId);
        this.notes = notes;
    }

    long stateHeaderId() {
        return stateHeaderId;
    }

    /** The standard's topics have QoS 0, and only a gap in this count shows that the broker did not keep them. */
    void sawHeader(String topic, long headerId) {
        Long last = headerIds.put(topic, headerId);
        stateHeaderId = topic.equals("state") ? headerId : stateHeaderId;
        if (last != null && headerId > last + 1) {
            warn(
                    "gap",
                    Text.format(
                            "lacks %,d of its %s messages, going by headerId. In Mosquitto, set queue_qos0_messages true",
                            headerId - last - 1, topic));
        }
    }

    long sawTime(long stampUs, long nowUs) {
        clockOffsetUs = stampUs - nowUs;
        guessedUs = Long.MIN_VALUE;
        return stampUs;
    }

    /** For a message with no timestamp: its arrival, on the clock of the last message that had one. */
    long guessTime(long nowUs) {
        guessedUs = Math.max(guessedUs + 1, nowUs + clockOffsetUs);
        return guessedUs;
    }

    void sawVelocity(long timeUs, boolean moving) {
        slowIntervals = timeUs - velocityUs <= MAX_INTERVAL_US ? 0 : moving ? slowIntervals + 1 : slowIntervals;
        if (slowIntervals >= SLOW_INTERVALS) {
            warn(
                    "slow",
                    Text.format(
                            "sent no velocity for %,.0f s while it drove, which is too rarely to follow. Have it publish visualization messages at 5 Hz or more",
                            (timeUs - velocityUs) / 1e6));
            slowIntervals = 0;
        }
        velocityUs = timeUs;
    }

    /** Each kind of warning is given once in a while. */
    void warn(String kind, String problem) {
        long nowMs = System.currentTimeMillis();
        if (nowMs - warnedMs.getOrDefault(kind, 0L) >= WARN_EVERY_MS) {
            warnedMs.put(kind, nowMs);
            notes.accept("Warning: vehicle " + name + " " + problem);
        }
    }
}
