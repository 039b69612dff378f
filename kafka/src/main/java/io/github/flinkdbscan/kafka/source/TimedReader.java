package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.kafka.compat.ConnectorReader;
import io.github.flinkdbscan.kafka.compat.PartitionRange;
import io.github.flinkdbscan.kafka.time.OtherReaders;
import io.github.flinkdbscan.kafka.time.PartitionTime;
import io.github.flinkdbscan.kafka.time.Progress;
import io.github.flinkdbscan.kafka.time.ReaderTime;
import io.github.flinkdbscan.kafka.time.TopicProbeResult;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One subtask of the source. It gives records and ticks to its {@link ReaderTime}, and does what that decides. */
final class TimedReader implements SourceReader<ReadResult, TimedSplit> {
    private static final long TICK_MILLIS = 50;

    private enum Stage {
        STARTING,
        READING,
        ENDING,
        ENDED
    }

    private final ReadingSource source;
    private final SourceReaderContext context;
    private final ConnectorReader kafka;
    private final ReaderParts parts;
    private final ReaderTime time;
    private final OtherReaders others;
    private final TopicProbe probe;
    private final AgreedFields fields;
    private final SourceCounts counts;
    private final Map<Integer, Partition> partitions = new HashMap<>();
    private Stage stage = Stage.STARTING;
    private boolean allSplitsAssigned;

    private @Nullable ReaderOutput<ReadResult> output;

    private CompletableFuture<Void> tick = new CompletableFuture<>();
    private volatile CompletableFuture<Void> wakeUp = new CompletableFuture<>();
    private @Nullable CompletableFuture<Void> listenedTo;

    TimedReader(ReadingSource source, SourceReaderContext context) {
        this.source = source;
        this.context = context;
        kafka = new ConnectorReader(source.consumer(), context, new OffsetGuard(source.access(), source.input()));
        parts = ReaderParts.of(source, context);
        time = parts.time();
        others = new OtherReaders(context.currentParallelism());
        probe = new TopicProbe(source.access(), source.input(), parts.rules());
        counts = parts.counts();
        fields = parts.fields();
    }

    @Override
    public void start() {
        kafka.start();
        probe.start();
        fields.start();
        parts.agreedTime().start();
        counts.listener().onReading(true);
        context.sendSourceEventToCoordinator(new Events.Starting());
    }

    @Override
    public InputStatus pollNext(ReaderOutput<ReadResult> flinkOutput) throws Exception {
        output = flinkOutput;
        if (stage != Stage.READING) {
            return stage == Stage.ENDED ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
        }
        boolean pastRange = false;
        if (tick.isDone()) {
            tick = new CompletableFuture<Void>().completeOnTimeout(null, TICK_MILLIS, TimeUnit.MILLISECONDS);
            onTick();
            pastRange = allSplitsAssigned && time.isPastRange();
        }
        InputStatus status = pastRange ? InputStatus.END_OF_INPUT : kafka.poll();
        if (status != InputStatus.END_OF_INPUT) {
            return status;
        }
        partitions.values().forEach(partition -> partition.reader.time.flush());
        stage = Stage.ENDING;
        tick = new CompletableFuture<>();
        counts.listener().onUnread(0);
        counts.listener().onReading(false);
        context.sendSourceEventToCoordinator(new Events.Ending(time.progress()));
        return InputStatus.NOTHING_AVAILABLE;
    }

    private void onTick() {
        TopicProbeResult found = probe.latest();
        if (!others.progress().head().equals(Progress.NONE)) {
            parts.agreedTime().catchUp();
        }
        time.tick(found, others.progress(), TopicProbe.now(), new Actions());
        probe.tell(time.positions());
        counts.listener().onUnread(time.unread(found));
        if (others.needsReport(time.progress())) {
            context.sendSourceEventToCoordinator(new Events.OwnProgress(time.progress()));
        }
    }

