package org.lodestream.avro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.FormatVersion;

/** One version of a topic's schema, and the header by which its records are known. */
final class SchemaVersion {
    static final short MARKER = (short) 0xC301;

    private final Schema schema;
    private final byte[] header;

    private SchemaVersion(Schema schema) {
        this.schema = schema;
        header = ByteBuffer.allocate(10)
                .putShort(MARKER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(SchemaNormalization.parsingFingerprint64(schema))
                .array();
    }

    /** Null if the schema did not change in that version. Version 1 stays where its consumers have always found it. */
    static @Nullable SchemaVersion load(String fileName, FormatVersion version) {
        String folder = version == FormatVersion.V1 ? "/avro/" : "/avro/v" + version.number() + "/";
        try (InputStream in = SchemaVersion.class.getResourceAsStream(folder + fileName)) {
            return in == null ? null : new SchemaVersion(new Schema.Parser().parse(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Schema schema() {
        return schema;
    }

    byte[] header() {
        return header;
    }

    boolean wrote(byte[] bytes) {
        return bytes.length >= header.length && Arrays.equals(bytes, 0, header.length, header, 0, header.length);
    }
}
