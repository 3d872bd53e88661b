package org.lodestream.kafka;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The offsets of a consumer group, for readers that join none. A user who may not see or write them loses only what they are for. */
public final class GroupOffsets {
    private GroupOffsets() {}

    public static Map<TopicPartition, Long> read(Cluster cluster, String group)
            throws InterruptedException, IOException {
        try (Admin admin = cluster.admin()) {
            Map<TopicPartition, Long> offsets = new HashMap<>();
            admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .forEach((partition, at) -> {
                        if (at != null) {
                            offsets.put(partition, at.offset());
                        }
                    });
            return offsets;
        } catch (ExecutionException e) {
            if (Cluster.isOutage(e)) {
                throw cluster.failure(group, e);
            }
            return Map.of();
        }
    }

    /** Does not wait for the answer. */
    public static void write(Admin admin, String group, String topic, Map<Integer, Position> positions) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        positions.forEach((partition, at) -> {
            if (at.offset() >= 0) {
                offsets.put(new TopicPartition(topic, partition), new OffsetAndMetadata(at.offset()));
            }
        });
        if (!offsets.isEmpty()) {
            admin.alterConsumerGroupOffsets(group, offsets);
        }
    }
}
