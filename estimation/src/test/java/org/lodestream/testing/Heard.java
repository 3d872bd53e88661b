package org.lodestream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.api.Localizer;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** Keeps all that the stages say. */
public final class Heard implements Listener {
    public final List<Pose> poses = new ArrayList<>();
    public final List<Event> events = new ArrayList<>();
    public final List<Rejection> rejections = new ArrayList<>();
    private final Map<String, Integer> outcomes = new HashMap<>();

    /** Runs one robot's rows to their end. */
    public static Heard from(Site site, List<Row> rows) {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(site, heard);
        rows.forEach(row -> localizer.accept("amr-01", row));
        localizer.finish();
        assertThat(heard.eventsOf(Event.Type.FAULT)).isEmpty();
        return heard;
    }

    public static Site site(String yaml, String... overrides) {
        return SiteFile.parse(yaml, Path.of("site.yaml"), overrides);
    }

    public Pose last() {
        return poses.get(poses.size() - 1);
    }

    public int count(String source, Outcome outcome) {
        return outcomes.getOrDefault(source + outcome, 0);
    }

    public List<Event> eventsOf(Event.Type type) {
        return events.stream().filter(event -> event.type() == type).toList();
    }

    @Override
    public void pose(Pose pose) {
        poses.add(pose);
    }

    @Override
    public void event(Event event) {
        events.add(event);
    }

    @Override
    public void rejection(Rejection rejection) {
        rejections.add(rejection);
    }

    @Override
    public void outcome(String source, Outcome outcome) {
        outcomes.merge(source + outcome, 1, Integer::sum);
    }
}
