package org.lodestream.records;

import java.io.Serializable;

/** How a site's records are written. The version matters to Avro alone, since JSON only ever gains keys. */
public record WireFormat(Encoding encoding, FormatVersion version) implements Serializable {
    public static WireFormat current(Encoding encoding) {
        return new WireFormat(encoding, FormatVersion.CURRENT);
    }
}
