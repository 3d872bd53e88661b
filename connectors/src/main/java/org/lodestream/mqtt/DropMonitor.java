package org.lodestream.mqtt;

import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.lodestream.records.Text;

/** Warns when the broker's count of dropped messages rises. MQTT itself tells neither the sender nor the receiver of a drop. */
final class DropMonitor {
    static final long EVERY_MS = 10_000;

    private static final String COUNTER = "$SYS/broker/publish/messages/dropped";
    private static final int PATIENCE_ASKS = 7;

    private final String url;
    private final Consumer<String> notes;
    private volatile long dropped = -1;
    private long asks;

    DropMonitor(String url, Consumer<String> notes) {
        this.url = url;
        this.notes = notes;
    }

    /** The count's own update is dropped with the rest when the queue is full. Subscribing again brings its retained value. */
    void ask(Link link) {
        var unused = link.subscribe(COUNTER, 0);
        if (++asks == PATIENCE_ASKS && dropped < 0) {
            notes.accept("Warning: the bridge cannot see whether " + url + " drops messages, since it gets nothing on "
                    + COUNTER + ". Allow it to read that, or watch the broker's own metrics");
        }
    }

    /** Returns whether the message was the count. */
    boolean takes(Message message) {
        if (!message.topic().equals(COUNTER)) {
            return false;
        }
        String text = new String(message.payload(), StandardCharsets.UTF_8).strip();
        if (text.matches("\\d{1,18}")) {
            long count = Long.parseLong(text);
            // A broker that restarts counts from zero.
            boolean fresh = dropped < 0 || count < dropped;
            if (count > (fresh ? 0 : dropped)) {
                notes.accept(Text.format(
                        "Warning: %s has dropped %,d %s because a client's queue was full, and readings may be among them. In Mosquitto, set max_queued_messages 0",
                        url, fresh ? count : count - dropped, fresh ? "messages since it started" : "more messages"));
            }
            dropped = count;
        }
        return true;
    }
}
