package org.lodestream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;

/** Prints what the backward pass gains on each set. */
final class SmoothingTable {
    private static final List<String> SETS = List.of("lab", "corridor", "hill", "campus", "room", "barcodes");

    private SmoothingTable() {}

    static void print(Path recordings, Path scratch) throws IOException {
        Markdown.header("Set", "Live", "Smoothed", "Runs improved");
        for (String name : SETS) {
            RecordingSet set = RecordingSet.open(recordings, name, scratch);
            List<List<Miss>> live = byRun(set, false);
            List<List<Miss>> smoothed = byRun(set, true);
            long improved = IntStream.range(0, live.size())
                    .filter(i -> Score.of(smoothed.get(i)).rmsM()
                            < Score.of(live.get(i)).rmsM())
                    .count();
            Markdown.row(
                    "%s | %.3f m | %.3f m | %d of %d", name, pooledM(live), pooledM(smoothed), improved, live.size());
            if (name.equals("hill")) {
                Markdown.row("hill, mean 3D | %.3f m | %.3f m |", mean3dM(live), mean3dM(smoothed));
            }
        }
    }

    static List<List<Miss>> byRun(RecordingSet set, boolean smooth) {
        return set.runs().stream()
                .map(run -> Comparison.of(run.localize(set.site(), smooth), run.truth()))
                .toList();
    }

    static double pooledM(List<List<Miss>> runs) {
        return Score.of(runs.stream().flatMap(List::stream).toList()).rmsM();
    }

    static double mean3dM(List<List<Miss>> runs) {
        return OutdoorTables.mean(runs, run -> Score.of(run).rms3dM());
    }
}
