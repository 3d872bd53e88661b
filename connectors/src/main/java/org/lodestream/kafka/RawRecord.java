package org.lodestream.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A Kafka record before it is decoded. Its time is the record's own timestamp. */
@SuppressWarnings("ArrayRecordComponent")
public record RawRecord(
        String topic, int partition, long offset, long sentMs, byte @Nullable [] key, byte @Nullable [] value) {
    public static RawRecord of(ConsumerRecord<byte[], byte[]> in) {
        return new RawRecord(in.topic(), in.partition(), in.offset(), in.timestamp(), in.key(), in.value());
    }
}
