package org.lodestream.mqtt;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.OutputFile;
import org.lodestream.records.InputException;

/** Keeps the endpoint's lasting sessions and retained messages from one run to the next, as JSON. It holds no reading that Kafka lacks. */
final class SessionFile {
    static final int VERSION = 1;

    record Lasting(String clientId, List<Session.Subscription> subscriptions, List<Message> waiting) {
        Lasting {
            subscriptions = List.copyOf(subscriptions);
            waiting = List.copyOf(waiting);
        }
    }

    record Contents(int version, List<Lasting> sessions, List<Message> retained) {
        static final Contents NONE = new Contents(VERSION, List.of(), List.of());

        Contents {
            if (version != VERSION) {
                throw new IllegalArgumentException("it is of version " + version);
            }
            sessions = List.copyOf(sessions);
            retained = List.copyOf(retained);
        }
    }

    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    private final Path file;
    private final Consumer<String> notes;
    private @Nullable Contents written;

    SessionFile(Path folder, Consumer<String> notes) {
        file = folder.resolve("sessions.json");
        this.notes = notes;
    }

    /** A damaged file costs only the sessions, and each client is told that its own is gone. */
    Contents read() {
        try {
            return Files.exists(file)
                    ? Objects.requireNonNullElse(JSON.readValue(file.toFile(), Contents.class), Contents.NONE)
                    : Contents.NONE;
        } catch (IOException e) {
            notes.accept("Warning: " + file + " cannot be read, so MQTT clients must subscribe again");
            return Contents.NONE;
        }
    }

    void writeIfChanged(Contents contents) {
        try {
            if (!contents.equals(written)) {
                written = contents;
                OutputFile.write(file, List.of(), out -> out.write(JSON.writeValueAsBytes(contents)));
            }
        } catch (IOException | InputException e) {
            notes.accept("Warning: the MQTT clients' sessions are not saved in " + file + ": " + e.getMessage());
        }
    }
}
