package org.lodestream.stage.order;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Event;
import org.lodestream.records.Origin;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;

/** Decides which rows belong on one robot's timeline, and when that timeline has jumped. Lives for one call. */
final class Timeline {
    private static final int MAX_FORMER_BOOTS = 8;

    private final Site.TimeRules rules;
    private final OrderState state;
    private final Robot robot;
    private final Release release;
    private @Nullable Rejections rejections;

    Timeline(Site.TimeRules rules, OrderState state, Robot robot, Release release) {
        this.release = release;
        this.rules = rules;
        this.state = state;
        this.robot = robot;
    }

    /** An ordinary row needs neither this nor the next. */
    private Rejections rejections() {
        rejections = rejections == null ? new Rejections(robot) : rejections;
        return rejections;
    }

    private PendingClockJump pending() {
        return new PendingClockJump(rules, state.pending, robot.id(), rejections(), this::refuse);
    }

    void offer(Row row, Origin origin) {
        if (state.untimedFix != null && state.untimedFix.equals(state.usedFix) && row.equals(state.usedFixRow)) {
            // Left to wait, the fix would land on a later reading, and move the robot back.
            state.untimedFix = null;
            robot.out().outcome(Ordering.SOURCE, Outcome.UNUSED);
        }
        if (row.timeUs() == Row.NO_TIME && state.pending.isEmpty()) {
            holdUntimed(row);
        } else if (row.timeUs() == Row.NO_TIME) {
            // It keeps its place among the pending, so that it cannot land on a reading that came before it.
            pending().add(row, origin);
        } else if (row.bootId() != null && state.formerBootIds.contains(row.bootId())) {
            rejections().add(origin, Rejection.Reason.LATE, row, "is from before the robot's last restart");
        } else if (fitsTimeline(row)) {
            accept(row, origin);
        } else if (stepsBack(row) && state.fingerprints.isResent(row)) {
            pending().refute(this::holdUntimed);
            refuse(row, origin);
        } else if (couldBeResent(row) && !state.fingerprints.mayRestart(row, rules.maxGapUs())) {
            refuse(row, origin);
        } else {
            pending().add(row, origin);
            Row first = pending().confirmed(this::stepsBack, state.started());
            if (first != null && isNewTimeline(first, pending().timedRows())) {
                jumpTo(first);
            } else if (first != null && pending().isFull()) {
                pending().refute(this::holdUntimed);
            }
        }
    }

    void finish() {
        Row first = pending().earliest(state.started());
        if (first != null && !state.started()) {
            jumpTo(first);
        }
        pending().refute(this::holdUntimed);
        release.finish();
    }

    /** So that rejections do not depend on which batches came together. */
    void endBatch() {
        if (rejections != null) {
            rejections.report();
        }
    }

    private boolean isNewBoot(Row row) {
        return row.bootId() != null && !row.bootId().equals(state.bootId);
    }

    private boolean fitsTimeline(Row row) {
        long aheadUs = row.timeUs() - state.newestUs;
        // A robot's first boot id, after rows with none, names the running timeline if it carries that on.
        boolean sameBoot = !isNewBoot(row) || (state.bootId == null && row.timeUs() > state.closedUs);
        return state.started()
                && sameBoot
                && aheadUs <= rules.maxGapUs()
                && (aheadUs >= -rules.maxGapUs() || row.timeUs() > state.closedUs);
    }

    private boolean couldBeResent(Row row) {
        return stepsBack(row) && state.newestUs - row.timeUs() <= rules.maxResendUs();
    }

    /** A recent step back must be shown to be no resend. One from long ago only waits for the next fingerprint, if there is any. */
    private boolean isNewTimeline(Row first, List<Row> rows) {
        return couldBeResent(first)
                ? state.fingerprints.contradict(rows)
                : !stepsBack(first) || !state.fingerprints.mayYetMatch(rows);
    }

