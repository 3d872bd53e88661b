package org.lodestream.records;

/** How records on a topic are written. */
public enum Encoding {
    AVRO,
    JSON
}
