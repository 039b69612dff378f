package io.github.flinkdbscan.kafka.compat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the thread that fetches records asks before it starts, and where the connector would skip offsets in silence. */
public interface FetchGuard {
    /**
     * Where to go on in a partition.
     *
     * @param notice a record to give the reader in place of the offsets that are passed over, if there are any
     */
    record Resume(
            TopicPartition partition, long offset, @Nullable ConsumerRecord<byte[], byte[]> notice) {}

    void beforeFirstFetch() throws IOException, InterruptedException;

    /** Takes the stop offsets of the partitions. Those that it leaves out are tried again where they are. */
    List<Resume> onOutOfRange(OffsetOutOfRangeException failure, Map<TopicPartition, Long> stopOffsets)
            throws IOException, InterruptedException;
}
