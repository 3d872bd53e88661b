package org.lodestream.avro;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.lodestream.records.Flat;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;

/** Reads readings that were written with a schema of the sender's own. Fields count by their names, at any depth. */
final class ForeignAvro {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_VALUES = 2_000_000;

    private final AvroInput in;
    private final List<Map<String, Object>> rows = new ArrayList<>();
    private int values;

    private ForeignAvro(AvroInput in) {
        this.in = in;
    }

    /** One row, or one for each item of an array called "rows". Throws {@link InputException} unless the bytes are one whole record. */
    static List<Flat> read(Schema schema, byte[] bytes, int from) {
        ForeignAvro reader = new ForeignAvro(new AvroInput(bytes, from));
        Map<String, Object> shared = new LinkedHashMap<>();
        reader.walk(schema, "", shared, 0);
        reader.in.requireEnd();
        reader.rows.forEach(row -> shared.forEach(row::putIfAbsent));
        return (reader.rows.isEmpty() ? List.of(shared) : reader.rows)
                .stream().<Flat>map(row -> out -> row.forEach(out::put)).toList();
    }

    private void walk(Schema schema, String name, Map<String, Object> row, int depth) {
        InputException.require(
                depth <= MAX_DEPTH && ++values <= MAX_VALUES,
                "the Avro record is nested too deeply, or holds too many values");
        switch (schema.getType()) {
            case RECORD -> schema.getFields().forEach(field -> walk(field.schema(), field.name(), row, depth + 1));
            case UNION -> walk(pick(schema.getTypes()), name, row, depth + 1);
            case ARRAY, MAP -> items(schema, name.equals("rows"), depth + 1);
            case INT, LONG -> put(name, in.readLong(), row);
            case DOUBLE -> put(name, in.readDouble(), row);
            case FLOAT -> put(name, (double) in.readFloat(), row);
            case STRING -> put(name, in.readString(), row);
            case ENUM -> put(name, pick(schema.getEnumSymbols()), row);
            case BOOLEAN -> put(name, in.readLong() != 0, row);
            case BYTES -> in.pass(in.readLong());
            case FIXED -> in.pass(schema.getFixedSize());
            case NULL -> {}
        }
    }

    private void items(Schema schema, boolean areRows, int depth) {
        boolean map = schema.getType() == Schema.Type.MAP;
        for (long count = in.readBlockCount(); count > 0; count = in.readBlockCount()) {
            for (long i = 0; i < count; i++) {
                Map<String, Object> row = new LinkedHashMap<>();
                walk(map ? schema.getValueType() : schema.getElementType(), map ? in.readString() : "", row, depth);
                if (areRows && !map && !row.isEmpty()) {
                    rows.add(row);
                }
            }
        }
    }

    private <T> T pick(List<T> choices) {
        long index = in.readLong();
        if (index < 0 || index >= choices.size()) {
            throw AvroInput.damaged();
        }
        return choices.get((int) index);
    }

    private static void put(String name, Object value, Map<String, Object> row) {
        if (name.equals("time_us") && value instanceof Long micros) {
            row.put("time_s", Times.toDecimal(micros));
        } else if (Sensor.slot(name) != null
                || Set.of("time_s", "robot_id", "boot_id", Row.FIX_LEVEL).contains(name)) {
            row.put(name, value);
        }
    }
}
