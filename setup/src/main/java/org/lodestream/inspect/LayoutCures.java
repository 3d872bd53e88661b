package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Writes cures into the logs' layouts, and gives the settings that would do the same in a site file. */
record LayoutCures(List<LogScan> logs) {
    List<Setting> rescale(LogScan log, String column, double scale, double offset) {
        return set(log, log.layout().rule(column).then(scale, offset));
    }

    /** A clock belongs to one log, so a layout that others share is copied for it. */
    List<Setting> shiftClock(LogScan log, double byS) {
        Layout shared = log.layout();
        List<Setting> cure = new ArrayList<>();
        if (!shared.equals(Layout.OURS)) {
            if (logs.stream()
                    .anyMatch(
                            other -> !other.equals(log) && other.layout().name().equals(shared.name()))) {
                log.setLayout(new Layout(name(log, logs) + "_clock", null, null, shared.axes(), shared.columns()));
                cure.add(new Setting("logs." + log.layout().name() + ".axes", Text.label(shared.axes())));
                shared.columns().stream()
                        .filter(rule -> !rule.column().equals("time_s"))
                        .forEach(rule -> cure.add(Setting.of(log.layout().name(), rule)));
            }
            if (log.layout().files() == null) {
                cure.add(match(log));
            }
        }
        cure.addAll(rescale(log, "time_s", 1, byS));
        return cure;
    }

    /** The sensor's columns run from left to right. */
    List<Setting> swapSides(LogScan log, Sensor sensor) {
        List<ColumnRule> rules = sensor.columns().stream()
                .map(column -> log.layout().rule(column.name()))
                .toList();
        List<Setting> cure = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            ColumnRule other = rules.get(rules.size() - 1 - i);
            cure.addAll(set(log, new ColumnRule(rules.get(i).column(), other.from(), other.scale(), other.offset())));
        }
        return cure;
    }

    private List<Setting> set(LogScan log, ColumnRule rule) {
        List<Setting> cure = new ArrayList<>();
        if (log.layout().equals(Layout.OURS)) {
            log.setLayout(new Layout(name(log, logs), null, null, Layout.Axes.ENU, List.of()));
            if (!log.hasOwnNames() || logs.size() > 1) {
                cure.add(match(log));
            }
        }
        log.setLayout(log.layout().with(rule));
        cure.add(Setting.of(log.layout().name(), rule));
        return cure;
    }

    private static Setting match(LogScan log) {
        return new Setting("logs." + log.layout().name() + ".match", Setting.quoted(log.pattern()));
    }

    /** A key made of the file's name, which differs from the other logs'. */
    static String name(LogScan log, List<LogScan> logs) {
        String stem = String.valueOf(log.file().getFileName())
                .toLowerCase(Locale.ROOT)
                .replaceFirst("(?s)[^a-z].*", "");
        return (stem.isEmpty() ? "log" : stem) + (logs.size() > 1 ? "_" + (logs.indexOf(log) + 1) : "");
    }
}
