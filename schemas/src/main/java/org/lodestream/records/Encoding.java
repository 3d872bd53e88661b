package org.lodestream.records;

/** How records on a topic are written. */
public enum Encoding {
    /** In Avro's single-object encoding. */
    AVRO,
    JSON,
    /** Avro after the id that a schema registry gives its schema. */
    CONFLUENT
}
