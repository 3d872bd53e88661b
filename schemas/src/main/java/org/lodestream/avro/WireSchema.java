package org.lodestream.avro;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.lodestream.records.Flat;
import org.lodestream.records.Times;

/** The schema of one topic. Records use Avro's single-object encoding, whose fingerprint is the format's version. */
public final class WireSchema {
    public static final WireSchema READINGS = new WireSchema("readings");
    public static final WireSchema POSE = new WireSchema("pose");
    public static final WireSchema EVENT = new WireSchema("event");
    public static final WireSchema REJECTION = new WireSchema("rejection");

    private static final short MARKER = (short) 0xC301;

    private final String fileName;
    private final Schema schema;
    private final byte[] header;
    private final BinaryMessageEncoder<GenericRecord> encoder;
    private final BinaryMessageDecoder<GenericRecord> decoder;

    private WireSchema(String name) {
        fileName = name + ".avsc";
        try (InputStream in = requireNonNull(WireSchema.class.getResourceAsStream("/avro/" + fileName))) {
            schema = new Schema.Parser().parse(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        header = ByteBuffer.allocate(10)
                .putShort(MARKER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(SchemaNormalization.parsingFingerprint64(schema))
                .array();
        encoder = new BinaryMessageEncoder<>(GenericData.get(), schema);
        decoder = new BinaryMessageDecoder<>(GenericData.get(), schema);
    }

    /** Whether the bytes start as Avro's single-object encoding does. No JSON text can. */
    public static boolean isAvro(byte[] bytes) {
        return bytes.length >= 2 && ByteBuffer.wrap(bytes).getShort() == MARKER;
    }

    Schema schema() {
        return schema;
    }

    String fileName() {
        return fileName;
    }

    byte[] header() {
        return header;
    }

    /** Encodes a pose, event or rejection. Its {@code time_s} becomes {@code time_us}. */
    public byte[] encode(Flat flat) {
        GenericRecord avro = new GenericData.Record(schema);
        flat.fields((name, value) -> {
            if (value instanceof BigDecimal seconds) {
                avro.put("time_us", seconds.movePointRight(6).longValueExact());
            } else {
                avro.put(name, value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value);
            }
        });
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream(192);
            encoder.encode(avro, out);
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The reverse of {@link #encode}, for records that Lodestream wrote. */
    public Flat decode(byte[] bytes) {
        GenericRecord avro;
        try {
            avro = decoder.decode(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out -> {
            for (Schema.Field field : schema.getFields()) {
                Object value = avro.get(field.pos());
                if (field.name().equals("time_us")) {
                    out.put("time_s", Times.toDecimal((Long) value));
                } else if (value instanceof ByteBuffer buffer) {
                    byte[] copy = new byte[buffer.remaining()];
                    buffer.duplicate().get(copy);
                    out.put(field.name(), copy);
                } else {
                    out.put(field.name(), value instanceof CharSequence text ? text.toString() : value);
                }
            }
        };
    }
}
