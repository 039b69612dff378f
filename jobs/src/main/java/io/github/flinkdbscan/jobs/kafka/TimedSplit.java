package io.github.flinkdbscan.jobs.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/** A partition's offset with its event time, so that after a restore the same records are late. */
final class TimedSplit extends KafkaPartitionSplit {
    final Progress progress;

    TimedSplit(KafkaPartitionSplit split, Progress progress) {
        super(
                split.getTopicPartition(),
                split.getStartingOffset(),
                split.getStoppingOffset().orElse(NO_STOPPING_OFFSET));
        this.progress = progress;
    }

    static Progress progressOf(KafkaPartitionSplit split) {
        return split instanceof TimedSplit timed ? timed.progress : Progress.NONE;
    }

    /** The two times, then the connector's own version and bytes. */
    static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
        private static final int VERSION = 1;
        private static final int HEADER_BYTES = 2 * Long.BYTES + Integer.BYTES;

        private final KafkaPartitionSplitSerializer connector = new KafkaPartitionSplitSerializer();

        @Override
        public int getVersion() {
            return VERSION;
        }

        @Override
        public byte[] serialize(KafkaPartitionSplit split) throws IOException {
            byte[] inner = connector.serialize(split);
            Progress progress = progressOf(split);
            return ByteBuffer.allocate(HEADER_BYTES + inner.length)
                    .putLong(progress.time())
                    .putLong(progress.newest())
                    .putInt(connector.getVersion())
                    .put(inner)
                    .array();
        }

        @Override
        public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
            if (version != VERSION) {
                throw new IOException(
                        "the saved source state has version " + version + ", and this job reads " + VERSION);
            }
            ByteBuffer header = ByteBuffer.wrap(bytes);
            Progress progress = new Progress(header.getLong(), header.getLong());
            return new TimedSplit(
                    connector.deserialize(header.getInt(), Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length)),
                    progress);
        }
    }
}
