package org.lodestream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Score;

/** Prints what the backward pass gains on each set. */
final class SmoothingTable {
    static final List<String> SETS = List.of("lab", "corridor", "hill", "campus", "room", "barcodes");

    private SmoothingTable() {}

    static void print(Path recordings, Path scratch) throws IOException {
        Markdown.header("Set", "Live", "Smoothed");
        for (String name : SETS) {
            RecordingSet set = RecordingSet.open(recordings, name, scratch);
            Markdown.row("%s | %.3f m | %.3f m", name, meanRmsM(set, false), meanRmsM(set, true));
        }
    }

    /** In 3D where the truth has heights. */
    static double meanRmsM(RecordingSet set, boolean smooth) {
        return OutdoorTables.mean(set.runs(), run -> {
            Score score = Score.of(Comparison.of(run.localize(set.site(), smooth), run.truth()));
            return Double.isNaN(score.heightRmsM()) ? score.rmsM() : score.rms3dM();
        });
    }
}
