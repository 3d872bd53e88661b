package org.lodestream.integrity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Trial;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.records.Source;
import org.lodestream.stage.Findings;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** One robot's health records. It turns every change of a sensor's state into one event. */
public final class HealthBook {
    private static final double REPORT_EVERY_S = 2;
    /** A sensor must be sound for this long to count as good again, so that a flickering one is one fault. */
    private static final double RECOVERY_S = 1.5;
    /** A sensor that has jumped is the first suspect for this long. */
    private static final double SUSPECT_S = 30;

    private static final int MOTION = Source.DRIVE.bit() | Source.GYRO.bit() | Source.ACCELEROMETER.bit();

    private static final int STRAINING = Source.DRIVE.bit()
            | Source.MAGNETOMETER.bit()
            | Source.CAMERA.bit()
            | Source.POSE_FIX.bit()
            | Source.HALL.bit()
            | Source.GNSS.bit();
    private static final double STRAIN_S = 5;

    private final List<HealthRecord> records = new ArrayList<>();
    /** As bits, the sources that may be other than good, and those that have ever jumped. They spare most ticks a look at the records. */
    private int troubled;

    private int jumped;
    private double nowS;
    private double reportDueS;

    /** Takes the tick's findings, for the sources that the profile uses. */
    void open(Findings found, int used, double clockS) {
        nowS = clockS;
        jumped |= found.jumped;
        for (int bits = found.read & used; bits != 0; bits &= bits - 1) {
            Source source = Source.ALL.get(Integer.numberOfTrailingZeros(bits));
            HealthRecord record = record(source);
            record.readAtS = nowS;
            record.jumpedAtS = found.hasJumped(source) ? nowS : record.jumpedAtS;
            if ((source.bit() & MOTION) != 0
                    && !found.isStuck(source)
                    && !(record.setAside && record.isCharged(nowS))) {
                record.fusedAtS = nowS;
            }
        }
    }

    void close(Tick tick, Robot robot) {
        Findings found = tick.increment().findings();
        if ((troubled | found.stale | found.stuck | found.noisy) == 0) {
            return;
        }
        troubled = 0;
        for (HealthRecord record : records) {
            Condition next = record.judge(found, nowS);
            if (next != Condition.GOOD) {
                record.faultyAtS = nowS;
            }
            if (next != record.condition && (next != Condition.GOOD || nowS - record.faultyAtS >= RECOVERY_S)) {
                announce(record, next, record.describe(next, found, nowS), tick, robot);
            }
            troubled |= record.condition != Condition.GOOD || record.isCharged(nowS) ? record.source.bit() : 0;
        }
    }

    /** Records how one of the sensor's readings fared, and returns whether it passed. */
    public boolean tried(Source source, Trial trial) {
        note(source, trial, !trial.passed() && !hasJumped(source, SUSPECT_S) && isMotionAtFault());
        return trial.passed();
    }

    /** The same for a reading that no sound sensor gives. */
    public void impossible(Source source) {
        note(source, new Trial(Double.NaN, Double.NaN, Double.POSITIVE_INFINITY), false);
    }

    /** Records a test of the gyro against the wheels, which cannot say which of them is wrong. */
    public void compared(Trial trial) {
        note(Source.DRIVE, trial, isCharged(Source.GYRO) || hasJumped(Source.GYRO, SUSPECT_S));
        note(Source.GYRO, trial, isCharged(Source.DRIVE) || hasJumped(Source.DRIVE, SUSPECT_S));
    }

    /** The highest mean test ratio among the sensors that the pose has lately rested on. */
    double strain() {
        double strain = 0;
        for (HealthRecord record : records) {
            strain = nowS - record.fusedAtS < STRAIN_S && (record.source.bit() & STRAINING) != 0
                    ? Math.max(strain, record.strain)
                    : strain;
        }
        return strain;
    }

    public boolean isCharged(Source source) {
        HealthRecord record = findTroubled(source);
        return record != null && record.isCharged(nowS);
    }

    /** Holds something against a sensor for a while, or until it is cleared. */
    public void charge(Source source, Condition condition, String reason, double forS) {
        HealthRecord record = record(source);
        record.setAside &= record.isCharged(nowS);
        record.chargedUntilS = Math.max(record.isCharged(nowS) ? record.chargedUntilS : 0, nowS + forS);
        record.charge = condition;
        troubled |= source.bit();
        record.reason = reason;
    }

    /** The same for a motion sensor that is so wrong that the robot is better off without it. */
    public void setAside(Source source, String reason, double forS) {
        charge(source, Condition.DISAGREEING, reason, forS);
        record(source).setAside = true;
    }

    /** For a source of several parts, each of which may fail: one event for each, and a charge until it is cleared. */
    public void reportPart(Source source, Condition condition, String detail, Tick tick, Robot robot) {
        charge(source, condition, detail, Double.POSITIVE_INFINITY);
        announce(record(source), condition, detail, tick, robot);
    }

    public void clear(Source source) {
        HealthRecord record = findTroubled(source);
        if (record != null) {
            record.charge = Condition.GOOD;
        }
    }

    public boolean isSetAside(Source source) {
        HealthRecord record = findTroubled(source);
        return record != null && record.setAside && record.isCharged(nowS);
    }

    /** A sensor that is merely noisy still counts, since its noise is allowed for. */
    public boolean isGood(Source source) {
        HealthRecord record = findTroubled(source);
        return record == null
                || ((record.condition == Condition.GOOD || record.condition == Condition.OVERCONFIDENT)
                        && !record.isCharged(nowS));
    }

    /** Whether a reading of the last so many seconds stepped far further than any before it. */
    public boolean hasJumped(Source source, double withinS) {
        HealthRecord record = (jumped & source.bit()) == 0 ? null : find(source);
        return record != null && nowS - record.jumpedAtS <= withinS;
    }

    public boolean isMotionAtFault() {
        return !isGood(Source.DRIVE) || !isGood(Source.GYRO) || !isGood(Source.ACCELEROMETER);
    }

    /** The text for a pose, which is empty unless a report is due. */
    public String report() {
        if (nowS < reportDueS) {
            return "";
        }
        reportDueS = nowS + REPORT_EVERY_S;
        StringBuilder text = new StringBuilder();
        records.forEach(record -> record.toHealth(nowS).appendTo(text));
        return text.toString();
    }

    private void announce(HealthRecord record, Condition next, String detail, Tick tick, Robot robot) {
        record.condition = next;
        reportDueS = nowS;
        Event.Type type = next == Condition.GOOD ? Event.Type.SENSOR_RECOVERED : Event.Type.SENSOR_FAULT;
        robot.out().event(new Event(robot.id(), tick.timeUs(), type, detail, Map.of(), record.source, next));
    }

    private void note(Source source, Trial trial, boolean excused) {
        record(source).note(trial, nowS, excused);
        troubled |= trial.passed() ? 0 : source.bit();
    }

    private @Nullable HealthRecord findTroubled(Source source) {
        return (troubled & source.bit()) == 0 ? null : find(source);
    }

    private @Nullable HealthRecord find(Source source) {
        for (HealthRecord record : records) {
            if (record.source == source) {
                return record;
            }
        }
        return null;
    }

    private HealthRecord record(Source source) {
        HealthRecord record = find(source);
        if (record == null) {
            record = new HealthRecord(source);
            records.add(record);
        }
        return record;
    }
}
