package org.lodestream.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Works out the rows of a sheet with one thread for each core. */
final class SheetWork implements AutoCloseable {
    /** Work that reads or writes files. */
    interface FileTask<T> {
        T run() throws IOException;
    }

    private final ExecutorService threads =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    private final Map<ScoreSheet.RunName, CompletableFuture<Map<Figure, Double>>> rows = new LinkedHashMap<>();

    <T> CompletableFuture<T> start(FileTask<T> task) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return task.run();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                threads);
    }

    void add(ScoreSheet.RunName name, CompletableFuture<Map<Figure, Double>> figures) {
        rows.put(name, figures);
    }

    /** Waits for every row. One that fails is reported and left out, so that the others are still seen. */
    ScoreSheet finish(Consumer<String> failures) {
        Map<ScoreSheet.RunName, Map<Figure, Double>> done = new LinkedHashMap<>();
        rows.forEach((name, figures) -> {
            try {
                done.put(name, figures.join());
            } catch (CompletionException e) {
                failures.accept(name + ": " + e.getMessage());
            }
        });
        return new ScoreSheet(done);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
