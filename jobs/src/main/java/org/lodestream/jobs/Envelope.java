package org.lodestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Decoded;
import org.lodestream.records.Origin;

/**
 * One robot's part of a record, as bytes for the shuffle. The record travels along, since a rejection carries it. So an
 * Avro record is not decoded until it has arrived, and only the rows of any other are written out again.
 */
final class Envelope {
    /** The robot's id, and the bytes. */
    static final TypeInformation<Tuple2<String, byte[]>> TYPE =
            Types.TUPLE(Types.STRING, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);

    private static final int ABSENT = -1;

    private Envelope() {}

    /** With no rows, the original is an Avro record that holds them. */
    static byte[] pack(RawRecord raw, byte @Nullable [] original, byte @Nullable [] avroRows) {
        byte[] topic = raw.topic().getBytes(UTF_8);
        ByteBuffer out =
                ByteBuffer.allocate(Integer.BYTES + 2 * Long.BYTES + size(topic) + size(original) + size(avroRows));
        put(topic, out);
        out.putInt(raw.partition()).putLong(raw.offset()).putLong(raw.sentMs());
        put(original, out);
        put(avroRows, out);
        return out.array();
    }

    static byte[] join(List<byte[]> envelopes) {
        if (envelopes.size() == 1) {
            return envelopes.get(0);
        }
        int size = 0;
        for (byte[] envelope : envelopes) {
            size += envelope.length;
        }
        ByteBuffer out = ByteBuffer.allocate(size);
        envelopes.forEach(out::put);
        return out.array();
    }

    /** Takes one envelope, or several that were joined. */
    static void unpack(byte[] envelopes, Decoded out) {
        for (ByteBuffer in = ByteBuffer.wrap(envelopes); in.hasRemaining(); ) {
            String topic = new String(requireNonNull(get(in)), UTF_8);
            int partition = in.getInt();
            long offset = in.getLong();
            long sentMs = in.getLong();
            byte[] original = get(in);
            byte[] avroRows = get(in);
            RecordCodec.decode(
                    avroRows == null ? original : avroRows,
                    null,
                    new Origin(topic, partition, offset, sentMs, original),
                    out);
        }
    }

    private static int size(byte @Nullable [] bytes) {
        return Integer.BYTES + (bytes == null ? 0 : bytes.length);
    }

    private static void put(byte @Nullable [] bytes, ByteBuffer out) {
        out.putInt(bytes == null ? ABSENT : bytes.length);
        if (bytes != null) {
            out.put(bytes);
        }
    }

    private static byte @Nullable [] get(ByteBuffer in) {
        int length = in.getInt();
        if (length == ABSENT) {
            return null;
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
