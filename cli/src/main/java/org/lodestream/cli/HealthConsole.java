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

/** Prints the job's health: soon after the start, then once a minute, and at once when it turns bad or good or something is lost. */
final class HealthConsole {
    private static final long FIRST_MS = 5000;
    private static final long EVERY_MS = 60_000;

    private final HealthWatch watch;
    private final StatusRegistry board;
    private final Consumer<String> lines;
    private List<String> toldLosses = List.of();
    private boolean toldTrouble;

    HealthConsole(HealthWatch watch, StatusRegistry board, Consumer<String> lines) {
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
            JobHealth health = watch.health();
            long nowMs = System.currentTimeMillis();
            if (nowMs >= dueMs
                    || (nowMs >= startMs + FIRST_MS
                            && toldTrouble == health.trouble().isEmpty())) {
                lines.accept((health.trouble() + " " + health.figures()).strip());
                toldTrouble = !health.trouble().isEmpty();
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