    private void refuse(Row row, Origin origin) {
        if (couldBeResent(row) || (stepsBack(row) && state.fingerprints.covers(row.timeUs()))) {
            refuseAsLate(row, origin);
        } else {
            rejections()
                    .add(
                            origin,
                            Rejection.Reason.WILD_TIME,
                            row,
                            "lies off the robot's timeline, and no later readings confirmed a jump or a restart");
        }
    }

    private void refuseAsLate(Row row, Origin origin) {
        rejections()
                .add(
                        origin,
                        Rejection.Reason.LATE,
                        row,
                        "came after the robot's clock had reached " + Times.toDecimal(state.newestUs) + release.cure());
    }

    private boolean stepsBack(Row row) {
        return state.started() && row.timeUs() < state.newestUs && !isNewBoot(row);
    }

    private void accept(Row row, Origin origin) {
        long timeUs = row.timeUs();
        if (timeUs <= state.closedUs) {
            refuseAsLate(row, origin);
            return;
        }
        if (!release.takes(row)) {
            rejections().add(origin, Rejection.Reason.OVERFLOW, row, "is one of too many late rows");
            return;
        }
        if (state.bootId == null) {
            state.bootId = row.bootId();
        }
        if (timeUs > state.newestUs) {
            // The old timeline goes on, so whatever lay off it was wild.
            if (!state.pending.isEmpty()) {
                pending().refute(this::holdUntimed);
            }
            state.secondNewestUs = state.newestUs;
            state.newestUs = timeUs;
        } else if (timeUs < state.newestUs) {
            state.secondNewestUs = Math.max(state.secondNewestUs, timeUs);
        }
        if (state.untimedFix != null && release.isNow(row)) {
            ReorderBuffer.add(state.waiting, timeUs, state.untimedFix, robot);
            state.usedFix = state.untimedFix;
            state.usedFixRow = row;
            state.untimedFix = null;
        }
        state.fingerprints.add(row, rules.maxResendUs());
        if (!ReorderBuffer.add(state.waiting, row, robot)) {
            rejections().add(origin, Rejection.Reason.OVERFLOW, row, "exceeds " + ReorderBuffer.LIMITS);
        }
        // One reading alone cannot pull the clock far ahead, and so cannot make its successors late.
        state.closedUs =
                Math.max(state.closedUs, Math.min(state.newestUs - release.maxLateUs() - 1, state.secondNewestUs));
        release.accepted(row);
    }

    private void holdUntimed(Row row) {
        if (state.untimedFix != null) {
            robot.out().outcome(Ordering.SOURCE, Outcome.UNUSED);
        }
        state.untimedFix = row.sample(Sensor.FIX);
    }

    private void jumpTo(Row first) {
        if (state.started()) {
            release.jumped(isNewBoot(first) || stepsBack(first));
            state.segment++;
            if (isNewBoot(first) || stepsBack(first)) {
                state.restarts++;
                state.beginFingerprints();
            }
            robot.event(
                    first.timeUs(),
                    Event.Type.NEW_SEGMENT,
                    isNewBoot(first)
                            ? "restarted with boot_id " + Text.quote(String.valueOf(first.bootId()))
                            : (first.timeUs() > state.newestUs ? "no reading from " : "the clock went back from ")
                                    + Times.toDecimal(state.newestUs) + " to " + Times.toDecimal(first.timeUs()));
        }
        if (!state.started()) {
            state.beginFingerprints();
        }
        long openFromUs = first.timeUs() - Math.max(rules.maxGapUs(), release.maxLateUs() + 1);
        state.closedUs = isNewBoot(first) || stepsBack(first) ? openFromUs : Math.max(state.closedUs, openFromUs);
        if (isNewBoot(first)) {
            retireBoot();
            state.bootId = first.bootId();
        }
        state.newestUs = first.timeUs();
        state.secondNewestUs = OrderState.NEVER;
        pending().replay(this::offer);
    }

    private void retireBoot() {
        if (state.bootId != null) {
            state.formerBootIds.add(state.bootId);
        }
        if (state.formerBootIds.size() > MAX_FORMER_BOOTS) {
            state.formerBootIds.remove(0);
        }
    }
}
