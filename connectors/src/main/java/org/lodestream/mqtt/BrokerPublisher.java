package org.lodestream.mqtt;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;

/**
 * Publishes to a broker so that no message can hold up the rest. A broker may answer a message that it dislikes by closing the
 * connection. So what a lost connection leaves in doubt is sent alone, and one that keeps ending the connection is left out.
 */
final class BrokerPublisher {
    private static final long RETRY_MS = 100;
    private static final int TRIES_ALONE = 3;
    private static final long BARRED_FOR_MS = TimeUnit.MINUTES.toMillis(10);

    /** Whether the broker minded the topic or the size is unknown, so smaller messages get their own try. */
    private record Bar(int fromBytes, long untilMs) {}

    private final Supplier<@Nullable Link> link;
    private final Consumer<String> notes;
    private final Map<String, Bar> barred = new ConcurrentHashMap<>();
    /** The topics on which a state has been answered. The first goes with QoS 1, or a lost connection could not be traced to it. */
    private final Set<String> proven = ConcurrentHashMap.newKeySet();

    private final ReadWriteLock turns = new ReentrantReadWriteLock(true);

    BrokerPublisher(Supplier<@Nullable Link> link, Consumer<String> notes) {
        this.link = link;
        this.notes = notes;
    }

    /** States do not wait for a broker that is away, since newer ones follow. */
    void publish(List<Message> messages) throws InterruptedException {
        boolean away = link.get() == null;
        List<Message> left = messages.stream()
                .filter(each -> each.qos() > 0 || !away)
                .map(each -> each.qos() > 0 || proven.contains(each.topic()) ? each : each.with(1, each.retain()))
                .toList();
        while (!left.isEmpty()) {
            left = inDoubtAfter(left, turns.readLock());
            int suspects = Math.min(left.size(), SendWindow.MAX_IN_FLIGHT);
            for (Message suspect : left.subList(0, suspects)) {
                sendAlone(suspect);
            }
            left = left.subList(suspects, left.size());
        }
        awaitLink();
    }

    private void sendAlone(Message message) throws InterruptedException {
        for (int tries = 0; tries < TRIES_ALONE; tries++) {
            if (inDoubtAfter(List.of(message), turns.writeLock()).isEmpty()) {
                return;
            }
        }
        barred.put(message.topic(), new Bar(message.payload().length, System.currentTimeMillis() + BARRED_FOR_MS));
        notes.accept(Text.format(
                "Warning: the broker closes the connection whenever it is sent a message of %,d bytes on %s. Such messages are left out for %d minutes, and stay in Kafka. Check the broker's log and limits",
                message.payload().length, Text.quote(message.topic()), TimeUnit.MILLISECONDS.toMinutes(BARRED_FOR_MS)));
    }

    private boolean isAllowed(Message message) {
        Bar bar = barred.get(message.topic());
        return bar == null || message.payload().length < bar.fromBytes || System.currentTimeMillis() > bar.untilMs;
    }

    /** Sends them, and returns those of QoS 1 that had no answer when the connection was lost. */
    private List<Message> inDoubtAfter(List<Message> all, Lock turn) throws InterruptedException {
        List<Message> messages = all.stream().filter(this::isAllowed).toList();
        List<CompletableFuture<Boolean>> answers;
        turn.lockInterruptibly();
        try {
            Link current = awaitLink();
            answers = current.publish(messages);
            current.awaitAll(answers);
        } finally {
            turn.unlock();
        }
        List<Message> inDoubt = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            Message message = messages.get(i);
            if (answers.get(i).isDone()) {
                settle(message, answers.get(i));
            } else if (message.qos() > 0) {
                inDoubt.add(message);
            }
        }
        return inDoubt;
    }

    private void settle(Message message, CompletableFuture<Boolean> answer) {
        if (message.retain() && message.qos() > 0) {
            proven.add(message.topic());
        }
        var unused = answer.exceptionally(declined -> {
            notes.accept("The broker refused a message on " + Text.quote(message.topic()) + ", which stays in Kafka: "
                    + declined.getMessage());
            return false;
        });
    }

    private Link awaitLink() throws InterruptedException {
        while (true) {
            Link current = link.get();
            if (current != null && !current.lost().isDone()) {
                return current;
            }
            Thread.sleep(RETRY_MS);
        }
    }
}
