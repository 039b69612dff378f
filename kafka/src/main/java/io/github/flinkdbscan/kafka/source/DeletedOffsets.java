package io.github.flinkdbscan.kafka.source;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Stands, in a partition's records, for offsets that were deleted before they were read. Its own is the last of them. */
final class DeletedOffsets extends ConsumerRecord<byte[], byte[]> {
    final long first;

    DeletedOffsets(TopicPartition partition, long first, long last) {
        super(partition.topic(), partition.partition(), last, null, null);
        this.first = first;
    }

    String describe() {
        return "offsets " + first + " to " + offset() + " of partition " + partition() + " of '" + topic()
                + "' were deleted before they were read";
    }
}
