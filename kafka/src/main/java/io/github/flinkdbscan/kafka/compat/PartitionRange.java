package io.github.flinkdbscan.kafka.compat;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.kafka.common.TopicPartition;

/**
 * What is left to read of a partition: the connector's split, in a type of our own.
 *
 * @param stopOffset {@link Long#MAX_VALUE} if there is none
 */
public record PartitionRange(TopicPartition partition, long offset, long stopOffset) {
    /** A partition that was found later starts at 0 and not at "earliest", so that what it has lost by then is told. */
    static PartitionRange of(KafkaPartitionSplit split) {
        return new PartitionRange(
                split.getTopicPartition(),
                Math.max(0, split.getStartingOffset()),
                split.getStoppingOffset().filter(stop -> stop >= 0).orElse(Long.MAX_VALUE));
    }

    KafkaPartitionSplit toSplit() {
        return new KafkaPartitionSplit(
                partition, offset, stopOffset == Long.MAX_VALUE ? KafkaPartitionSplit.NO_STOPPING_OFFSET : stopOffset);
    }

    public String splitId() {
        return KafkaPartitionSplit.toSplitId(partition);
    }

    public PartitionRange from(long nextOffset) {
        return new PartitionRange(partition, nextOffset, stopOffset);
    }

    /** The connector's own version and bytes. They have no length, so nothing may follow them. */
    public void write(DataOutputStream out) throws IOException {
        KafkaPartitionSplitSerializer connector = new KafkaPartitionSplitSerializer();
        out.writeInt(connector.getVersion());
        out.write(connector.serialize(toSplit()));
    }

    public static PartitionRange read(DataInputStream in) throws IOException {
        return of(new KafkaPartitionSplitSerializer().deserialize(in.readInt(), in.readAllBytes()));
    }
}
