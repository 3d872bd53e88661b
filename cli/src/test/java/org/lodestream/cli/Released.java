package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.records.Encoding;
import org.lodestream.records.Text;

/** The files that the first release wrote. The README in their folder says how. */
final class Released {
    static final Path FOLDER = Path.of("src/test/resources/formats/ea49ae7");
    static final Path SITE = FOLDER.resolve("site.yaml");

    private Released() {}

    static List<byte[]> records(String topic, Encoding encoding) throws IOException {
        return Files.readAllLines(FOLDER.resolve(topic + "." + Text.label(encoding) + ".txt")).stream()
                .map(line -> encoding == Encoding.AVRO ? Base64.getDecoder().decode(line) : line.getBytes(UTF_8))
                .toList();
    }

    /** Returns the copy. */
    static Path copy(String name, Path target) throws IOException {
        Path source = FOLDER.resolve(name);
        Files.createDirectories(target.getParent());
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.toList()) {
                Files.copy(file, target.resolve(source.relativize(file)));
            }
        }
        return target;
    }
}
