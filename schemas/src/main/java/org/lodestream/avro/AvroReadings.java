package org.lodestream.avro;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;

/** Reads and writes readings.avsc. */
public final class AvroReadings {
    /** A record's content, with its rows not yet checked. */
    public record Unchecked(String robotId, List<Row.Builder> rows) {}

    private static final Sensor[] SENSORS = Sensor.values();

    private AvroReadings() {}

    public static byte[] encode(String robotId, List<Row> rows) {
        AvroOutput out = new AvroOutput(WireSchema.READINGS, 32 + 96 * rows.size());
        out.writeString(robotId);
        if (!rows.isEmpty()) {
            out.writeLong(rows.size());
            rows.forEach(row -> writeRow(row, out));
        }
        out.writeLong(0);
        return out.toBytes();
    }

    private static void writeRow(Row row, AvroOutput out) {
        if (out.present(row.timeUs() != Row.NO_TIME)) {
            out.writeLong(row.timeUs());
        }
        String bootId = row.bootId();
        out.present(bootId != null);
        if (bootId != null) {
            out.writeString(bootId);
        }
        for (Sensor sensor : SENSORS) {
            Sample sample = row.sample(sensor);
            out.present(sample != null);
            for (int i = 0; sample != null && i < sensor.columns().size(); i++) {
                if (sensor.columns().get(i).required() || out.present(sample.has(i))) {
                    out.writeDouble(sample.value(i));
                }
            }
        }
    }

    /** Throws {@link InputException} if the bytes are not one whole record of our schema. */
    public static Unchecked decode(byte[] bytes, int maxRows) {
        AvroInput in = new AvroInput(bytes, WireSchema.READINGS);
        String robotId = in.readString();
        List<Row.Builder> rows = new ArrayList<>();
        for (long count = in.readBlockCount(); count > 0; count = in.readBlockCount()) {
            if (count > maxRows - rows.size()) {
                throw new InputException("the record holds more than " + maxRows + " rows");
            }
            for (long i = 0; i < count; i++) {
                rows.add(readRow(in));
            }
        }
        in.requireEnd();
        return new Unchecked(robotId, rows);
    }

    /** Reads no further than the id. */
    public static String robotId(byte[] bytes) {
        return new AvroInput(bytes, WireSchema.READINGS).readString();
    }

    private static Row.Builder readRow(AvroInput in) {
        Row.Builder row = in.present() ? Row.at(in.readLong()) : Row.untimed();
        if (in.present()) {
            row.bootId(in.readString());
        }
        for (Sensor sensor : SENSORS) {
            if (in.present()) {
                for (int i = 0; i < sensor.columns().size(); i++) {
                    if (sensor.columns().get(i).required() || in.present()) {
                        row.set(sensor, i, in.readDouble());
                    }
                }
            }
        }
        return row;
    }
}
