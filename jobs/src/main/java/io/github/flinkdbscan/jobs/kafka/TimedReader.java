package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.record.Decoded;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.Counter;
import org.apache.flink.util.concurrent.FutureUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The connector's reader, with a {@link PartitionClock} on each partition and a tick that moves their watermarks. */
final class TimedReader implements SourceReader<Decoded, KafkaPartitionSplit> {
    private static final long TICK_MILLIS = 50;

    private final SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> kafka;
    private final TimeRules rules;
    private final Decoder decoder;
    private final TopicWatch watch;
    private final Counter skipped;
    private final Map<String, PartitionClock> clocks = new HashMap<>();
    private CompletableFuture<Void> tick = CompletableFuture.completedFuture(null);
    private @Nullable ByPartition outputs;
    private volatile CompletableFuture<Void> wakeUp = new CompletableFuture<>();
    private @Nullable CompletableFuture<Void> listenedTo;
    private boolean allSplitsAssigned;
    private boolean idleWithoutSplits;

    TimedReader(
            SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> kafka,
            TimeRules rules,
            Decoder decoder,
            TopicWatch watch,
            Counter skipped) {
        this.kafka = kafka;
        this.rules = rules;
        this.decoder = decoder;
        this.watch = watch;
        this.skipped = skipped;
    }

    @Override
    public void start() {
        kafka.start();
        watch.start();
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Decoded> output) throws Exception {
        if (outputs == null) {
            outputs = new ByPartition(output);
        }
        if (tick.isDone()) {
            tick = new CompletableFuture<Void>().completeOnTimeout(null, TICK_MILLIS, TimeUnit.MILLISECONDS);
            moveWatermarks(output);
            if (allSplitsAssigned && clocks.values().stream().allMatch(PartitionClock::isPastRange)) {
                return InputStatus.END_OF_INPUT;
            }
        }
        return kafka.pollNext(outputs);
    }

    private void moveWatermarks(ReaderOutput<Decoded> output) {
        TopicWatch.Finding finding = watch.exchange(
                clocks.values().stream().collect(Collectors.toMap(clock -> clock.partition, PartitionClock::position)));
        // Not of a partition that has just woken: the rest of its burst may be on its way to the others.
        long newest = clocks.values().stream()
                .filter(clock -> clock.isIdle(finding))
                .mapToLong(clock -> clock.progress.newest())
                .max()
                .orElse(TimeRules.NEVER);
        clocks.forEach((splitId, clock) -> clock.attach(output, splitId).tick(finding, newest));
        // Only once the watch has run for a while, by when any partition that is due to this reader has come.
        boolean idle = clocks.isEmpty() && finding.settled();
        if (idle && !idleWithoutSplits) {
            output.markIdle();
            idleWithoutSplits = true;
        }
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
        // Not anyOf, which would pile a listener for every tick onto the future of a silent topic.
        CompletableFuture<Void> records = kafka.isAvailable();
        if (records.isDone() || tick.isDone()) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> waiting = new CompletableFuture<>();
        wakeUp = waiting;
        if (records != listenedTo) {
            listenedTo = records;
            FutureUtils.assertNoException(records.thenRun(() -> wakeUp.complete(null)));
        }
        FutureUtils.assertNoException(tick.thenRun(() -> waiting.complete(null)));
        return waiting;
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        splits.forEach(split -> clocks.put(split.splitId(), new PartitionClock(split, rules, decoder, skipped)));
        if (splits.stream().anyMatch(TimedSplit.class::isInstance)) {
            watch.resumed();
        }
        kafka.addSplits(splits);
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
        return kafka.snapshotState(checkpointId).stream()
                .<KafkaPartitionSplit>map(split -> new TimedSplit(split, clockOf(split.splitId()).progress))
                .toList();
    }

    @Override
    public void notifyNoMoreSplits() {
        allSplitsAssigned = true;
        kafka.notifyNoMoreSplits();
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
        kafka.notifyCheckpointComplete(checkpointId);
    }

    @Override
    public void pauseOrResumeSplits(Collection<String> toPause, Collection<String> toResume) {
        // Flink may still name a partition that has ended, which the connector refuses.
        kafka.pauseOrResumeSplits(
                toPause.stream().filter(clocks::containsKey).toList(),
                toResume.stream().filter(clocks::containsKey).toList());
    }

    @Override
    public void close() throws IOException {
        try (watch) {
            kafka.close();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            throw new IOException(e);
        }
    }

    private PartitionClock clockOf(String splitId) {
        return Objects.requireNonNull(clocks.get(splitId), splitId);
    }

    /** The connector emits only through the outputs of its splits. */
    private final class ByPartition implements ReaderOutput<ConsumerRecord<byte[], byte[]>> {
        private final ReaderOutput<Decoded> output;

        ByPartition(ReaderOutput<Decoded> output) {
            this.output = output;
        }

        @Override
        public SourceOutput<ConsumerRecord<byte[], byte[]>> createOutputForSplit(String splitId) {
            return clockOf(splitId).attach(output, splitId);
        }

        @Override
        public void releaseOutputForSplit(String splitId) {
            clocks.remove(splitId);
            output.releaseOutputForSplit(splitId);
        }

        @Override
        public void collect(ConsumerRecord<byte[], byte[]> record) {
            collect(record, record.timestamp());
        }

        @Override
        public void collect(ConsumerRecord<byte[], byte[]> record, long timestamp) {
            createOutputForSplit(KafkaPartitionSplit.toSplitId(new TopicPartition(record.topic(), record.partition())))
                    .collect(record, timestamp);
        }

        @Override
        public void emitWatermark(Watermark ignored) {}

        @Override
        public void markIdle() {}

        @Override
        public void markActive() {}
    }
}
