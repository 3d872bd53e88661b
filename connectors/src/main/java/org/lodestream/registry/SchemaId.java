package org.lodestream.registry;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.ConfluentFrame;
import org.lodestream.records.InputException;

/**
 * How a record names its schema in the registry: by a number or by a GUID, before its data or in a header.
 *
 * @param path where the registry's API has the schema
 * @param dataFrom where the Avro data start in the record's value
 */
public record SchemaId(String name, String path, int dataFrom) {
    public static final String HEADER = "__value_schema_id";

    static final String GUIDS = "/schemas/guids/";

    private static final int GUID_BYTES = 17;

    /** Null for a record that names none. Throws {@link InputException} for a header that cannot be read. */
    public static @Nullable SchemaId of(byte[] value, byte @Nullable [] header) {
        if (header == null) {
            return parse(value, true);
        }
        SchemaId id = parse(header, false);
        if (id == null) {
            throw new InputException("the record's header " + HEADER + " holds neither a schema id nor a GUID");
        }
        return id;
    }

    private static @Nullable SchemaId parse(byte[] bytes, boolean beforeData) {
        if (bytes.length >= GUID_BYTES && bytes[0] == 1) {
            ByteBuffer in = ByteBuffer.wrap(bytes, 1, GUID_BYTES - 1);
            UUID guid = new UUID(in.getLong(), in.getLong());
            return new SchemaId("schema GUID " + guid, GUIDS + guid, beforeData ? GUID_BYTES : 0);
        }
        int id = ConfluentFrame.schemaId(bytes);
        return id < 0
                ? null
                : new SchemaId("schema id " + id, "/schemas/ids/" + id, beforeData ? ConfluentFrame.HEADER_BYTES : 0);
    }
}
