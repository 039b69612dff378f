package io.github.flinkdbscan.kafka.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Short reads of a topic, beside the job's own. Each throws {@link KafkaException} if the brokers don't answer in time. */
public final class PartitionReads {
    public static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final Duration POLL = Duration.ofMillis(50);

    private PartitionReads() {}

    /** Reads each partition of {@code from} up to at least its end, or until the action returns false. */
    public static void read(
            KafkaConsumer<byte[], byte[]> consumer,
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> ends,
            Predicate<ConsumerRecord<byte[], byte[]>> action) {
        consumer.assign(from.keySet());
        consumer.resume(from.keySet());
        from.forEach(consumer::seek);
        for (long deadline = System.nanoTime() + TIMEOUT.toNanos(); ; ) {
            List<TopicPartition> done = from.keySet().stream()
                    .filter(partition -> consumer.position(partition, TIMEOUT) >= ends.getOrDefault(partition, 0L))
                    .toList();
            if (done.size() == from.size()) {
                return;
            }
            consumer.pause(done);
            ConsumerRecords<byte[], byte[]> records = poll(consumer, deadline);
            for (ConsumerRecord<byte[], byte[]> record : records) {
                if (!action.test(record)) {
                    return;
                }
            }
            deadline = records.isEmpty() ? deadline : System.nanoTime() + TIMEOUT.toNanos();
        }
    }

    /** Whether offsets hold no record, as when they are transaction markers, aborted or compacted away. */
    public static boolean isEmpty(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long end) {
        return first(consumer, partition, from, end) == null;
    }

    /** The first record from an offset on, or null if there is none before the end. */
    public static @Nullable ConsumerRecord<byte[], byte[]> first(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long end) {
        if (from >= end) {
            return null;
        }
        consumer.assign(List.of(partition));
        consumer.resume(List.of(partition));
        consumer.seek(partition, from);
        for (long deadline = System.nanoTime() + TIMEOUT.toNanos(); consumer.position(partition, TIMEOUT) < end; ) {
            List<ConsumerRecord<byte[], byte[]>> records =
                    poll(consumer, deadline).records(partition);
            if (!records.isEmpty()) {
                return records.get(0).offset() < end ? records.get(0) : null;
            }
        }
        return null;
    }

    private static ConsumerRecords<byte[], byte[]> poll(KafkaConsumer<byte[], byte[]> consumer, long deadline) {
        if (System.nanoTime() - deadline > 0) {
            throw new KafkaException("the brokers did not answer in time");
        }
        return consumer.poll(POLL);
    }
}
