package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.decode.Decoding;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** The newest event time on a whole topic, from its last records. A reader's own partitions can't tell it that. */
final class TopicHead {
    private static final int GLANCE_OFFSETS = 32;

    /** Over all partitions. On a quiet topic the last window hangs on the answer, and there is time to look. */
    private static final int THOROUGH_OFFSETS = 50_000;

    private final TimeRules rules;
    private final Decoder decoder;
    private final Map<TopicPartition, Long> glancedTo;
    private final Map<TopicPartition, Long> searchedTo;
    private Progress head = Progress.NONE;
    private boolean fromStart = true;

    /** Records before the job's start are none of its business. */
    TopicHead(Map<TopicPartition, Long> start, TimeRules rules, Decoding decoding) {
        this.rules = rules;
        decoder = new Decoder(decoding);
        glancedTo = new HashMap<>(start);
        searchedTo = new HashMap<>(start);
    }

    Progress get() {
        return head;
    }

    /** A restored job began before the start that it was submitted with, as that of --from latest has moved on. */
    void forgetStart() {
        if (fromStart) {
            fromStart = false;
            glancedTo.clear();
            searchedTo.clear();
        }
    }

    void advance(KafkaConsumer<byte[], byte[]> consumer, Map<TopicPartition, Long> ends, boolean thorough) {
        Map<TopicPartition, Long> seen = thorough ? searchedTo : glancedTo;
        int depth = Math.max(GLANCE_OFFSETS, thorough ? THOROUGH_OFFSETS / ends.size() : 0);
        Map<TopicPartition, Long> from = new HashMap<>();
        ends.forEach((partition, end) -> {
            if (end > seen.getOrDefault(partition, 0L)) {
                from.put(partition, Math.max(seen.getOrDefault(partition, 0L), end - depth));
            }
        });
        PartitionReads.read(consumer, from, ends, record -> {
            Reading reading = decoder.decode(record.value(), record.key(), record.timestamp(), new Origin(0, 0, 0))
                    .reading();
            // One past its end came after the look that found the topic quiet.
            boolean inTime =
                    record.offset() < ends.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L);
            if (inTime && reading != null && reading.millis() - TimeRules.sentAt(record) <= rules.ahead()) {
                head = head.with(reading.millis(), TimeRules.sentAt(record));
            }
        });
        seen.putAll(ends);
    }
}
