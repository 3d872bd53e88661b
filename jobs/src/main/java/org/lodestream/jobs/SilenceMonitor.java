package org.lodestream.jobs;

import org.apache.flink.streaming.api.TimerService;
import org.lodestream.site.Site;
import org.lodestream.source.Handover;
import org.lodestream.stage.Ticks;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Notices that the current robot has stopped sending. Its clock is the watermark, which stands still while the job or the
 * broker is down and runs late while there is a backlog, so none of those is taken for a robot's silence. It keeps one
 * timer for each robot, not one for each record.
 */
final class SilenceMonitor {
    /** A long silence is summed in steps of this size, so that a restart of the job forgets little of it. */
    private static final long STEP_MS = 600_000;

    static final class Heard implements Stored {
        /** When the robot was last heard, or its silence last summed. */
        long lastMs;

        long timerMs;
        boolean reported;

        long silentMs;

        /** It is kept here to spare every record the fetch of a further state. */
        final Handover handover = new Handover();

        @Override
        public void transfer(StateIo io) {
            lastMs = io.field(lastMs);
            timerMs = io.field(timerMs);
            reported = io.field(reported);
            silentMs = io.field(silentMs);
            handover.transfer(io);
        }
    }

    private final long silentMs;
    private final long expireMs;
    private long watermarkMs = Long.MIN_VALUE;
    private long watchingSinceMs;

    SilenceMonitor(Site.Job settings) {
        silentMs = settings.silentAfterUs() / 1000;
        expireMs = settings.expireAfterUs() / 1000;
    }

    /** A leap of the watermark is time in which nobody listened, and the robots get a while to be heard again. */
    void advanceTo(long nextMs) {
        if (watermarkMs < nextMs - Math.max(1000, Math.min(5000, silentMs / 2))) {
            watchingSinceMs = nextMs;
        }
        watermarkMs = nextMs;
    }

    void heard(Heard heard, TimerService timers) {
        heard.lastMs = timers.currentProcessingTime();
        heard.silentMs = 0;
        if (heard.timerMs == 0 || heard.reported) {
            wakeAt(heard, heard.lastMs + Math.min(STEP_MS, silentMs), timers);
        }
        heard.reported = false;
    }

    /** Call it when the robot's timer fires. */
    Ticks.Silence check(Heard heard, TimerService timers) {
        long sinceMs = Math.max(heard.lastMs, watchingSinceMs);
        heard.silentMs += Math.max(0, watermarkMs - sinceMs);
        heard.lastMs = Math.max(sinceMs, watermarkMs);
        if (heard.reported && expireMs > 0 && heard.silentMs >= expireMs) {
            return Ticks.Silence.EXPIRED;
        }
        boolean newlySilent = !heard.reported && heard.silentMs >= silentMs;
        heard.reported |= newlySilent;
        // A silent robot keeps a timer even with no expiry, since a later site file may set one.
        long dueMs = !heard.reported ? silentMs - heard.silentMs : expireMs > 0 ? expireMs - heard.silentMs : STEP_MS;
        wakeAt(heard, heard.lastMs + Math.max(1, Math.min(STEP_MS, dueMs)), timers);
        return newlySilent ? Ticks.Silence.SILENT : Ticks.Silence.NONE;
    }

    static void wakeAt(Heard heard, long atMs, TimerService timers) {
        timers.deleteEventTimeTimer(heard.timerMs);
        heard.timerMs = atMs;
        timers.registerEventTimeTimer(atMs);
    }
}
