package org.lodestream.jobs;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Transactions;
import org.lodestream.site.Site;
import org.lodestream.source.StatusRegistry;

/**
 * Flink's Kafka sink, with a watch on its commits. Left alone, it only logs a transaction that timed out while the job
 * was down, and restarts for ever on one whose id the broker has forgotten.
 */
record WatchedSink<T>(KafkaSink<T> sink, Site site, Cluster cluster, String topic)
        implements TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable>,
                SupportsPostCommitTopology<KafkaCommittable> {
    @Override
    public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> createWriter(
            WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> restoreWriter(
            WriterInitContext context, Collection<KafkaWriterState> state) throws IOException {
        TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable> flinks = sink;
        return new QuietWriter<>(flinks.restoreWriter(context, state));
    }

    @Override
    public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
        return sink.getWriterStateSerializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
        return sink.getCommittableSerializer();
    }

    @Override
    public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
        sink.addPostCommitTopology(committed);
    }

    @Override
    public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
        Committer<KafkaCommittable> committer = sink.createCommitter(context);
        return new Committer<>() {
            @Override
            public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
                    throws IOException, InterruptedException {
                committer.commit(requests.stream()
                        .<CommitRequest<KafkaCommittable>>map(request -> new Watched(request, WatchedSink.this))
                        .toList());
            }

            @Override
            public void close() throws Exception {
                committer.close();
            }
        };
    }

    private void explain(KafkaCommittable failed) {
        Optional<Boolean> committed = new Transactions(cluster).wasCommitted(failed.getTransactionalId());
        String cure = topic.equals(site.topics().poses())
                ? " A gap in a robot's sequence shows which poses, and \"lodestream replay\" makes them again."
                : "";
        if (committed.isEmpty()) {
            StatusRegistry.of(site, cluster)
                    .lose("The broker no longer knows transaction " + failed.getTransactionalId()
                            + ", so what the last checkpoint wrote to " + topic
                            + " is lost if the job crashed before committing it." + cure);
        } else if (!committed.get()) {
            StatusRegistry.of(site, cluster)
                    .lose("What the last checkpoint wrote to " + topic + " is lost: the broker aborted transaction "
                            + failed.getTransactionalId()
                            + " before the job came back, as it does after transaction.timeout.ms." + cure);
        }
    }

    private record Watched(Committer.CommitRequest<KafkaCommittable> request, WatchedSink<?> owner)
            implements Committer.CommitRequest<KafkaCommittable> {
        @Override
        public void signalFailedWithKnownReason(Throwable cause) {
            owner.explain(getCommittable());
            request.signalFailedWithKnownReason(cause);
        }

        @Override
        public void signalFailedWithUnknownReason(Throwable cause) {
            if (Stream.iterate(cause, Objects::nonNull, Throwable::getCause)
                    .anyMatch(InvalidPidMappingException.class::isInstance)) {
                signalFailedWithKnownReason(cause);
            } else {
                request.signalFailedWithUnknownReason(cause);
            }
        }

        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable();
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        @Override
        public void retryLater() {
            request.retryLater();
        }

        @Override
        public void updateAndRetryLater(KafkaCommittable committable) {
            request.updateAndRetryLater(committable);
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
