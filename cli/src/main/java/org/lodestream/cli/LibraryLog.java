package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Where Kafka's and Flink's logs go. They are off (simplelogger.properties) unless a command asks for a file. */
final class LibraryLog {
    private static final String PREFIX = "org.slf4j.simpleLogger.";

    private LibraryLog() {}

    /** Takes effect only before the first logger is made. Settings given in JAVA_OPTS win. */
    static void sendTo(Path file) throws IOException {
        if (Files.exists(file)) {
            Files.move(file, Path.of(file + ".1"), StandardCopyOption.REPLACE_EXISTING);
        }
        System.getProperties().putIfAbsent(PREFIX + "logFile", file.toString());
        System.getProperties().putIfAbsent(PREFIX + "defaultLogLevel", "warn");
    }
}
