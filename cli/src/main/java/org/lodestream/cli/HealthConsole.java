package org.lodestream.cli;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.lodestream.health.HealthWatch;
import org.lodestream.health.JobHealth;
import org.lodestream.source.StatusRegistry;

/** Prints the job's health: soon after the start, then once a minute, and at once when its trouble changes or something is lost. */
final class HealthConsole {
    private static final long FIRST_MS = 5000;
    private static final long EVERY_MS = 60_000;

    private final HealthWatch watch;
    private final StatusRegistry board;
    private final DiskSpace disk;
    private final Consumer<String> lines;
    private List<String> toldLosses = List.of();
    private String toldTrouble = "";

    HealthConsole(HealthWatch watch, StatusRegistry board, DiskSpace disk, Consumer<String> lines) {
        this.disk = disk;
        this.watch = watch;
        this.board = board;
        this.lines = lines;
    }

    void printUntil(CompletableFuture<?> end) throws InterruptedException, ExecutionException {
        long startMs = System.currentTimeMillis();
        long dueMs = startMs + FIRST_MS;
        do {
            List<String> losses = board.recentLosses();
            losses.stream()
                    .filter(loss -> !toldLosses.contains(loss))
                    .forEach(loss -> lines.accept("Warning: " + loss));
            toldLosses = losses;
            disk.warnIfLow(lines);
            JobHealth health = watch.health();
            long nowMs = System.currentTimeMillis();
            // An age that grows is no news, but another cause is.
            String trouble = health.trouble().replaceAll("\\d+ \\w+ ago", "");
            if (nowMs >= dueMs || (nowMs >= startMs + FIRST_MS && !trouble.equals(toldTrouble))) {
                lines.accept((health.trouble() + " " + health.figures()).strip());
                toldTrouble = trouble;
                dueMs = nowMs + EVERY_MS;
            }
        } while (!endsWithinASecond(end));
    }

    private static boolean endsWithinASecond(CompletableFuture<?> end) throws InterruptedException, ExecutionException {
        try {
            end.get(1, TimeUnit.SECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        }
    }
}
