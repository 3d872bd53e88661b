package org.lodestream.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A Kafka record before it is decoded. Its time is the record's own timestamp. */
@SuppressWarnings("ArrayRecordComponent")
public record RawRecord(
        String topic, int partition, long offset, long sentMs, byte @Nullable [] key, byte @Nullable [] value) {
    /** With the value as the registry has converted it. */
    static RawRecord of(ConsumerRecord<byte[], byte[]> in, byte @Nullable [] value) {
        return new RawRecord(in.topic(), in.partition(), in.offset(), in.timestamp(), in.key(), value);
    }
}
