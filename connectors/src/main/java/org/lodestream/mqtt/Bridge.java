package org.lodestream.mqtt;

import io.netty.channel.EventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.site.Level;
import org.lodestream.site.MqttSettings;
import org.lodestream.site.Site;

/** Joins robots on MQTT to a site's Kafka topics, and keeps them joined through outages of either side. */
public final class Bridge {
    private static final long MAX_POSE_BACKLOG = 200_000;

    private final Site site;
    private final Cluster kafka;
    private final Consumer<String> notes;
    private final BiFunction<EventLoop, Inbound, Transport> transports;
    private final CompletableFuture<Throwable> failed = new CompletableFuture<>();

    private Bridge(
            Site site, Cluster kafka, Consumer<String> notes, BiFunction<EventLoop, Inbound, Transport> transports) {
        this.site = site;
        this.kafka = kafka;
        this.notes = notes;
        this.transports = transports;
    }

    /** The robots use that broker, and the bridge is its client. */
    public static Bridge toBroker(Site site, Cluster kafka, Broker broker, Consumer<String> notes) {
        return new Bridge(
                site, kafka, notes, (loop, inbound) -> new BrokerClient(broker, clientId(site), loop, inbound, notes));
    }

    /** The robots connect to the bridge itself, on the loopback address. Port 0 takes any free port. The folder keeps their sessions. */
    public static Bridge listening(Site site, Cluster kafka, int port, Path folder, Consumer<String> notes) {
        return new Bridge(site, kafka, notes, (loop, inbound) -> new Endpoint(port, folder, loop, inbound, notes));
    }

    private static String clientId(Site site) {
        return Objects.requireNonNullElse(site.mqtt().clientId(), site.topics().readings() + ".bridge");
    }

    /** Runs until asked to stop. The topics must exist. Once robots may send, it tells the address that they should use. */
    public void run(CompletableFuture<?> stopAsked, Consumer<String> ready) throws IOException, InterruptedException {
        MqttSettings.Vda5050 vda = site.mqtt().vda5050();
        VdaReadings vehicles = vda == null
                ? null
                : new VdaReadings(
                        vda, site.levels().stream().map(Level::name).toList(), new LimitedNotes(notes, "not shown"));
        NioEventLoopGroup network = new NioEventLoopGroup(1);
        ExecutorService followers = Executors.newCachedThreadPool();
        try (Inbound inbound = new Inbound(site, kafka, vehicles, notes, failed)) {
            try {
                Transport transport = transports.apply(network.next(), inbound);
                for (Outbound each : outbounds(
                        transport,
                        vda == null || vehicles == null ? null : new VdaVisualization(vda, vehicles::stateHeaderId))) {
                    followers.execute(() -> guarded(each));
                }
                transport.serve(CompletableFuture.anyOf(stopAsked, failed), ready);
            } finally {
                followers.shutdownNow();
            }
        } finally {
            var unused = network.shutdownGracefully(0, 2, TimeUnit.SECONDS);
        }
        if (failed.isDone() && !stopAsked.isDone()) {
            if (failed.join() instanceof Error error) {
                throw error;
            }
            throw new IOException("the bridge stopped: " + failed.join().getMessage(), failed.join());
        }
    }

    private List<Outbound> outbounds(Transport transport, @Nullable VdaVisualization vda)
            throws IOException, InterruptedException {
        MqttSettings mqtt = site.mqtt();
        Site.Topics topics = site.topics();
        return List.of(
                follow(
                        topics.poses(),
                        MAX_POSE_BACKLOG,
                        new PoseRoute(RobotTopic.of(mqtt.poseTopic()), vda),
                        transport),
                follow(
                        topics.events(),
                        Long.MAX_VALUE,
                        new NoticeRoute(RobotTopic.of(mqtt.eventsTopic()), WireSchema.EVENT),
                        transport),
                follow(
                        topics.rejected(),
                        Long.MAX_VALUE,
                        new NoticeRoute(RobotTopic.of(mqtt.rejectedTopic()), WireSchema.REJECTION),
                        transport));
    }

    private Outbound follow(String topic, long maxBacklog, Outbound.Route route, Transport transport)
            throws IOException, InterruptedException {
        return new Outbound(kafka, topic, clientId(site), maxBacklog, route, transport, notes);
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            failed.complete(e);
        }
    }
}
