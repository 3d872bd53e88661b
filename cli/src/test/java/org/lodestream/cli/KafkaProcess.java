package org.lodestream.cli;

import java.nio.file.Path;
import java.util.Map;
import org.lodestream.embedded.EmbeddedBroker;

/** A Kafka broker in a process of its own, which can be killed outright. */
final class KafkaProcess {
    private KafkaProcess() {}

    static Running start(Path folder, int port) throws Exception {
        return new Running(folder, Ran.java(KafkaProcess.class, "512m", folder.resolve("kafka"), port))
                .await("Kafka is up");
    }

    public static void main(String[] arguments) throws Exception {
        // A broker that was killed cannot join again until its old session has expired.
        EmbeddedBroker.start(
                Path.of(arguments[0]),
                Integer.parseInt(arguments[1]),
                Map.of("broker.session.timeout.ms", "3000", "broker.heartbeat.interval.ms", "300"));
        System.out.println("Kafka is up");
    }
}
