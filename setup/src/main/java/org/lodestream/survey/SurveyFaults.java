package org.lodestream.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lodestream.records.Cells;
import org.lodestream.records.Column;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** What was bad in one file of a survey or a drive, and whether a map may still be made from it. */
final class SurveyFaults {
    private final List<String> rows = new ArrayList<>();
    private final List<String> readings = new ArrayList<>();

    /** The faults that cost a row, its field or its pose fix, of which a map is made. */
    private final List<String> grave = new ArrayList<>();

    private int soundRows;

    void reject(Rejection rejection) {
        String problem = rejection.place() + ": " + rejection.detail();
        rows.add(problem);
        grave.add(problem);
    }

    /** The row without any sensor whose value is bad. Throws if none is left. */
    Row read(Cells cells, Origin origin) {
        List<String> problems = new ArrayList<>();
        Row row = cells.toBuilder().build(problem -> problems.add(origin + ": " + problem));
        readings.addAll(problems);
        if (!problems.isEmpty() && (lost(cells, row, Sensor.MAGNETOMETER) || lost(cells, row, Sensor.FIX))) {
            grave.addAll(problems);
        } else {
            soundRows++;
        }
        return row;
    }

    private static boolean lost(Cells cells, Row row, Sensor sensor) {
        return row.sample(sensor) == null
                && sensor.columns().stream().map(Column::name).anyMatch(cells::has);
    }

    /** A drive is a log like any other, but a bad row in a survey may be a bad pose. */
    void refuseSurvey() {
        if (!grave.isEmpty()) {
            throw new InputException(grave.get(0));
        }
    }

    /** Throws if the file was misread, and otherwise says what was left out. */
    void report(Consumer<String> notes) {
        if (soundRows == 0 && readings.isEmpty()) {
            refuseSurvey();
        }
        if (grave.size() > soundRows) {
            throw new InputException(grave.get(0)
                    + "; most rows are bad, and \"lodestream inspect\" may tell why, such as a wrong unit");
        }
        if (!rows.isEmpty()) {
            notes.accept(Text.format("%s. Bad rows left out of this file: %,d", rows.get(0), rows.size()));
        }
        if (!readings.isEmpty()) {
            notes.accept(Text.format(
                    "%s%s. Such rows in this file: %,d", readings.get(0), Rejection.REST_USED, readings.size()));
        }
    }
}
