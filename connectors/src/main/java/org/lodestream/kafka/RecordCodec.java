package org.lodestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.lodestream.avro.AvroPoses;
import org.lodestream.avro.AvroReadings;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.FlatJson;
import org.lodestream.flat.Flats;
import org.lodestream.records.Batch;
import org.lodestream.records.Cells;
import org.lodestream.records.Decoded;
import org.lodestream.records.Encoding;
import org.lodestream.records.Flat;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Text;

/** Turns the value of a Kafka record into rows and back. Avro and JSON are told apart record by record. */
public final class RecordCodec {
    public static final int MAX_ROWS = 20_000;
    public static final int MAX_BYTES = 8 << 20;

    private record Entry(Supplier<String> robotId, Supplier<Row> row) {}

    private RecordCodec() {}

    /** Never throws for bad input. A bad row is rejected alone, so that batching does not change which rows count. */
    public static void decode(RawRecord raw, Decoded out) {
        Origin origin = new Origin(raw.topic(), raw.partition(), raw.offset(), raw.value());
        List<Entry> entries;
        try {
            entries = entries(raw);
        } catch (InputException e) {
            out.rejection(origin.reject(null, Rejection.Reason.MALFORMED, e.getMessage()));
            return;
        }
        Map<String, List<Row>> byRobot = new LinkedHashMap<>();
        String firstProblem = null;
        String firstRobotId = null;
        int badRows = 0;
        for (int i = 0; i < entries.size(); i++) {
            String robotId = null;
            try {
                robotId = entries.get(i).robotId.get();
                Row row = entries.get(i).row.get();
                byRobot.computeIfAbsent(robotId, id -> new ArrayList<>()).add(row);
            } catch (InputException e) {
                if (badRows++ == 0) {
                    firstProblem = (entries.size() > 1 ? "row " + (i + 1) + ": " : "") + e.getMessage();
                    firstRobotId = robotId;
                }
            }
        }
        if (firstProblem != null) {
            out.rejection(origin.reject(
                    firstRobotId,
                    Rejection.Reason.INVALID,
                    badRows == 1 ? firstProblem : firstProblem + " (" + badRows + " invalid rows in the record)"));
        }
        // Each batch carries the record's bytes through the shuffle, so a record of many robots would be copied as
        // often.
        Origin shared = (long) byRobot.size() * origin.sizeBytes() > 4_000_000 && byRobot.size() > 1
                ? new Origin(raw.topic(), raw.partition(), raw.offset(), null)
                : origin;
        byRobot.forEach((robotId, rows) -> out.batch(new Batch(robotId, rows, shared)));
    }

    private static List<Entry> entries(RawRecord raw) {
        byte[] value = raw.value();
        if (value == null) {
            throw new InputException("the record has no value");
        }
        if (value.length > MAX_BYTES) {
            throw new InputException("the record is over the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        List<Entry> entries;
        if (WireSchema.isAvro(value)) {
            AvroReadings.Unchecked avro = AvroReadings.decode(value, MAX_ROWS);
            entries = avro.rows().stream()
                    .map(row -> new Entry(() -> Text.checkId("robot_id", avro.robotId()), row::build))
                    .toList();
        } else {
            String key = raw.key() == null ? null : new String(raw.key(), UTF_8);
            entries = FlatJson.parse(value, MAX_ROWS).stream()
                    .map(cells -> new Entry(() -> cells.robotId(key), cells::toRow))
                    .toList();
        }
        if (entries.isEmpty()) {
            throw new InputException("the record holds no row");
        }
        return entries;
    }

    public static byte[] encode(String robotId, List<Row> rows, Encoding encoding) {
        if (encoding == Encoding.AVRO) {
            return AvroReadings.encode(robotId, rows);
        }
        String objects = rows.stream()
                .map(row -> new String(FlatJson.write(Flats.ofRobot(robotId, row)), UTF_8))
                .collect(Collectors.joining(","));
        return (rows.size() == 1 ? objects : "[" + objects + "]").getBytes(UTF_8);
    }

    /** Encodes a pose, an event or a rejection. */
    public static byte[] encode(Flat output, WireSchema schema, Encoding encoding) {
        return encoding == Encoding.JSON
                ? FlatJson.write(output)
                : output instanceof Pose pose ? AvroPoses.encode(pose) : schema.encode(output);
    }

    /** Reads back what {@link #encode(Flat, WireSchema, Encoding)} wrote, in either encoding. */
    public static Cells decode(byte[] output, WireSchema schema) {
        return WireSchema.isAvro(output)
                ? Flats.toCells(schema.decode(output))
                : FlatJson.parse(output, 1).get(0);
    }

    /** Reads a pose in either encoding. */
    public static Pose decodePose(byte[] output) {
        return WireSchema.isAvro(output) ? AvroPoses.decode(output) : Flats.toPose(decode(output, WireSchema.POSE), "");
    }
}
