package io.github.flinkdbscan.jobs.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Short reads of a topic, beside the job's own. Each throws {@link KafkaException} if the brokers don't answer in time. */
final class PartitionReads {
    static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final Duration POLL = Duration.ofMillis(50);

    private PartitionReads() {}

    /** Reads each partition of {@code from} up to at least its end. */
    static void read(
            KafkaConsumer<byte[], byte[]> consumer,
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<byte[], byte[]>> action) {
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
            records.forEach(action);
            deadline = records.isEmpty() ? deadline : System.nanoTime() + TIMEOUT.toNanos();
        }
    }

    /** Whether offsets hold no record, as when they are transaction markers, aborted or compacted away. */
    static boolean isEmpty(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long end) {
        if (from >= end) {
            return true;
        }
        consumer.assign(List.of(partition));
        consumer.resume(List.of(partition));
        consumer.seek(partition, Math.max(0, from));
        for (long deadline = System.nanoTime() + TIMEOUT.toNanos(); consumer.position(partition, TIMEOUT) < end; ) {
            if (!poll(consumer, deadline).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    private static ConsumerRecords<byte[], byte[]> poll(KafkaConsumer<byte[], byte[]> consumer, long deadline) {
        if (System.nanoTime() - deadline > 0) {
            throw new KafkaException("the brokers did not answer in time");
        }
        return consumer.poll(POLL);
    }
}
