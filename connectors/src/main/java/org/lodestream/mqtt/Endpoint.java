package org.lodestream.mqtt;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.lodestream.records.InputException;

/**
 * An MQTT server on the loopback address, with no login. It has no queue of readings to lose: each is acknowledged once Kafka has it,
 * and until then its sender keeps it.
 */
final class Endpoint implements Transport {
    private static final String HOST = "127.0.0.1";
    private static final long SAVE_EVERY_MS = 1000;

    private final int port;
    private final Path folder;
    private final EventLoop loop;
    private final Inbound inbound;
    private final Consumer<String> notes;
    private final SessionFile file;
    private final Router router;
    private volatile boolean stopping;

    Endpoint(int port, Path folder, EventLoop loop, Inbound inbound, Consumer<String> notes) {
        InputException.require(port >= 0 && port <= 65_535, "--mqtt-port must be from 0 to 65535");
        this.port = port;
        this.folder = folder;
        this.loop = loop;
        this.inbound = inbound;
        this.notes = new LimitedNotes(notes, "not shown");
        file = new SessionFile(folder, notes);
        router = new Router(file.read(), this.notes);
    }

    @Override
    public void serve(CompletableFuture<?> ended, Consumer<String> ready) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        MoquetteImport.run(
                folder,
                inbound,
                (clientId, message) -> loop.execute(() -> router.keepFor(clientId, message)),
                ended,
                notes);
        ChannelGroup channels = new DefaultChannelGroup(loop, true);
        Channel listener = listen(channels);
        channels.add(listener);
        // Messages are saved only at the end. Those of an earlier save would be stale after a crash.
        var saving = loop.scheduleWithFixedDelay(
                () -> file.writeIfChanged(router.contents(false)), 0, SAVE_EVERY_MS, TimeUnit.MILLISECONDS);
        try {
            ready.accept("mqtt://" + HOST + ":" + ((InetSocketAddress) listener.localAddress()).getPort());
            ended.join();
        } finally {
            saving.cancel(false);
            stopping = true;
            loop.submit(() -> file.writeIfChanged(router.contents(true))).await();
            channels.close().await();
        }
    }

    private Channel listen(ChannelGroup clients) throws InterruptedException {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel client) {
                        clients.add(client);
                        ClientConnection.serve(client, router, inbound, notes);
                    }
                })
                .bind(HOST, port)
                .await();
        if (!bound.isSuccess()) {
            throw new InputException(
                    "cannot listen on " + HOST + ":" + port + " ("
                            + bound.cause().getMessage() + "); choose another --mqtt-port",
                    bound.cause());
        }
        return bound.channel();
    }

    @Override
    public void publish(List<Message> messages) throws InterruptedException {
        loop.submit(() -> messages.forEach(message -> router.route(message, null)))
                .sync();
        if (stopping) {
            // They may have missed the last save, so the next run must read them again.
            throw new InterruptedException();
        }
    }
}
