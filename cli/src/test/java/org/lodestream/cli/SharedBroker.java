package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.Folders;
import org.lodestream.kafka.Cluster;

/**
 * One broker for all the tests of this JVM whose topics have names of their own, as a {@link Bench}'s do. It starts when it is first
 * asked for, and JUnit stops it after the last test.
 */
final class SharedBroker implements BeforeAllCallback {
    private record Started(EmbeddedBroker broker, Path folder) implements AutoCloseable {
        @Override
        public void close() throws IOException {
            broker.close();
            Folders.delete(folder);
        }
    }

    private Cluster cluster;

    @Override
    public void beforeAll(ExtensionContext context) {
        cluster = context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(Started.class, key -> start(), Started.class)
                .broker
                .cluster();
    }

    Cluster cluster() {
        return cluster;
    }

    private static Started start() {
        try {
            Path folder = Files.createTempDirectory(Path.of("target"), "broker");
            return new Started(EmbeddedBroker.start(folder, 0), folder);
        } catch (Exception e) {
            throw new IllegalStateException("the broker did not start", e);
        }
    }
}
