package org.lodestream.flat;

import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** The named values of one CSV row or JSON object, as text. An absent or empty one has no entry. */
public record Cells(Map<String, String> values) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public @Nullable String text(String name) {
        return values.get(name);
    }

    public double number(String name) {
        String text = values.get(name);
        if (text == null) {
            throw new InputException(name + " is missing");
        }
        double number = isNumber(text) ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw new InputException(name + " is " + Text.quote(text) + ", not a finite number");
        }
        return number;
    }

    public double numberOr(String name, double fallback) {
        return has(name) ? number(name) : fallback;
    }

    public static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    public long timeUs() {
        return Times.toMicros(number("time_s"));
    }

    public String robotId(@Nullable String fallback) {
        String id = values.getOrDefault("robot_id", fallback);
        if (id == null) {
            throw new InputException("robot_id is missing, and the record has no key to stand for it");
        }
        return Text.checkId("robot_id", id);
    }

    public boolean hasReading() {
        return values.keySet().stream().anyMatch(name -> Sensor.slot(name) != null);
    }

    /** Names outside the vocabulary are passed over, so a robot may send its battery level along. */
    public Row toRow() {
        Row.Builder row = (has("time_s") ? Row.at(timeUs()) : Row.untimed()).bootId(text("boot_id"));
        for (String name : values.keySet()) {
            Sensor.Slot slot = Sensor.slot(name);
            if (slot != null) {
                row.set(slot.sensor(), slot.index(), number(name));
            }
        }
        return row.build();
    }
}
