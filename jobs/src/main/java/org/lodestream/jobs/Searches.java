package org.lodestream.jobs;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.window.MagneticWindow;
import org.lodestream.stage.window.Search;
import org.lodestream.stage.window.SearchInput;

/** Runs one task's searches on a thread of their own, and keeps each robot's latest. A checkpoint needs none of it, since a search follows from the robot's state. */
final class Searches implements AutoCloseable {
    private record Running(SearchInput input, CompletableFuture<Search.Answer> answer) {}

    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(new ExecutorThreadFactory("magnetic-search"));
    private final Map<String, Running> byRobot = new HashMap<>();
    private final MagneticWindow window;
    private final Consumer<String> answered;

    /** The consumer hears, on the searches' thread, of each robot whose search has ended. */
    Searches(MagneticWindow window, Consumer<String> answered) {
        this.window = window;
        this.answered = answered;
    }

    /** Starts the search unless it has been started. Returns null while it runs, and throws what it threw. */
    Search.@Nullable Answer answer(Robot robot, SearchInput input) {
        CompletableFuture<Search.Answer> answer = start(robot, input);
        try {
            return answer.getNow(null);
        } catch (CompletionException e) {
            // A fault of the search costs its robot the window's state, and an error fails the task.
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e;
        }
    }

    CompletableFuture<Search.Answer> start(Robot robot, SearchInput input) {
        Running running = byRobot.get(robot.id());
        if (running == null || !running.input.isSameAs(input)) {
            forget(robot.id());
            running = new Running(input, CompletableFuture.supplyAsync(window.search(input, robot.profile()), thread));
            byRobot.put(robot.id(), running);
            var unused = running.answer.whenComplete((result, failure) -> answered.accept(robot.id()));
        }
        return running.answer;
    }

    /** A search that has not begun is never run. */
    void forget(String robotId) {
        Running running = byRobot.remove(robotId);
        if (running != null) {
            running.answer.cancel(false);
        }
    }

    boolean isRunning(String robotId) {
        return byRobot.containsKey(robotId) && !byRobot.get(robotId).answer.isDone();
    }

    void await(String robotId) throws InterruptedException {
        try {
            if (byRobot.containsKey(robotId)) {
                byRobot.get(robotId).answer.get();
            }
        } catch (ExecutionException leftToTheStage) {
            // It is thrown again when the stage asks for the answer.
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
