package io.github.flinkdbscan.jobs.kafka;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** What a command asks of the brokers before it starts a job, with each failure as one clear message. */
public final class Topics implements AutoCloseable {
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

    public List<TopicPartition> partitions(String topic) throws IOException, InterruptedException {
        return find(topic)
                .orElseThrow(() -> new IOException("the input topic '" + topic + "' does not exist at "
                        + access.servers() + "; create it, or check --input-topic"));
    }

    /** Creates a topic with the broker's defaults, unless it exists. */
    public void create(String topic) throws IOException, InterruptedException {
        if (find(topic).isPresent()) {
            return;
        }
        try {
            admin.createTopics(List.of(new NewTopic(topic, Optional.empty(), Optional.empty())))
                    .all()
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw failure("the topic '" + topic + "' does not exist and can't be created", e);
            }
        }
    }

    /** For each partition, the offset that a spec finds, or its end if that finds none. */
    public Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec spec)
            throws IOException, InterruptedException {
        try {
            // The end is asked for first, so that a record that arrives in between is not passed over.
            Map<TopicPartition, Long> offsets = new HashMap<>();
            for (OffsetSpec each : List.of(OffsetSpec.latest(), spec)) {
                admin.listOffsets(partitions.stream()
                                .collect(Collectors.toMap(partition -> partition, partition -> each)))
                        .all()
                        .get()
                        .forEach((partition, found) -> {
                            if (found.offset() >= 0) {
                                offsets.put(partition, found.offset());
                            }
                        });
            }
            return offsets;
        } catch (ExecutionException e) {
            throw failure("the offsets of '" + partitions.get(0).topic() + "' can't be read", e);
        }
    }

    /** The offset after a partition's last record, committed or not. */
    public long end(TopicPartition partition) throws IOException, InterruptedException {
        return offsets(List.of(partition), OffsetSpec.latest()).getOrDefault(partition, 0L);
    }

    private Optional<List<TopicPartition>> find(String topic) throws IOException, InterruptedException {
        try {
            return Optional.of(admin.describeTopics(List.of(topic)).allTopicNames().get().values().stream()
                    .flatMap(description -> description.partitions().stream())
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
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
