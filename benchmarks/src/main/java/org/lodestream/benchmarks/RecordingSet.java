package org.lodestream.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.cli.Main;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A set of recordings, with its site file and the map built from its surveys. */
record RecordingSet(String name, Path siteFile, Path mapFile, List<Recording> runs) {
    static RecordingSet open(Path recordings, String name, Path scratch) throws IOException {
        Path siteFile = Path.of(System.getProperty("lodestream.root", "."), "benchmarks", "sites", name + ".yaml");
        Path mapFile = scratch.resolve(name + ".map");
        List<Path> entries;
        try (Stream<Path> files = Files.list(recordings.resolve(name))) {
            entries = files.sorted().toList();
        }
        List<String> command =
                new ArrayList<>(List.of("map", "build", "--site", siteFile.toString(), "--out", mapFile.toString()));
        entries.stream()
                .filter(file -> file.getFileName().toString().startsWith("survey"))
                .forEach(file -> command.add(file.toString()));
        StringWriter said = new StringWriter();
        if (Main.run(new PrintWriter(said), new PrintWriter(said), command.toArray(String[]::new)) != 0) {
            throw new IOException(said.toString());
        }
        return new RecordingSet(
                name,
                siteFile,
                mapFile,
                entries.stream().filter(Files::isDirectory).map(Recording::read).toList());
    }

    Site site(String... overrides) {
        return SiteFile.read(
                siteFile,
                Stream.concat(Stream.of("magnetic.map=" + mapFile), Stream.of(overrides))
                        .toArray(String[]::new));
    }
}
