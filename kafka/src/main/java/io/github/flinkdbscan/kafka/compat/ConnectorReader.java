package io.github.flinkdbscan.kafka.compat;

import io.github.flinkdbscan.kafka.client.Closing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaSourceReader;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitState;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The connector's reader, which here offers each record to its partition's {@link Receiver}. A record that is not taken
 * is held, and offered again at the next poll. The task does not block meanwhile, so checkpoints go on.
 */
public final class ConnectorReader implements AutoCloseable {
    /** Takes the records of one partition. */
    public interface Receiver {
        /** Returns false, having done nothing with it, if the record must wait. */
        boolean offer(ConsumerRecord<byte[], byte[]> record);

        /** The partition has reached its stop offset. */
        void finished();
    }

    private record Held(ConsumerRecord<byte[], byte[]> record, KafkaPartitionSplitState split, Receiver receiver) {}

    private final KafkaSourceReader<Void> connector;
    private final Map<String, Receiver> receivers = new HashMap<>();
    private final Outputs outputs = new Outputs();
    private @Nullable Held held;

    public ConnectorReader(Properties consumer, SourceReaderContext context, FetchGuard guard) {
        KafkaSourceReaderMetrics metrics = new KafkaSourceReaderMetrics(context.metricGroup());
        FutureCompletingBlockingQueue<RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>>> queue =
                new FutureCompletingBlockingQueue<>();
        Configuration settings = new Configuration();
        consumer.stringPropertyNames().forEach(key -> settings.setString(key, consumer.getProperty(key)));
        connector = new KafkaSourceReader<>(
                queue,
                new KafkaSourceFetcherManager(
                        queue, () -> new ConnectorFetcher(consumer, context, metrics, guard), finished -> {}),
                (record, output, split) -> offer(record, split, ((SplitOutput) output).receiver),
                settings,
                context,
                metrics);
    }

    public void start() {
        connector.start();
    }

    public void add(Map<PartitionRange, ? extends Receiver> ranges) {
        ranges.forEach((range, receiver) -> receivers.put(range.splitId(), receiver));
        connector.addSplits(
                ranges.keySet().stream().map(PartitionRange::toSplit).toList());
    }

    /** Offers at most one record. */
    public InputStatus poll() throws Exception {
        if (held == null) {
            return connector.pollNext(outputs);
        }
        offer(held.record(), held.split(), held.receiver());
        return isHolding() ? InputStatus.NOTHING_AVAILABLE : InputStatus.MORE_AVAILABLE;
    }

    private void offer(ConsumerRecord<byte[], byte[]> record, KafkaPartitionSplitState split, Receiver receiver) {
        if (receiver.offer(record)) {
            split.setCurrentOffset(record.offset() + 1);
            held = null;
        } else {
            held = new Held(record, split, receiver);
        }
    }

    public boolean isHolding() {
        return held != null;
    }

    /** Of no use while a record is held. */
    public CompletableFuture<Void> isAvailable() {
        return connector.isAvailable();
    }

    public void pauseOrResume(List<String> splitsToPause, List<String> splitsToResume) {
        connector.pauseOrResumeSplits(splitsToPause, splitsToResume);
    }

    /** The partitions that have not finished. Their offsets go to the consumer group once the checkpoint is complete. */
    public List<PartitionRange> snapshot(long checkpointId) {
        return connector.snapshotState(checkpointId).stream()
                .map(PartitionRange::of)
                .toList();
    }

    public void notifyCheckpointComplete(long checkpointId) throws Exception {
        connector.notifyCheckpointComplete(checkpointId);
    }

    public void notifyNoMoreSplits() {
        connector.notifyNoMoreSplits();
    }

    @Override
    public void close() {
        Closing.close(connector);
    }

    /** The connector keeps an output for each split and hands it back with every record, which saves looking the receiver up. */
    private static final class SplitOutput extends NoOutput {
        final Receiver receiver;

        SplitOutput(Receiver receiver) {
            this.receiver = receiver;
        }
    }

    private final class Outputs extends NoOutput implements ReaderOutput<Void> {
        @Override
        public SourceOutput<Void> createOutputForSplit(String splitId) {
            return new SplitOutput(Objects.requireNonNull(receivers.get(splitId), splitId));
        }

        @Override
        public void releaseOutputForSplit(String splitId) {
            Objects.requireNonNull(receivers.remove(splitId), splitId).finished();
        }
    }

    /** The receivers emit to Flink themselves, and the connector emits nothing of its own. */
    private static class NoOutput implements SourceOutput<Void> {
        @Override
        public void collect(Void nothing) {}

        @Override
        public void collect(Void nothing, long timestamp) {}

        @Override
        public void emitWatermark(Watermark watermark) {}

        @Override
        public void markIdle() {}

        @Override
        public void markActive() {}
    }
}
