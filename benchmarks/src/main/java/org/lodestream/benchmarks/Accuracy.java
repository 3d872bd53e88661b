package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.embedded.Folders;
import org.lodestream.records.Text;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** The entry point of {@code benchmarks/run}. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] arguments) throws IOException, RunnerException {
        if (arguments.length != 2
                || !List.of("accuracy", "search").contains(arguments[0])
                || !Files.isDirectory(Path.of(arguments[1], "corridor"))) {
            System.err.println(
                    "usage: benchmarks/run accuracy|search RECORDINGS, a folder with a subfolder for each set");
            System.exit(2);
        }
        Path recordings = Path.of(arguments[1]).toAbsolutePath();
        Path scratch = Files.createTempDirectory("lodestream-benchmarks");
        try {
            if (arguments[0].equals("accuracy")) {
                MagneticTables.print(List.of(
                        RecordingSet.open(recordings, "lab", scratch),
                        RecordingSet.open(recordings, "corridor", scratch)));
                OutdoorTables.print(
                        RecordingSet.open(recordings, "hill", scratch),
                        RecordingSet.open(recordings, "campus", scratch),
                        RecordingSet.open(recordings, "highway", scratch));
                MarkerTables.print(
                        RecordingSet.open(recordings, "room", scratch),
                        RecordingSet.open(recordings, "barcodes", scratch));
                BagTrial.print(recordings, scratch);
                FloorTrial.print(scratch);
                SmoothingTable.print(recordings, scratch);
            } else {
                search(RecordingSet.open(recordings, "corridor", scratch));
            }
        } finally {
            Folders.delete(scratch);
        }
    }

    private static void search(RecordingSet corridor) throws RunnerException {
        Map<String, Double> millis = new HashMap<>();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(SearchBenchmark.class.getName())
                        .param("map", corridor.mapFile().toString())
                        .param("site", corridor.siteFile().toString())
                        .param("run", corridor.runs().get(0).folder().toString())
                        .build())
                .run()) {
            millis.put(
                    result.getPrimaryResult().getLabel(),
                    result.getPrimaryResult().getScore());
        }
        System.out.println(Text.format(
                "The fast search is %.0f times the exhaustive scan.",
                requireNonNull(millis.get("exhaustive")) / requireNonNull(millis.get("fast"))));
    }
}
