package org.lodestream.jobs;

import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.TimerService;
import org.lodestream.site.Site;
import org.lodestream.stage.Ticks;

/** Notices by the wall clock that the current robot has stopped sending. It keeps one timer for each robot, not one for each record. */
final class SilenceWatch {
    static final class Heard {
        long lastMs;
        long timerMs;
        boolean reported;
    }

    private final long silentMs;
    private final long expireMs;
    private final ValueState<Heard> stored;

    /** Time during which the job itself was down is no robot's silence. */
    private long watchingSinceMs = -1;

    SilenceWatch(Site.Job settings, RuntimeContext context) {
        silentMs = settings.silentAfterUs() / 1000;
        expireMs = settings.expireAfterUs() / 1000;
        stored = context.getState(new ValueStateDescriptor<>("heard", new PlainType<>(Heard.class)));
    }

    void heard(TimerService timers) throws IOException {
        Heard heard = Objects.requireNonNullElseGet(stored.value(), Heard::new);
        heard.lastMs = now(timers);
        if (heard.timerMs == 0 || heard.reported) {
            timers.deleteProcessingTimeTimer(heard.timerMs);
            wakeAt(heard, heard.lastMs + silentMs, timers);
        }
        heard.reported = false;
        stored.update(heard);
    }

    /** Call it when the timer fires. */
    Ticks.Silence check(TimerService timers) throws IOException {
        Heard heard = stored.value();
        long nowMs = now(timers);
        long sinceMs = Math.max(heard.lastMs, watchingSinceMs);
        boolean due = nowMs >= sinceMs + (heard.reported ? expireMs : silentMs);
        if (due && heard.reported && expireMs > 0) {
            stored.clear();
            return Ticks.Silence.EXPIRED;
        }
        boolean newlySilent = due && !heard.reported;
        heard.reported |= newlySilent;
        if (!heard.reported || expireMs > 0) {
            wakeAt(heard, Math.max(nowMs + 1, sinceMs + (heard.reported ? expireMs : silentMs)), timers);
        }
        stored.update(heard);
        return newlySilent ? Ticks.Silence.SILENT : Ticks.Silence.NONE;
    }

    private long now(TimerService timers) {
        long nowMs = timers.currentProcessingTime();
        watchingSinceMs = watchingSinceMs < 0 ? nowMs : watchingSinceMs;
        return nowMs;
    }

    private static void wakeAt(Heard heard, long atMs, TimerService timers) {
        heard.timerMs = atMs;
        timers.registerProcessingTimeTimer(atMs);
    }
}
