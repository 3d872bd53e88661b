package org.lodestream.cli;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.KafkaThread;
import org.lodestream.records.Text;

/** Ends a command that runs until it is stopped, with the cause, when a thread of a library cannot go on. */
final class FatalErrors {
    private FatalErrors() {}

    /** Otherwise the process would stay up without that thread, and seem to be waiting for a broker. */
    static void exitWhenOutOfMemory(Consumer<String> notes) {
        String cause = Text.format(
                "lodestream: the heap's %d MB are full; allow more, as with JAVA_OPTS=-Xmx4g",
                Runtime.getRuntime().maxMemory() >> 20);
        Thread.UncaughtExceptionHandler handler = (thread, failure) -> {
            if (failure instanceof OutOfMemoryError) {
                halt(notes, cause);
            }
            failure.printStackTrace();
        };
        Thread.setDefaultUncaughtExceptionHandler(handler);
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        Thread adopter = new Thread(() -> adoptKafkaThreads(group, handler), "watch Kafka's threads");
        adopter.setDaemon(true);
        adopter.start();
    }

    /** Each of them comes with a handler that only logs. */
    private static void adoptKafkaThreads(ThreadGroup group, Thread.UncaughtExceptionHandler handler) {
        while (true) {
            Thread[] threads = new Thread[2 * group.activeCount()];
            Arrays.stream(threads, 0, group.enumerate(threads))
                    .filter(KafkaThread.class::isInstance)
                    .forEach(thread -> thread.setUncaughtExceptionHandler(handler));
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
    }

    /** The embedded broker ends the whole process when it cannot write its files. */
    static void explainKafkasExit(Consumer<String> notes, Supplier<String> cause) {
        Exit.Procedure explained = (status, message) -> halt(notes, "lodestream: " + cause.get());
        Exit.setHaltProcedure(explained);
        Exit.setExitProcedure(explained);
    }

    private static synchronized void halt(Consumer<String> notes, String line) {
        try {
            notes.accept(line);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
