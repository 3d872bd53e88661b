package org.lodestream.kafka;

import org.jspecify.annotations.Nullable;

/** A Kafka record before it is decoded. */
@SuppressWarnings("ArrayRecordComponent")
public record RawRecord(String topic, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {}
