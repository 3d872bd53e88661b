package org.lodestream.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;

/**
 * Reads and writes readings.avsc. It walks the bytes itself because Avro's datum readers allocate whatever length a
 * record claims, so that a few mangled bytes could exhaust the job's memory.
 */
public final class AvroReadings {
    /** A record's content, with its rows not yet checked. */
    public record Unchecked(String robotId, List<Row.Builder> rows) {}

    private AvroReadings() {}

    public static byte[] encode(String robotId, List<Row> rows) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(32 + 96 * rows.size());
        try {
            bytes.write(WireSchema.READINGS.header());
            BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
            out.writeString(robotId);
            out.writeArrayStart();
            out.setItemCount(rows.size());
            for (Row row : rows) {
                out.startItem();
                writeRow(row, out);
            }
            out.writeArrayEnd();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void writeRow(Row row, BinaryEncoder out) throws IOException {
        out.writeIndex(row.timeUs() == Row.NO_TIME ? 0 : 1);
        if (row.timeUs() != Row.NO_TIME) {
            out.writeLong(row.timeUs());
        }
        String bootId = row.bootId();
        out.writeIndex(bootId == null ? 0 : 1);
        if (bootId != null) {
            out.writeString(bootId);
        }
        for (Sensor sensor : Sensor.ALL) {
            Sample sample = row.sample(sensor);
            out.writeIndex(sample == null ? 0 : 1);
            for (int i = 0; sample != null && i < sensor.columns().size(); i++) {
                if (!sensor.columns().get(i).required()) {
                    out.writeIndex(sample.has(i) ? 1 : 0);
                }
                if (sample.has(i)) {
                    out.writeDouble(sample.value(i));
                }
            }
        }
    }

    /** Throws {@link InputException} if the bytes are not one whole record of our schema. */
    public static Unchecked decode(byte[] bytes, int maxRows) {
        byte[] header = WireSchema.READINGS.header();
        if (bytes.length < header.length || !Arrays.equals(bytes, 0, header.length, header, 0, header.length)) {
            throw new InputException("the Avro fingerprint is not that of readings.avsc");
        }
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, header.length, bytes.length - header.length, null);
        try {
            String robotId = readString(in, bytes.length);
            List<Row.Builder> rows = new ArrayList<>();
            for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
                if (count > maxRows - rows.size()) {
                    throw new InputException("the record holds more than " + maxRows + " rows");
                }
                for (long i = 0; i < count; i++) {
                    rows.add(readRow(in, bytes.length));
                }
            }
            if (!in.isEnd()) {
                throw new InputException("bytes follow the end of the Avro record");
            }
            return new Unchecked(robotId, rows);
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
            throw new InputException("the Avro record is cut short or damaged", e);
        }
    }

    private static Row.Builder readRow(BinaryDecoder in, int maxBytes) throws IOException {
        Row.Builder row = present(in) ? Row.at(in.readLong()) : Row.untimed();
        if (present(in)) {
            row.bootId(readString(in, maxBytes));
        }
        for (Sensor sensor : Sensor.ALL) {
            if (present(in)) {
                for (int i = 0; i < sensor.columns().size(); i++) {
                    if (sensor.columns().get(i).required() || present(in)) {
                        row.set(sensor, i, in.readDouble());
                    }
                }
            }
        }
        return row;
    }

    private static boolean present(BinaryDecoder in) throws IOException {
        int branch = in.readIndex();
        if (branch != 0 && branch != 1) {
            throw new IOException("no union branch " + branch);
        }
        return branch == 1;
    }

    private static String readString(BinaryDecoder in, int maxBytes) throws IOException {
        long length = in.readLong();
        if (length < 0 || length > maxBytes) {
            throw new IOException("a string of " + length + " bytes");
        }
        byte[] utf8 = new byte[(int) length];
        in.readFixed(utf8);
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8)).toString();
    }
}
