package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.window.MagneticWindow;
import org.lodestream.stage.window.PausingWindow;
import org.lodestream.stage.window.Search;
import org.lodestream.stage.window.WindowState;

/**
 * Runs the magnetic window, and its searches on a thread of their own. A robot that waits for one has its ticks held in its
 * state, and goes on from the very tick that asked, so its poses are those of a search in line. Other robots do not wait.
 */
final class WindowOperator extends AbstractStreamOperator<Ticks>
        implements OneInputStreamOperator<Ticks, Ticks>, BoundedOneInput {
    private static final long serialVersionUID = 1;

    /** With more ticks held than this, as in a backlog, the task waits for the oldest search, so that memory stays bounded. */
    private static final int MAX_HELD_TICKS = 200_000;

    /** RocksDB rewrites all that a robot holds at each of its searches, so there the task waits for a robot that holds more. */
    private static final int MAX_HELD_ON_DISK = 5000;

    interface Opener extends Serializable {
        MagneticWindow open(RuntimeContext context);
    }

    private final Site site;
    private final Opener opener;
    private transient MagneticWindow window;
    private transient Profiles profiles;
    private transient SideOutputs outputs;
    private transient StateCache cache;
    private transient ValueState<WindowState> stored;
    private transient ListState<Ticks> held;
    private transient ExecutorService searcher;
    private transient MailboxExecutor mailbox;
    /** By robot, oldest first, which is the order in which they are answered. */
    private transient Map<String, CompletableFuture<Search.Answer>> searches;

    private transient Map<String, Integer> heldByRobot;
    private transient long heldTicks;
    private transient boolean suspended;

    WindowOperator(Site site, Opener opener) {
        this.site = site;
        this.opener = opener;
    }

    @Override
    public void open() throws Exception {
        window = opener.open(getRuntimeContext());
        profiles = new Profiles(site);
        outputs = new SideOutputs(getMetricGroup());
        cache = new StateCache(site, this);
        stored = cache.open(getRuntimeContext(), "state", StateType.WINDOW);
        held = getRuntimeContext().getListState(new ListStateDescriptor<>("held", StateType.TICKS));
        searches = new LinkedHashMap<>();
        heldByRobot = new HashMap<>();
        searcher = Executors.newSingleThreadExecutor(new ExecutorThreadFactory("magnetic-search"));
        mailbox = getContainingTask()
                .getMailboxExecutorFactory()
                .createExecutor(getOperatorConfig().getChainIndex());
        getMetricGroup().gauge("waitingRobots", searches::size);
        askAgain();
    }

    /** A search follows from the state of the robot that waits for it, so a checkpoint holds it with no more ado. */
    private void askAgain() throws Exception {
        List<String> waiting;
        try (Stream<String> keys = this.<String>getKeyedStateBackend().getKeys("held", VoidNamespace.INSTANCE)) {
            waiting = keys.toList();
        }
        for (String robotId : waiting) {
            setCurrentKey(robotId);
            Profile profile = profiles.of(robotId);
            if (profile == null) {
                // The site file no longer has this robot.
                held.clear();
                stored.clear();
            } else {
                held.get().forEach(this::count);
                ask(robotId, window.awaited(stored.value(), profile));
            }
        }
    }

    @Override
    public void processElement(StreamRecord<Ticks> record) throws Exception {
        String robotId = record.getValue().robotId();
        take(record.getValue(), null);
        while (site.job().backend() == Site.Job.Backend.ROCKSDB
                && heldByRobot.getOrDefault(robotId, 0) > MAX_HELD_ON_DISK) {
            resume(robotId);
        }
        while (heldTicks > MAX_HELD_TICKS && !searches.isEmpty()) {
            resumeOldest();
        }
        cache.flushIfFull();
    }

    @Override
    public void endInput() throws Exception {
        while (!searches.isEmpty()) {
            resumeOldest();
        }
    }

    @Override
    public OperatorSnapshotFutures snapshotState(
            long id, long timestamp, CheckpointOptions options, CheckpointStreamFactory factory) throws Exception {
        // What is sent after the savepoint that stops the job would be sent again by the next.
        suspended |= options.getCheckpointType() instanceof SavepointType savepoint && savepoint.isSynchronous();
        return super.snapshotState(id, timestamp, options, factory);
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        cache.flush();
        super.snapshotState(context);
    }

    @Override
    public void close() throws Exception {
        if (searcher != null) {
            searcher.shutdownNow();
        }
        super.close();
    }

    private void take(Ticks ticks, @Nullable Supplier<Search.Answer> answer) throws Exception {
        String robotId = ticks.robotId();
        if (searches.containsKey(robotId)) {
            hold(ticks);
        } else if (ticks.silence() != Ticks.Silence.NONE) {
            if (ticks.silence() == Ticks.Silence.EXPIRED) {
                stored.clear();
            }
            output.collect(new StreamRecord<>(ticks));
        } else {
            run(ticks, answer, new Robot(robotId, profiles.ofKnown(robotId), outputs.to(this::emit)));
        }
    }

    private void run(Ticks ticks, @Nullable Supplier<Search.Answer> answer, Robot robot) throws Exception {
        PausingWindow stage = new PausingWindow(window, answer);
        WindowState state = stage.run(stored.value(), ticks, robot);
        stored.update(state);
        if (state.isWaiting()) {
            List<Tick> unfinished =
                    ticks.list().subList(stage.finished(), ticks.list().size());
            Ticks rest = new Ticks(robot.id());
            rest.list().addAll(unfinished);
            unfinished.clear();
            hold(rest);
            ask(robot.id(), window.awaited(state, robot.profile()));
        }
        if (!ticks.list().isEmpty()) {
            output.collect(new StreamRecord<>(ticks));
        }
    }

    private void hold(Ticks ticks) throws Exception {
        held.add(ticks);
        count(ticks);
    }

    private void count(Ticks ticks) {
        heldTicks += ticks.list().size();
        heldByRobot.merge(ticks.robotId(), ticks.list().size(), Integer::sum);
    }

    private void ask(String robotId, Search search) {
        CompletableFuture<Search.Answer> answer = CompletableFuture.supplyAsync(search, searcher);
        searches.put(robotId, answer);
        // Once the task has closed, its mailbox refuses the mail, and nobody needs to know.
        var unused = answer.whenComplete(
                (result, failure) -> mailbox.execute(() -> resumeIfAnswered(robotId), "search answered"));
    }

    private void resumeIfAnswered(String robotId) throws Exception {
        CompletableFuture<Search.Answer> answer = searches.get(robotId);
        if (answer != null && answer.isDone() && !suspended) {
            resume(robotId);
        }
    }

    private void resumeOldest() throws Exception {
        resume(searches.keySet().iterator().next());
    }

    private void resume(String robotId) throws Exception {
        Supplier<Search.Answer> answer = await(requireNonNull(searches.remove(robotId)));

        setCurrentKey(robotId);
        List<Ticks> waited = new ArrayList<>();
        held.get().forEach(waited::add);
        held.clear();
        heldTicks -= requireNonNull(heldByRobot.remove(robotId));
        for (int i = 0; i < waited.size(); i++) {

            take(waited.get(i), i == 0 ? answer : null);
        }
    }

    /** A search that throws costs its robot the window's state, as any fault of a stage does. */
    private static Supplier<Search.Answer> await(Future<Search.Answer> search)
            throws InterruptedException, ExecutionException {
        try {
            Search.Answer answer = search.get();
            return () -> answer;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException fault) {
                return () -> {
                    throw fault;
                };
            }
            throw e;
        }
    }

    private <X> void emit(OutputTag<X> tag, X value) {
        output.collect(tag, new StreamRecord<>(value));
    }
}
