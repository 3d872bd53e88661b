package org.lodestream.speed;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.records.Text;

/** Adds up the CPU time and the allocation of this JVM's threads by their job. It samples, since a thread's counts go when it ends. */
final class ThreadCosts implements AutoCloseable {
    /** A thread belongs to the first whose pattern its name holds. */
    enum Group {
        FETCHER("Fetching", "Source Data Fetcher"),
        SOURCE("Source", "^Source: "),
        KEYED("Keyed", "^(order|KeyedProcess)"),
        SEARCH("Searches", "magnetic-search"),
        PRODUCERS("Producers", "kafka-producer"),
        BROKER("Broker", "data-plane|^kafka-|executor-"),
        CHECKPOINTS("Checkpoints", "AsyncOperations"),
        OTHER("Other", "");

        final String title;
        private final Pattern name;

        Group(String title, String name) {
            this.title = title;
            this.name = Pattern.compile(name);
        }
    }

    private record Counts(Group group, long cpuNs, long bytes) {}

    private static final long EVERY_MS = 100;
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
    private final Map<Long, Counts> latest = new HashMap<>();
    private final Map<Long, Counts> first;
    private long processNs = -processNs();

    ThreadCosts() {
        sample();
        first = Map.copyOf(latest);
        var unused = sampler.scheduleWithFixedDelay(this::sample, EVERY_MS, EVERY_MS, TimeUnit.MILLISECONDS);
    }

    static void printHeader(String first) {
        Markdown.header(Stream.of(
                        Stream.of(first),
                        Stream.of(Group.values()).map(group -> group.title),
                        Stream.of("JIT and GC", "All", "Allocated by the keyed threads"))
                .flatMap(titles -> titles)
                .toArray(String[]::new));
    }

    /** In microseconds and bytes for a row. */
    synchronized void print(String name, long rows) {
        StringBuilder cells = new StringBuilder(name);
        long restNs = processNs;
        for (Group group : Group.values()) {
            restNs -= sum(group, Counts::cpuNs);
            cells.append(Text.format(" | %.2f", sum(group, Counts::cpuNs) / 1e3 / rows));
        }
        Markdown.row(
                "%s | %.2f | %.2f | %,d B",
                cells, restNs / 1e3 / rows, processNs / 1e3 / rows, sum(Group.KEYED, Counts::bytes) / rows);
    }

    private long sum(Group group, ToLongFunction<Counts> count) {
        return latest.entrySet().stream()
                .filter(each -> each.getValue().group == group)
                .mapToLong(each -> count.applyAsLong(each.getValue())
                        - count.applyAsLong(first.getOrDefault(each.getKey(), new Counts(group, 0, 0))))
                .sum();
    }

    private synchronized void sample() {
        for (long id : THREADS.getAllThreadIds()) {
            Group group = latest.containsKey(id) ? latest.get(id).group : groupOf(THREADS.getThreadInfo(id));
            Counts counts = new Counts(group, THREADS.getThreadCpuTime(id), THREADS.getThreadAllocatedBytes(id));
            if (counts.cpuNs >= 0 && counts.bytes >= 0) {
                latest.put(id, counts);
            }
        }
    }

    private static Group groupOf(@Nullable ThreadInfo thread) {
        return Stream.of(Group.values())
                .filter(group -> group.name
                        .matcher(thread == null ? "" : thread.getThreadName())
                        .find())
                .findFirst()
                .orElseThrow();
    }

    private static long processNs() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    @Override
    public void close() {
        sampler.shutdown();
        sample();
        processNs += processNs();
    }
}
