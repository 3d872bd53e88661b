package org.lodestream.mqtt;

import java.io.IOException;
import java.net.ConnectException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.InputException;
import org.lodestream.site.MqttSettings;
import org.lodestream.site.Site;

/** Joins an MQTT broker to a site's Kafka topics, and keeps them joined through outages of either. */
public final class Bridge {
    private static final long RETRY_MS = 1000;
    private static final long MAX_POSE_BACKLOG = 200_000;
    private static final long REFUSALS_PER_MINUTE = 20;

    private final Site site;
    private final Cluster kafka;
    private final Broker broker;
    private final Consumer<String> notes;
    private final CompletableFuture<Throwable> failed = new CompletableFuture<>();
    private volatile @Nullable Link link;
    private long refusalMinute;
    private long refusals;

    public Bridge(Site site, Cluster kafka, Broker broker, Consumer<String> notes) {
        this.site = site;
        this.kafka = kafka;
        this.broker = broker;
        this.notes = notes;
    }

    /** Runs until asked to stop. The topics must exist. It is ready once the broker keeps the robots' messages for it. */
    public void run(CompletableFuture<?> stopAsked, Runnable ready) throws IOException, InterruptedException {
        MqttSettings settings = site.mqtt();
        Site.Topics topics = site.topics();
        Vda5050 vda = settings.vda5050() == null ? null : new Vda5050(settings.vda5050());
        String clientId = Objects.requireNonNullElse(settings.clientId(), topics.readings() + ".bridge");
        ExecutorService followers = Executors.newCachedThreadPool();
        ExecutorService receiver = Executors.newSingleThreadExecutor();
        try (Inbound inbound = new Inbound(site, kafka, vda, this::noteRefusal, failed)) {
            try {
                for (Outbound each : List.of(
                        new Outbound(
                                kafka,
                                topics.poses(),
                                clientId,
                                MAX_POSE_BACKLOG,
                                new PoseRoute(RobotTopic.of(settings.poseTopic()), vda),
                                () -> link,
                                notes),
                        new Outbound(
                                kafka,
                                topics.events(),
                                clientId,
                                Long.MAX_VALUE,
                                new NoticeRoute(RobotTopic.of(settings.eventsTopic()), WireSchema.EVENT),
                                () -> link,
                                notes),
                        new Outbound(
                                kafka,
                                topics.rejected(),
                                clientId,
                                Long.MAX_VALUE,
                                new NoticeRoute(RobotTopic.of(settings.rejectedTopic()), WireSchema.REJECTION),
                                () -> link,
                                notes))) {
                    followers.execute(() -> guarded(each));
                }
                stayConnected(clientId, inbound, receiver, CompletableFuture.anyOf(stopAsked, failed), ready);
            } finally {
                followers.shutdownNow();
                receiver.shutdownNow();
            }
        }
        if (failed.isDone() && !stopAsked.isDone()) {
            throw new IOException("the bridge stopped: " + failed.join().getMessage(), failed.join());
        }
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            failed.complete(e);
        }
    }

    private void stayConnected(
            String clientId, Inbound inbound, Executor receiver, CompletableFuture<?> ended, Runnable ready)
            throws InterruptedException {
        boolean wasReady = false;
        String told = "";
        while (!ended.isDone()) {
            String problem;
            try (Link current = connect(clientId, inbound, receiver, wasReady)) {
                link = current;
                told = "";
                if (wasReady) {
                    notes.accept("Connected to " + broker.url() + " again");
                } else {
                    ready.run();
                }
                wasReady = true;
                CompletableFuture.anyOf(ended, current.lost()).join();
                problem = ended.isDone()
                        ? ""
                        : "the connection to " + broker.url() + " was lost ("
                                + current.lost().join().getMessage() + ")";
            } catch (ExecutionException e) {
                problem = "cannot connect to " + broker.url() + ": " + rootOf(e).getMessage();
                // A login that has never worked is a mistake. One that has worked may be refused only while the broker
                // starts.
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
            ended.copy()
                    .completeOnTimeout(null, RETRY_MS, TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    /** By MQTT 5, or else by 3.1.1. */
    private Link connect(String clientId, Inbound inbound, Executor receiver, boolean again)
            throws ExecutionException, InterruptedException {
        try {
            return connect(broker.link(clientId, true), inbound, receiver, again);
        } catch (ExecutionException e) {
            if (isRefusal(e) || rootOf(e) instanceof ConnectException) {
                throw e;
            }
            return connect(broker.link(clientId, false), inbound, receiver, again);
        }
    }

    private Link connect(Link fresh, Inbound inbound, Executor receiver, boolean again)
            throws ExecutionException, InterruptedException {
        CompletableFuture<Boolean> resumed = new CompletableFuture<>();
        try {
            resumed.complete(fresh.connect(
                            message -> guarded(() -> {
                                // A session that goes on has had each retained message already.
                                if (message.retained() && resumed.join()) {
                                    message.acknowledge().run();
                                } else if (!fresh.lost().isDone()) {
                                    inbound.take(message);
                                }
                            }),
                            receiver)
                    .get());
            for (String filter : inbound.filters()) {
                awaitOrLoss(fresh.subscribe(filter), fresh);
            }
        } catch (ExecutionException | InterruptedException e) {
            resumed.complete(true);
            fresh.close();
            throw e;
        }
        if (again && !resumed.join()) {
            notes.accept(
                    "Warning: " + broker.url()
                            + " has forgotten the bridge's session, and with it any readings that waited there. Turn its persistence on.");
        }
        return fresh;
    }

    private static void awaitOrLoss(CompletableFuture<?> answer, Link link)
            throws ExecutionException, InterruptedException {
        CompletableFuture.anyOf(answer, link.lost().thenCompose(CompletableFuture::failedFuture))
                .get();
    }

    private static boolean isRefusal(ExecutionException failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof SSLException
                        || String.valueOf(cause.getMessage())
                                .matches("(?s).*(NOT_AUTHORIZED|BAD_USER_NAME|BANNED|IDENTIFIER|SUBACK).*"));
    }

    private static Throwable rootOf(Throwable failure) {
        return failure.getCause() == null ? failure : rootOf(failure.getCause());
    }

    /** The rejected topic has them all. */
    private synchronized void noteRefusal(String note) {
        long minute = System.currentTimeMillis() / 60_000;
        refusals = minute == refusalMinute ? refusals + 1 : 1;
        refusalMinute = minute;
        if (refusals <= REFUSALS_PER_MINUTE) {
            notes.accept(note
                    + (refusals == REFUSALS_PER_MINUTE
                            ? "; the rest of this minute's are only in "
                                    + site.topics().rejected()
                            : ""));
        }
    }
}