    /** Those that the reader waits for end the tick early, which wakes it. */
    @Override
    public void handleSourceEvents(SourceEvent event) {
        if (event instanceof Events.OthersProgress answer) {
            others.onAnswer(answer.progress());
        } else if (event instanceof Events.FieldsAgreed agreed) {
            fields.onAgreed(agreed.choice());
            if (stage == Stage.READING) {
                tick.complete(null);
            }
        } else if (event instanceof Events.TimeAgreed agreed) {
            parts.agreedTime().onAgreed(agreed.choice());
        } else if (event instanceof Events.MayStart) {
            stage = Stage.READING;
            tick.complete(null);
        } else if (event instanceof Events.MayEnd) {
            stage = Stage.ENDED;
            tick.complete(null);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // completing a future can't fail
    public CompletableFuture<Void> isAvailable() {
        if (stage != Stage.READING || kafka.isHolding()) {
            return tick;
        }
        // Not anyOf, which would pile a listener for every tick onto the future of a silent topic.
        CompletableFuture<Void> records = kafka.isAvailable();
        if (records.isDone() || tick.isDone()) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> waiting = new CompletableFuture<>();
        wakeUp = waiting;
        if (records != listenedTo) {
            listenedTo = records;
            records.thenRun(() -> wakeUp.complete(null));
        }
        tick.thenRun(() -> waiting.complete(null));
        return waiting;
    }

    @Override
    public void addSplits(List<TimedSplit> splits) {
        Map<PartitionRange, Partition> added = new LinkedHashMap<>();
        for (TimedSplit split : splits) {
            if (split.identity() != null) {
                source.input().requireContinues(split.identity());
            }
            if (!split.fields().isEmpty()) {
                // If nothing of it was read yet, other fields can't mix with the saved ones.
                fields.restore(
                        split.fields(),
                        split.progress().equals(Progress.NONE) || source.run().acceptsNewFields());
            }
            if (split.time() != null) {
                parts.agreedTime().restore(split.time());
            }
            Partition partition = new Partition(split);
            partitions.put(partition.number, partition);
            added.put(split.range(), partition);
        }
        InputGaps.tellWholeFrom(parts.runtime(), parts.rules().choice().wholeFrom());
        kafka.add(added);
    }

    /** A reader that is ending keeps no partition, since every window is closed to what it might still bring. */
    @Override
    public List<TimedSplit> snapshotState(long checkpointId) {
        String chosen = fields.saved();
        return kafka.snapshot(checkpointId).stream()
                .filter(range -> stage == Stage.STARTING || stage == Stage.READING)
                .map(range -> {
                    PartitionTime<ReadResult> own = partition(range.partition().partition()).reader.time;
                    return new TimedSplit(
                            range.from(own.resumeOffset()),
                            own.progress(),
                            source.input().identity(),
                            chosen,
                            parts.rules().choice());
                })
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
    public void close() {
        kafka.close();
        probe.close();
    }

    private Partition partition(int number) {
        return Objects.requireNonNull(partitions.get(number));
    }

    private ReaderOutput<ReadResult> output() {
        return Objects.requireNonNull(output);
    }

    /** Ties a partition of the connector to its time and to its output. */
    private final class Partition implements ConnectorReader.Receiver {
        final int number;
        final String splitId;
        final PartitionReader reader;

        Partition(TimedSplit split) {
            number = split.range().partition().partition();
            splitId = split.splitId();
            reader = new PartitionReader(split, parts, () -> output().createOutputForSplit(split.splitId()));
        }

        @Override
        public boolean offer(ConsumerRecord<byte[], byte[]> record) {
            return reader.read(record);
        }

        @Override
        public void finished() {
            reader.time.flush();
            partitions.remove(number);
            time.remove(number);
            output().releaseOutputForSplit(splitId);
        }
    }

    private final class Actions implements ReaderTime.Actions {
        @Override
        public void emitWatermark(int partition, long watermark) {
            partition(partition).reader.output().emitWatermark(new Watermark(watermark));
        }

        @Override
        public void emitWatermark(long watermark) {
            output().emitWatermark(new Watermark(watermark));
        }

        @Override
        public void markIdle() {
            output().markIdle();
        }

        @Override
        public void pauseOrResume(List<Integer> toPause, List<Integer> toResume) {
            kafka.pauseOrResume(splitIds(toPause), splitIds(toResume));
        }

        private List<String> splitIds(List<Integer> numbers) {
            return numbers.stream().map(number -> partition(number).splitId).toList();
        }
    }
}
