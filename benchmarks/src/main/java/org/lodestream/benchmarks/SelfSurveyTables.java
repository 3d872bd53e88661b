package org.lodestream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.evaluation.Score;
import org.lodestream.records.Pose;

/** Prints the tables of maps that are made and updated from plain driving. */
final class SelfSurveyTables {
    private SelfSurveyTables() {}

    static void print(Path recordings, Path scratch) throws IOException {
        Markdown.header("Map from", "Run", "Repeatability", "Path over wheels", "Tracking");
        laps(recordings, "lobby", scratch, "drive-1.csv");
        laps(recordings, "discus", scratch, "drive-1.csv");
        laps(recordings, "discus", scratch, "drive-2.csv");
        laps(recordings, "discus", scratch, "drive-1.csv", "drive-2.csv");

        Markdown.header("Map from", "Run", "Position RMS", "Inside 95 % ellipse", "Tracking");
        DrivenMap lab = DrivenMap.build(recordings, "lab", scratch, "drive-1.csv", "drive-2.csv", "drive-4.csv");
        for (String run : List.of("run-3", "run-6", "run-7")) {
            score("lab, three drives", lab, recordings.resolve("lab/" + run));
        }
        score(
                "corridor, one drive",
                DrivenMap.build(recordings, "corridor", scratch, "drive-1.csv"),
                recordings.resolve("corridor/run-1"));
        Markdown.row(
                "mall, its own run | run-1, after a rigid fit | %.3f m | | ",
                DrivenMap.build(recordings, "mall", scratch, "run-1/log.csv")
                        .rigidRmsM(recordings.resolve("mall/run-1")));
    }

    static void printHall(Path recordings, Path scratch) throws IOException {
        Markdown.header("Map from", "Drive on it", "Tracking", "Path over wheels");
        for (int drive = 1; drive <= 2; drive++) {
            DrivenMap map = DrivenMap.build(recordings, "hall", scratch, "drive-" + drive + ".csv");
            List<Pose> poses = map.localize(recordings.resolve("hall/drive-" + (3 - drive) + ".csv"));
            Markdown.row(
                    "hall drive-%d | drive-%d | %.1f %% | %.3f",
                    drive,
                    3 - drive,
                    100 * DrivenMap.trackingShare(poses),
                    DrivenMap.lengthShare(DrivenMap.placed(poses)));
        }
        DrivenMap both = DrivenMap.build(recordings, "hall", scratch, "drive-1.csv", "drive-2.csv");
        System.out.println("\nBoth drives:\n" + both.report());
    }

    static void printUpdates(Path recordings, Path scratch) throws IOException {
        Markdown.header("Map from", "Updated from", "Run", "Before", "After");
        for (String kind : List.of("survey", "drive")) {
            DrivenMap lab =
                    DrivenMap.build(recordings, "lab", scratch, kind + "-1.csv", kind + "-2.csv", kind + "-4.csv");
            for (int from = 6; from <= 7; from++) {
                Path other = recordings.resolve("lab/run-" + (13 - from));
                Markdown.row(
                        "lab %ss | run-%d | run-%d | %.3f m | %.3f m",
                        kind,
                        from,
                        13 - from,
                        lab.score(other).rmsM(),
                        lab.updated(recordings.resolve("lab/run-" + from))
                                .score(other)
                                .rmsM());
            }
        }
        DrivenMap first = DrivenMap.build(recordings, "lobby", scratch, "drive-1.csv");
        DrivenMap lobby = first;
        for (int i = 0; i < 10; i++) {
            lobby = lobby.updated(recordings.resolve("lobby/run-1"));
        }
        Path other = recordings.resolve("lobby/run-2");
        Markdown.row(
                "lobby drive-1 | run-1, ten times | run-2 | %.3f m | %.3f m",
                first.laps(other).repeatabilityM(), lobby.laps(other).repeatabilityM());
    }

    private static void laps(Path recordings, String set, Path scratch, String... drives) throws IOException {
        DrivenMap map = DrivenMap.build(recordings, set, scratch, drives);
        for (String run : List.of("run-1", "run-2")) {
            DrivenMap.Laps laps = map.laps(recordings.resolve(set).resolve(run));
            Markdown.row(
                    "%s %s | %s | %.3f m | %.3f | %.0f %%",
                    set,
                    String.join(" and ", drives).replace(".csv", ""),
                    run,
                    laps.repeatabilityM(),
                    laps.lengthShare(),
                    100 * laps.trackingShare());
        }
    }

    private static void score(String name, DrivenMap map, Path run) {
        Score score = map.score(run);
        Markdown.row(
                "%s | %s | %.3f m | %.0f %% | %.0f %%",
                name, run.getFileName(), score.rmsM(), 100 * score.insideEllipseShare(), 100 * score.trackingShare());
    }
}
