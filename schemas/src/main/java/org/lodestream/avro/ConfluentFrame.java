package org.lodestream.avro;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Flat;
import org.lodestream.records.FormatVersion;

/** Confluent's wire format: a zero, the schema's id in four bytes, and the Avro data. It differs from single-object encoding only in that header. */
public final class ConfluentFrame {
    private static final int HEADER_BYTES = 5;

    private ConfluentFrame() {}

    /** Negative for bytes in another format. JSON in UTF-16 may start with a zero too, but no id is large enough to be taken for it. */
    public static int schemaId(byte @Nullable [] bytes) {
        return bytes != null && bytes.length >= HEADER_BYTES && bytes[0] == 0 && bytes[1] >= 0 && bytes[1] < '\t'
                ? ByteBuffer.wrap(bytes).getInt(1)
                : -1;
    }

    /** Of a record that Lodestream has encoded. */
    public static Schema schemaOf(byte[] singleObject) {
        return ours().filter(each -> each.wrote(singleObject))
                .findFirst()
                .orElseThrow()
                .schema();
    }

    public static byte[] frame(byte[] singleObject, int schemaId) {
        int from = WireSchema.POSE.header(FormatVersion.CURRENT).length;
        return ByteBuffer.allocate(HEADER_BYTES + singleObject.length - from)
                .put((byte) 0)
                .putInt(schemaId)
                .put(singleObject, from, singleObject.length - from)
                .array();
    }

    /** Turns framed records into single-object encoding. Null unless the schema is one of ours. */
    public static @Nullable UnaryOperator<byte[]> unframer(Schema schema) {
        long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        return ours().filter(each -> SchemaNormalization.parsingFingerprint64(each.schema()) == fingerprint)
                .findFirst()
                .<UnaryOperator<byte[]>>map(
                        own -> framed -> ByteBuffer.allocate(own.header().length + framed.length - HEADER_BYTES)
                                .put(own.header())
                                .put(framed, HEADER_BYTES, framed.length - HEADER_BYTES)
                                .array())
                .orElse(null);
    }

    /** The readings in a framed record of any other schema. Throws {@link InputException} if it is damaged. */
    public static List<Flat> foreignRows(Schema schema, byte[] framed) {
        return ForeignAvro.read(schema, framed, HEADER_BYTES);
    }

    private static Stream<SchemaVersion> ours() {
        return WireSchema.ALL.stream().flatMap(WireSchema::revisions);
    }
}
