package io.github.flinkdbscan.kafka.client;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Questions to the brokers about topics, with each failure as one clear message. */
public final class Topics implements AutoCloseable {
    private static final int DEFAULT_LARGEST_BATCH = 1 << 20;

    // A broker hears of a topic a moment after it was created.
    private static final int NEW_TOPIC_TRIES = 50;
    private static final long NEW_TOPIC_PAUSE_MILLIS = 100;

    private final KafkaAccess access;
    private final Admin admin;

    public Topics(KafkaAccess access) throws IOException {
        this.access = access;
        try {
            admin = Admin.create(access.admin());
        } catch (KafkaException e) {
            throw failure("no client for " + access.servers() + " can be made", e);
        }
    }

    /** A topic as it is now, and not as a client remembers it. */
    public record Description(TopicIdentity identity, List<TopicPartition> partitions) {}

    public Description describe(String topic) throws IOException, InterruptedException {
        TopicDescription found = find(topic)
                .orElseThrow(() -> new IOException("the topic '" + topic + "' does not exist at " + access.servers()
                        + "; create it, or check its name"));
        try {
            return new Description(
                    new TopicIdentity(
                            String.valueOf(admin.describeCluster().clusterId().get()),
                            found.topicId().toString()),
                    found.partitions().stream()
                            .map(partition -> new TopicPartition(topic, partition.partition()))
                            .toList());
        } catch (ExecutionException e) {
            throw failure("the cluster at " + access.servers() + " can't be looked up", e);
        }
    }

    /** Throws {@link RightDenied} for the first right that the brokers say the user lacks. */
    public void requireRights(String topic, AclOperation... needed) throws IOException, InterruptedException {
        Set<AclOperation> granted =
                find(topic).map(TopicDescription::authorizedOperations).orElse(null);
        for (AclOperation right : needed) {
            if (granted != null && !granted.contains(right)) {
                throw RightDenied.onTopic(right, topic);
            }
        }
    }

    /** The most bytes that a topic takes in one batch. Without the right to ask, it is Kafka's default. */
    public int largestBatch(String topic) throws IOException, InterruptedException {
        return setting(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                .map(Integer::valueOf)
                .orElse(DEFAULT_LARGEST_BATCH);
    }

    /** Whether a topic keeps only the last record of each key. Without the right to ask, it is taken not to. */
    public boolean isCompacted(String topic) throws IOException, InterruptedException {
        return setting(topic, TopicConfig.CLEANUP_POLICY_CONFIG)
                .orElse("")
                .contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    private Optional<String> setting(String topic, String key) throws IOException, InterruptedException {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        for (int triesLeft = NEW_TOPIC_TRIES; ; triesLeft--) {
            try {
                return Optional.ofNullable(admin.describeConfigs(List.of(resource))
                                .all()
                                .get()
                                .get(resource))
                        .map(settings -> settings.get(key))
                        .map(ConfigEntry::value);
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof RetriableException)) {
                    return Optional.empty();
                }
                if (triesLeft == 0 || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw failure("the settings of '" + topic + "' can't be read", e);
                }
                Thread.sleep(NEW_TOPIC_PAUSE_MILLIS);
            }
        }
    }

    /** Whether a consumer group has noted that it read some of a topic. Without the right to ask, it is taken not to. */
    public boolean hasRead(String group, String topic) throws IOException, InterruptedException {
        try {
            return admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().entrySet().stream()
                    .anyMatch(read -> read.getKey().topic().equals(topic)
                            && read.getValue() != null
                            && read.getValue().offset() > 0);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RetriableException) {
                throw failure("the offsets of the group '" + group + "' can't be read", e);
            }
            return false;
        }
    }

    /** Aborts the open transactions whose ids match, so that they no longer hold up consumers. */
    public void abortTransactions(Pattern ids) throws IOException, InterruptedException {
        try {
            List<String> open = admin
                    .listTransactions(new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                    .all()
                    .get()
                    .stream()
                    .map(TransactionListing::transactionalId)
                    .filter(ids.asMatchPredicate())
                    .toList();
            admin.fenceProducers(open).all().get();
        } catch (ExecutionException e) {
            // Brokers that can't list transactions have never run this job's either.
            if (!(e.getCause() instanceof UnsupportedVersionException)) {
                throw failure("the open transactions of an earlier run can't be ended", e);
            }
        }
    }

    /** The client itself, which is closed with this. */
    public Admin admin() {
        return admin;
    }

    public boolean exists(String topic) throws IOException, InterruptedException {
        return find(topic).isPresent();
    }

    /** Creates a topic with the broker's defaults, unless it exists. */
    public void create(String topic) throws IOException, InterruptedException {
        if (exists(topic)) {
            return;
        }
        try {
            admin.createTopics(List.of(new NewTopic(topic, Optional.empty(), Optional.empty())))
                    .all()
                    .get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException) {
                throw RightDenied.onTopic(AclOperation.CREATE, topic);
            }
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw failure("the topic '" + topic + "' does not exist and can't be created", e);
            }
        }
    }

    /** For each partition, the offset that a spec finds, or its end if that finds none. */
    public Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec spec)
            throws IOException, InterruptedException {
        // The end is asked for first, so that a record that arrives in between is not passed over.
        Map<TopicPartition, Long> offsets = ends(partitions, IsolationLevel.READ_UNCOMMITTED);
        offsets.putAll(list(partitions, spec, IsolationLevel.READ_UNCOMMITTED));
        return offsets;
    }

    /** For each partition, the offset at which a reader of this kind finds no more. */
    public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions, IsolationLevel isolation)
            throws IOException, InterruptedException {
        return list(partitions, OffsetSpec.latest(), isolation);
    }

    /** The offset after a partition's last record, committed or not. */
    public long end(TopicPartition partition) throws IOException, InterruptedException {
        return ends(List.of(partition), IsolationLevel.READ_UNCOMMITTED).getOrDefault(partition, 0L);
    }

    /** The first offset that retention has left. */
    public long beginning(TopicPartition partition) throws IOException, InterruptedException {
        return offsets(List.of(partition), OffsetSpec.earliest()).getOrDefault(partition, 0L);
    }

    private Map<TopicPartition, Long> list(
            Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation)
            throws IOException, InterruptedException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        try {
            admin.listOffsets(
                            partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> spec)),
                            new ListOffsetsOptions(isolation))
                    .all()
                    .get()
                    .forEach((partition, found) -> offsets.put(partition, found.offset()));
        } catch (ExecutionException e) {
            throw failure("the offsets of '" + partitions.iterator().next().topic() + "' can't be read", e);
        }
        offsets.values().removeIf(offset -> offset < 0);
        return offsets;
    }

    private Optional<TopicDescription> find(String topic) throws IOException, InterruptedException {
        try {
            return Optional.ofNullable(
                    admin.describeTopics(List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                            .allTopicNames()
                            .get()
                            .get(topic));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            if (e.getCause() instanceof TopicAuthorizationException) {
                throw RightDenied.onTopic(AclOperation.DESCRIBE, topic);
            }
            if (e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException) {
                throw new IOException("no Kafka broker answers at " + access.servers()
                        + "; check --bootstrap-servers, and --kafka-config if it needs TLS or SASL");
            }
            throw failure("the topic '" + topic + "' can't be looked up at " + access.servers(), e);
        }
    }

    /** Without the cause, whose own message may quote a secret. */
    private IOException failure(String what, Throwable e) {
        while (e.getCause() != null) {
            e = e.getCause();
        }
        return new IOException(what + ": " + (e instanceof NoSuchFileException ? "there is no file " : "")
                + access.withoutSecrets(String.valueOf(e.getMessage())));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
