package org.lodestream.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** What exactly-once output needs of the broker. A topic's transactional ids are its name, a dash and two numbers. */
public record Transactions(Cluster cluster) {
    /** Enough for a job that stays down over a holiday. */
    public static final Duration WANTED_TIMEOUT = Duration.ofDays(7);

    private static final Duration BROKERS_DEFAULT_LIMIT = Duration.ofMinutes(15);
    private static final Duration SHORT = Duration.ofHours(1);

    /** The cluster with the longest transaction timeout that its brokers allow, unless the site file has set one. */
    public Cluster withSafeTimeout(Site site, Consumer<String> notes) throws IOException, InterruptedException {
        requireAccess(site.topics().outputs());
        Duration limit = brokersLimit();
        String stated = cluster.settings().get(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        InputException.require(
                stated == null || stated.matches("\\d{1,10}"),
                "kafka.transaction.timeout.ms must be a whole number of milliseconds");
        Duration timeout = stated != null
                ? Duration.ofMillis(Long.parseLong(stated))
                : Collections.min(List.of(WANTED_TIMEOUT, Objects.requireNonNullElse(limit, BROKERS_DEFAULT_LIMIT)));
        if (limit != null && timeout.compareTo(limit) > 0) {
            throw new InputException(Text.format(
                    "kafka.transaction.timeout.ms is %d, over the broker's transaction.max.timeout.ms of %d; leave it out, or raise the broker's",
                    timeout.toMillis(), limit.toMillis()));
        }
        if (timeout.toMillis() < 2 * site.job().checkpointIntervalUs() / 1000) {
            throw new InputException(Text.format(
                    "transactions time out after %d ms, under twice job.checkpoint_interval_s, so poses would be lost; shorten the interval, or raise kafka.transaction.timeout.ms and the broker's transaction.max.timeout.ms",
                    timeout.toMillis()));
        }
        if (timeout.compareTo(SHORT) < 0) {
            notes.accept(Text.format(
                    "Warning: a job that crashes and stays down for over %d s can lose the poses of its last checkpoint. Raise %s",
                    timeout.toSeconds(),
                    stated != null
                            ? "kafka.transaction.timeout.ms"
                            : limit == null
                                    ? "the broker's transaction.max.timeout.ms, which this user may not read, and set kafka.transaction.timeout.ms to it"
                                    : "the broker's transaction.max.timeout.ms"));
        }
        Map<String, String> settings = new TreeMap<>(cluster.settings());
        settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Long.toString(timeout.toMillis()));
        return new Cluster(cluster.bootstrap(), settings, cluster.registry());
    }

    private void requireAccess(List<String> topics) throws IOException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            for (String topic : topics) {
                try {
                    admin.describeTransactions(List.of(topic + "-0-1")).all().get();
                } catch (ExecutionException e) {
                    if (e.getCause() instanceof AuthorizationException) {
                        throw new IOException(
                                "exactly-once delivery needs Write on the transactional ids that start with " + topic
                                        + "; allow that, or set job.delivery to at_least_once",
                                e);
                    }
                }
            }
        }
    }

    /** The least of the brokers' limits, or null if this user may not read them. */
    private @Nullable Duration brokersLimit() throws IOException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            Collection<Config> brokers = admin.describeConfigs(admin.describeCluster().nodes().get().stream()
                            .map(node -> new ConfigResource(ConfigResource.Type.BROKER, node.idString()))
                            .toList())
                    .all()
                    .get()
                    .values();
            return brokers.stream()
                    .map(broker -> broker.get("transaction.max.timeout.ms"))
                    .filter(Objects::nonNull)
                    .map(ConfigEntry::value)
                    .filter(Objects::nonNull)
                    .map(text -> Duration.ofMillis(Long.parseLong(text)))
                    .min(Comparator.naturalOrder())
                    .orElse(null);
        } catch (ExecutionException e) {
            if (Cluster.isOutage(e)) {
                throw cluster.failure("any", e);
            }
            return null;
        }
    }

    /** Aborts the open transactions on the topics, which no job will commit now, and which would hold their readers up. */
    public void abortOpen(List<String> topics) throws IOException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            List<String> open = admin
                    .listTransactions(new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                    .all()
                    .get()
                    .stream()
                    .map(TransactionListing::transactionalId)
                    .filter(id -> topics.contains(id.replaceFirst("-\\d+-\\d+$", "")))
                    .toList();
            admin.fenceProducers(open).all().get();
        } catch (ExecutionException e) {
            if (Cluster.isOutage(e)) {
                throw cluster.failure(topics.get(0), e);
            }
            // A broker that will not list transactions has none of this user's, or ends them at their timeout.
        }
    }

    /** Whether the transaction was committed. Empty if the broker cannot tell, as when it has forgotten the id. */
    public Optional<Boolean> wasCommitted(String transactionalId) {
        try (Admin admin = cluster.admin()) {
            TransactionState state = admin.describeTransactions(List.of(transactionalId))
                    .description(transactionalId)
                    .get()
                    .state();
            return switch (state) {
                case COMPLETE_COMMIT, PREPARE_COMMIT -> Optional.of(true);
                case COMPLETE_ABORT, PREPARE_ABORT -> Optional.of(false);
                default -> Optional.empty();
            };
        } catch (ExecutionException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
