package org.lodestream.avro;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.lodestream.records.Flat;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.InputException;
import org.lodestream.records.Times;

/** The schema of one topic in every version. Records use Avro's single-object encoding, whose fingerprint tells the version. */
public final class WireSchema {
    public static final WireSchema READINGS = new WireSchema("readings");
    public static final WireSchema POSE = new WireSchema("pose");
    public static final WireSchema EVENT = new WireSchema("event");
    public static final WireSchema REJECTION = new WireSchema("rejection");

    public static final List<WireSchema> ALL = List.of(READINGS, POSE, EVENT, REJECTION);

    private static final FormatVersion[] VERSIONS = FormatVersion.values();

    private final String fileName;
    private final Map<FormatVersion, SchemaVersion> revisions = new EnumMap<>(FormatVersion.class);
    private final Map<FormatVersion, BinaryMessageEncoder<GenericRecord>> encoders = new EnumMap<>(FormatVersion.class);
    private final BinaryMessageDecoder<GenericRecord> decoder;

    private WireSchema(String name) {
        fileName = name + ".avsc";
        SchemaVersion latest = null;
        for (FormatVersion version : FormatVersion.values()) {
            SchemaVersion changed = SchemaVersion.load(fileName, version);
            latest = changed != null ? changed : requireNonNull(latest);
            revisions.put(version, latest);
            encoders.put(version, new BinaryMessageEncoder<>(GenericData.get(), latest.schema()));
        }
        decoder = new BinaryMessageDecoder<>(GenericData.get(), schema(FormatVersion.CURRENT));
        revisions.values().forEach(revision -> decoder.addSchema(revision.schema()));
    }

    /** Whether the bytes start as Avro's single-object encoding does. No JSON text can. */
    public static boolean isAvro(byte[] bytes) {
        return bytes.length >= 2 && (short) ((bytes[0] << 8) | (bytes[1] & 0xFF)) == SchemaVersion.MARKER;
    }

    public Schema schema(FormatVersion version) {
        return requireNonNull(revisions.get(version)).schema();
    }

    Stream<SchemaVersion> revisions() {
        return revisions.values().stream();
    }

    byte[] header(FormatVersion version) {
        return requireNonNull(revisions.get(version)).header();
    }

    /** Whether the version has a field of this flat name. */
    public boolean has(String name, FormatVersion version) {
        return schema(version).getField(name.equals("time_s") ? "time_us" : name) != null;
    }

    /** The first version whose schema has the record's fingerprint. */
    FormatVersion versionOf(byte[] bytes) {
        for (FormatVersion version : VERSIONS) {
            if (requireNonNull(revisions.get(version)).wrote(bytes)) {
                return version;
            }
        }
        throw new InputException("the Avro fingerprint is not that of " + fileName + " in any version up to "
                + FormatVersion.CURRENT.number() + "; if a newer Lodestream wrote the record, upgrade this one");
    }

    /** Encodes a pose, event or rejection. Its {@code time_s} becomes {@code time_us}, and what the version has no field for is left out. */
    public byte[] encode(Flat flat, FormatVersion version) {
        GenericRecord avro = new GenericData.Record(schema(version));
        flat.fields((name, value) -> {
            if (value instanceof BigDecimal seconds) {
                avro.put("time_us", seconds.movePointRight(6).longValueExact());
            } else if (avro.hasField(name)) {
                avro.put(name, value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value);
            }
        });
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream(192);
            requireNonNull(encoders.get(version)).encode(avro, out);
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The reverse of {@link #encode}, for records that Lodestream wrote. */
    public Flat decode(byte[] bytes) {
        GenericRecord avro;
        versionOf(bytes);
        try {
            avro = decoder.decode(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out -> {
            for (Schema.Field field : avro.getSchema().getFields()) {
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
