package org.lodestream.view;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.page.Json;
import org.lodestream.page.PlotSeries;
import org.lodestream.page.SensorRows;
import org.lodestream.records.Cells;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.records.Health;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Tally;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** The last few minutes of one robot. */
final class RobotHistory {
    private static final int SECONDS_KEPT = 180;
    private static final int TRAIL_S = 20;
    private static final int EVENTS_KEPT = 20;
    private static final int MAX_DETAIL_CHARS = 400;
    private static final int MAX_HEALTH_CHARS = 4000;
    /** Outcomes are summed over this long, and the last two sums are shown. */
    private static final double SUMMED_S = 15;

    private static final long ALARM_LASTS_MS = 60_000;
    private static final int REFUSALS_TO_ALARM = 5;
    private static final Set<String> ALARMS = Stream.of(
                    Event.Type.FAULT,
                    Event.Type.SENSOR_FAULT,
                    Event.Type.PROFILE_MISMATCH,
                    Event.Type.TWO_PARTITIONS,
                    Event.Type.FIX_GATED)
            .map(Text::label)
            .collect(Collectors.toSet());

    /** The type is text, since a newer job may know more types. */
    record Heard(String type, String detail, double timeS, long sentMs) {}

    private final String id;
    private final PlotSeries series = new PlotSeries();
    private final Past past = new Past();
    private final Deque<Heard> events = new ArrayDeque<>();
    private Map<String, Long> earlierOutcomes = new TreeMap<>();
    private Map<String, Long> outcomes = new TreeMap<>();
    private @Nullable Pose pose;
    private String health = "";
    /** The first sensor that is not good, and its state. */
    private String fault = "";

    private long sentMs;
    /** Robot time with its jumps taken out. */
    private double clockS;

    private double sampleDueS;
    private double earlierFromS;
    private double summedFromS;

    RobotHistory(String id) {
        this.id = id;
    }

    void add(Pose next, long nextSentMs) {
        if (pose != null) {
            if (!pose.level().equals(next.level())) {
                // Its path on the other level does not belong on this one's map.
                series.keepNewest(0);
            }
            double stepS = Times.toSeconds(next.timeUs()) - Times.toSeconds(pose.timeUs());
            clockS += stepS >= 0 && stepS < SUMMED_S ? stepS : 1;
        }
        pose = next;
        sentMs = nextSentMs;
        past.add(next, nextSentMs);
        if (clockS >= sampleDueS) {
            sampleDueS = Math.floor(clockS) + 1;
            series.add(clockS, next);
            series.keepNewest(SECONDS_KEPT);
        }
        if (clockS >= summedFromS + SUMMED_S) {
            earlierOutcomes = outcomes;
            earlierFromS = summedFromS;
            outcomes = new TreeMap<>();
            summedFromS = clockS;
        }
        Tally.addUp(next.outcomes(), outcomes);
        if (!next.health().isEmpty() && next.health().length() <= MAX_HEALTH_CHARS) {
            health = next.health();
            fault = Health.parse(health).stream()
                    .filter(record -> record.condition() != Condition.GOOD)
                    .map(record -> record.source() + " " + record.condition().label())
                    .findFirst()
                    .orElse("");
        }
    }

    void add(Cells event, long eventSentMs) {
        String detail = Objects.requireNonNullElse(event.text("detail"), "");
        events.addFirst(new Heard(
                String.valueOf(event.text("type")),
                detail.substring(0, Math.min(detail.length(), MAX_DETAIL_CHARS)),
                event.number("time_s"),
                eventSentMs));
        if (events.size() > EVENTS_KEPT) {
            events.removeLast();
        }
        sentMs = pose == null ? eventSentMs : sentMs;
    }

    /** A row of the fleet, in the order that fleet.js reads. A robot known only by its events has a short one. */
    List<@Nullable Object> summary(long nowMs, boolean withTrail) {
        List<@Nullable Object> row = new ArrayList<>(
                Arrays.asList(id, pose == null ? "no_pose" : pose.status().label(), ageS(sentMs, nowMs), alarm(nowMs)));
        if (pose != null) {
            Collections.addAll(
                    row,
                    Json.round(pose.xM(), 3),
                    Json.round(pose.yM(), 3),
                    Json.round(pose.yawRad(), 3),
                    Json.round(pose.sigmaXM(), 4),
                    Json.round(pose.sigmaYM(), 4),
                    Json.round(pose.covXyM2() / (pose.sigmaXM() * pose.sigmaYM()), 3),
                    withTrail ? series.trail(TRAIL_S) : null,
                    pose.level());
        }
        return row;
    }

    /** The row that the fleet had then, with its trail. Empty if the robot had sent nothing. */
    List<Object> summaryAt(long timeMs) {
        List<Past.Moment> moments = past.until(timeMs);
        if (moments.isEmpty()) {
            return List.of();
        }
        Past.Moment then = moments.get(moments.size() - 1);
        List<Past.Moment> trail = moments.stream()
                .filter(each -> each.sentMs() > then.sentMs() - 1000L * TRAIL_S
                        && each.level().equals(then.level())
                        && each.status() != Status.INITIALIZING)
                .toList();
        return List.of(
                id,
                then.status().label(),
                ageS(then.sentMs(), timeMs),
                "",
                then.xM(),
                then.yM(),
                then.yawRad(),
                then.sigmaXM(),
                then.sigmaYM(),
                Float.isFinite(then.correlation()) ? then.correlation() : 0,
                List.of(
                        trail.stream().map(Past.Moment::xM).toList(),
                        trail.stream().map(Past.Moment::yM).toList()),
                then.level());
    }

    Map<String, Object> details(long nowMs) {
        Map<String, Long> recent = new TreeMap<>(earlierOutcomes);
        outcomes.forEach((key, count) -> recent.merge(key, count, Long::sum));
        return Map.of(
                "id",
                id,
                "clockS",
                clockS,
                "series",
                series.columns(),
                "sensors",
                SensorRows.of(Stream.of(health)),
                "outcomes",
                recent,
                "outcomesS",
                clockS - earlierFromS,
                "events",
                events.stream()
                        .map(event -> List.of(event.type, event.detail, event.timeS, ageS(event.sentMs, nowMs)))
                        .toList());
    }

    /** What is amiss beyond the status, if anything. */
    private String alarm(long nowMs) {
        if (!fault.isEmpty()) {
            return fault;
        }
        for (Map.Entry<String, Long> count : outcomes.entrySet()) {
            if (count.getValue() >= REFUSALS_TO_ALARM && count.getKey().endsWith(".gated")) {
                String source = count.getKey().substring(0, count.getKey().indexOf('.'));
                if (count.getValue() > outcomes.getOrDefault(source + ".fused", 0L)) {
                    return source + " refused";
                }
            }
        }
        for (Heard event : events) {
            // Poses of the first format carry no health, and then the events stand in.
            boolean outdated = !health.isEmpty() && event.type.equals(Text.label(Event.Type.SENSOR_FAULT));
            if (ALARMS.contains(event.type) && !outdated && (pose == null || nowMs - event.sentMs < ALARM_LASTS_MS)) {
                return event.type;
            }
        }
        return "";
    }

    static double ageS(long sentMs, long nowMs) {
        return Math.rint(Math.max(0, nowMs - sentMs) / 100.0) / 10;
    }
}
