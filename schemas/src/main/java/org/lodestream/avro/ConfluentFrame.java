package org.lodestream.avro;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Flat;
import org.lodestream.records.FormatVersion;

/** Confluent's wire format: a zero, the schema's id in four bytes, and the Avro data. It differs from single-object encoding only in that header. */
public final class ConfluentFrame {
    public static final int HEADER_BYTES = 5;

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

    /** What comes before the data of that schema in single-object encoding. Null unless the schema is one of ours. */
    public static byte @Nullable [] ownHeader(Schema schema) {
        long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        return ours().filter(each -> SchemaNormalization.parsingFingerprint64(each.schema()) == fingerprint)
                .findFirst()
                .map(SchemaVersion::header)
                .orElse(null);
    }

    /** The readings in the data of any other schema. Throws {@link InputException} if they are damaged. */
    public static List<Flat> foreignRows(Schema schema, byte[] value, int dataFrom) {
        return ForeignAvro.read(schema, value, dataFrom);
    }

    private static Stream<SchemaVersion> ours() {
        return WireSchema.ALL.stream().flatMap(WireSchema::revisions);
    }
}
