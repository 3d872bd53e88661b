package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Batch;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** Watches a run for the signs that its logs were misread: next to no poses, or a sensor that is mostly dropped. */
public final class RunCheck {
    private static final int RECENT_ROWS = 30_000;
    private static final int MIN_READINGS = 4;
    private static final Pattern WORD = Pattern.compile("[a-z][a-z0-9_]+");

    /** Something amiss, and the cure that usually helps. */
    public record Symptom(String problem, String cure) {}

    private record Line(String file, long number) {}

    private final long periodUs;
    private final Map<HealthSource, Long> readings = new TreeMap<>(Comparator.comparingInt(HealthSource::bit));
    private final Map<HealthSource, Map<Rejection.Reason, Long>> dropped =
            new TreeMap<>(Comparator.comparingInt(HealthSource::bit));
    /** A rejection names only its line. */
    private final Map<Line, Row> recent = new LinkedHashMap<>();

    private long rows;

    public RunCheck(Site site) {
        periodUs = site.output().periodUs();
    }

    public void accept(Batch batch) {
        for (Row row : batch.rows()) {
            rows++;
            sources(row).forEach(source -> readings.merge(source, 1L, Long::sum));
            recent.put(new Line(batch.origin().topic(), batch.origin().offset()), row);
        }
        if (recent.size() > RECENT_ROWS) {
            recent.remove(recent.keySet().iterator().next());
        }
    }

    public void reject(Rejection rejection) {
        Row row = rejection.reason() == Rejection.Reason.INVALID
                ? null
                : recent.get(new Line(rejection.topic(), rejection.offset()));
        // An invalid reading never became a row, but the cause names its column.
        List<HealthSource> sources = row != null
                ? sources(row)
                : WORD.matcher(rejection.detail())
                        .results()
                        .map(word -> Sensor.slot(word.group()))
                        .filter(Objects::nonNull)
                        .map(slot -> HealthSource.of(slot.sensor()))
                        .filter(Objects::nonNull)
                        .limit(1)
                        .toList();
        for (HealthSource source : sources) {
            readings.merge(source, row == null ? 1L : 0L, Long::sum);
            dropped.computeIfAbsent(source, key -> new EnumMap<>(Rejection.Reason.class))
                    .merge(rejection.reason(), 1L, Long::sum);
        }
    }

    private static List<HealthSource> sources(Row row) {
        List<HealthSource> sources = new ArrayList<>(4);
        for (Sample sample : row.samples()) {
            HealthSource source = HealthSource.of(sample.sensor());
            if (source != null && !sources.contains(source)) {
                sources.add(source);
            }
        }
        return sources;
    }

    /** The outcomes are by the name of their source. */
    public List<Symptom> symptoms(long poses, Map<String, Map<Outcome, Long>> outcomes) {
        List<Symptom> symptoms = new ArrayList<>();
        if (poses == 0 || (rows > 20 * poses && poses <= 3) || rows > poses * Math.max(500, periodUs / 200)) {
            symptoms.add(new Symptom(
                    Text.format("%,d rows gave only %,d poses.", rows, poses),
                    "Check the unit of time_s, and that the logs show how the robot moves."));
        }
        dropped.forEach((source, reasons) -> {
            long count = reasons.values().stream().mapToLong(Long::longValue).sum();
            Rejection.Reason reason = Collections.max(reasons.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            if (count >= MIN_READINGS && 2 * count > readings.getOrDefault(source, 0L)) {
                symptoms.add(new Symptom(
                        Text.format(
                                "%,d of %,d %s readings were dropped, most as %s.",
                                count, readings.getOrDefault(source, 0L), source.label(), Text.label(reason)),
                        cure(reason)));
            }
        });
        outcomes.forEach((source, counts) -> {
            long refused = counts.getOrDefault(Outcome.GATED, 0L) + counts.getOrDefault(Outcome.INVALID, 0L);
            if (refused >= MIN_READINGS && refused > counts.getOrDefault(Outcome.FUSED, 0L)) {
                symptoms.add(new Symptom(
                        Text.format(
                                "%,d of %,d %s measurements were refused.",
                                refused, refused + counts.getOrDefault(Outcome.FUSED, 0L), source),
                        "Check that sensor's unit, mounting, clock and noise in the site file."));
            }
        });
        return symptoms;
    }

    private static String cure(Rejection.Reason reason) {
        return switch (reason) {
            case LATE -> "Raise time.max_late_s, or with settled timing time.reorder_delay_s, or sort the log by time.";
            case WILD_TIME ->
                "Put the sensors on one clock with an offset under logs, or raise time.max_gap_s if the log is sparse.";
            case OVERFLOW -> "Check the unit of time_s, or lower time.reorder_delay_s.";
            case UNKNOWN_PROFILE -> "Name the robot with --robot, or widen a profile's match.";
            case INVALID, MALFORMED ->
                "The first lines above name the value. Give its column a unit or a scale under logs.";
        };
    }
}
