package org.lodestream.mqtt;

import io.netty.channel.EventLoop;
import java.net.ConnectException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** Keeps a lasting session at someone's broker, through its outages. */
final class BrokerClient implements Transport {
    private static final long RETRY_MS = 1000;

    /** So many connections in a row that end this soon, for no message of ours, are the work of a rival. */
    private static final int EVICTIONS = 3;

    private static final long EVICTED_WITHIN_MS = 5000;

    private final Broker broker;
    private final String clientId;
    private final EventLoop loop;
    private final Inbound inbound;
    private final Consumer<String> notes;
    private final DropMonitor drops;
    private final BrokerPublisher publisher;
    private volatile @Nullable Link link;
    private volatile boolean wasReady;
    private int evictions;

    BrokerClient(Broker broker, String clientId, EventLoop loop, Inbound inbound, Consumer<String> notes) {
        this.broker = broker;
        this.clientId = clientId;
        this.loop = loop;
        this.inbound = inbound;
        this.notes = notes;
        drops = new DropMonitor(broker.url(), notes);
        publisher = new BrokerPublisher(() -> link, new LimitedNotes(notes, "not shown"));
    }

    @Override
    public void publish(List<Message> messages) throws InterruptedException {
        publisher.publish(messages);
    }

    @Override
    public void serve(CompletableFuture<?> ended, Consumer<String> ready) throws InterruptedException {
        String told = "";
        while (!ended.isDone()) {
            String problem;
            try (Link current = connect(ended)) {
                link = current;
                told = "";
                if (wasReady) {
                    notes.accept("Connected to " + broker.url() + " again");
                } else {
                    ready.accept(broker.url());
                }
                wasReady = true;
                problem = stay(current, ended);
            } catch (ExecutionException e) {
                problem = "cannot connect to " + broker.url() + ": " + rootOf(e).getMessage();
                // A login that has worked before may be refused only while the broker starts.
                InputException.require(
                        wasReady || !isRefusal(e), problem + "; check the keys under mqtt in the site file");
            } catch (InputException secretMissing) {
                if (!wasReady) {
                    throw secretMissing;
                }
                problem = String.valueOf(secretMissing.getMessage());
            } finally {
                link = null;
            }
            if (!problem.equals(told) && !ended.isDone()) {
                told = problem;
                notes.accept("Waiting: " + problem);
            }
            endsWithin(ended, RETRY_MS);
        }
    }

    /** Until the connection or the bridge ends. Returns what became of the connection. */
    private String stay(Link current, CompletableFuture<?> ended) {
        long sinceMs = System.currentTimeMillis();
        do {
            drops.ask(current);
        } while (!endsWithin(CompletableFuture.anyOf(ended, current.lost()), DropMonitor.EVERY_MS));
        if (ended.isDone()) {
            return "";
        }
        // Mosquitto 2.0 gives no reason when it lets a client take over another's session.
        boolean brief = System.currentTimeMillis() - sinceMs < EVICTED_WITHIN_MS;
        evictions = !brief ? 0 : current.wasLostWhileSending() ? evictions : evictions + 1;
        return "the connection to " + broker.url() + " was lost ("
                + current.lost().join().getMessage() + ")"
                + (evictions < EVICTIONS
                        ? ""
                        : ", again just after it was made. A second bridge with the client id " + Text.quote(clientId)
                                + " does that: stop it, or give it another mqtt.client_id");
    }

    private static boolean endsWithin(CompletableFuture<?> end, long timeMs) {
        return end.thenApply(any -> true)
                .completeOnTimeout(false, timeMs, TimeUnit.MILLISECONDS)
                .join();
    }

    /** By MQTT 5, or else by 3.1.1. */
    private Link connect(CompletableFuture<?> ended) throws ExecutionException, InterruptedException {
        try {
            return connect(true, ended);
        } catch (ExecutionException e) {
            if (isRefusal(e) || rootOf(e) instanceof ConnectException) {
                throw e;
            }
            return connect(false, ended);
        }
    }

    private Link connect(boolean version5, CompletableFuture<?> ended) throws ExecutionException, InterruptedException {
        Link fresh = new Link(broker, clientId, version5, loop, inbound, drops::takes);
        try {
            if (!fresh.connected().get() && wasReady) {
                notes.accept(
                        "Warning: " + broker.url()
                                + " has forgotten the bridge's session, and with it any readings that waited there. Turn its persistence on.");
            }
            // The answers may wait behind a backlog that Kafka does not take.
            CompletableFuture.anyOf(ended, subscribe(fresh)).get();
        } catch (ExecutionException | InterruptedException e) {
            fresh.close();
            throw e;
        }
        if (!wasReady && !fresh.retains()) {
            notes.accept("Warning: " + broker.url()
                    + " retains no messages, so a new subscriber waits for each robot's next pose");
        }
        return fresh;
    }

    private CompletableFuture<?> subscribe(Link fresh) {
        for (String filter : inbound.optionalFilters()) {
            var unused = fresh.subscribe(filter, 1).exceptionally(failure -> {
                if (!wasReady && rootOf(failure) instanceof Link.Denied) {
                    notes.accept("Warning: " + broker.url() + " does not let the bridge read " + filter);
                }
                return 0;
            });
        }
        return CompletableFuture.allOf(inbound.filters().stream()
                .map(filter -> fresh.subscribe(filter, 1).thenAccept(qos -> {
                    if (qos == 0 && !wasReady) {
                        notes.accept("Warning: " + broker.url() + " grants only QoS 0 for " + filter
                                + ", so readings are lost whenever the bridge is away");
                    }
                }))
                .toArray(CompletableFuture<?>[]::new));
    }

    private static boolean isRefusal(ExecutionException failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof SSLException || cause instanceof Link.Denied);
    }

    private static Throwable rootOf(Throwable failure) {
        return failure.getCause() == null ? failure : rootOf(failure.getCause());
    }
}
