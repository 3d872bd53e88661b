package org.lodestream.mqtt;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.lodestream.records.Text;

/** Passes on what an earlier release left queued in the data folder, and then moves that broker's files aside. */
final class MoquetteImport {
    private MoquetteImport() {}

    /** Returns once Kafka has the readings, or at the end. The other messages go to the clients for which they waited. */
    static void run(
            Path folder,
            Inbound inbound,
            BiConsumer<String, Message> clients,
            CompletableFuture<?> ended,
            Consumer<String> notes)
            throws IOException, InterruptedException {
        if (!Files.exists(folder.resolve(MoquetteQueues.INDEX))) {
            return;
        }
        Path aside = folder.resolve("moquette");
        AtomicLong found = new AtomicLong();
        AtomicLong passed = new AtomicLong();
        try {
            MoquetteQueues.read(folder, (clientId, message) -> {
                found.incrementAndGet();
                if (!inbound.takes(message.topic())) {
                    clients.accept(clientId, message);
                    passed.incrementAndGet();
                } else if (await(() -> !inbound.isFull(), ended)) {
                    inbound.take(new Received(message, 0, false), passed::incrementAndGet);
                }
            });
        } catch (IOException e) {
            notes.accept(Text.format(
                    "Warning: the earlier release's MQTT queue in %s can be read only as far as message %,d: %s",
                    folder, found.get(), String.valueOf(e.getMessage())));
        }
        if (await(() -> passed.get() == found.get(), ended)) {
            Files.createDirectories(aside);
            // The index goes first, so that a crash in between does not start the import again.
            for (String names : List.of(MoquetteQueues.INDEX, "{*.page,*.h2}")) {
                try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, names)) {
                    for (Path file : files) {
                        Files.move(file, aside.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
                    }
                }
            }
            notes.accept(Text.format(
                    "Passed on %,d MQTT messages that an earlier release had queued. Its files are now in %s",
                    found.get(), aside));
        }
    }

    /** False if the end comes first. */
    private static boolean await(BooleanSupplier condition, CompletableFuture<?> ended) throws InterruptedException {
        while (!ended.isDone() && !condition.getAsBoolean()) {
            Thread.sleep(20);
        }
        return !ended.isDone();
    }
}
