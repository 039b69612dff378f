package io.github.flinkdbscan.kafka.compat;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsAddition;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/** The connector's fetcher, under a {@link FetchGuard}. Its consumer must not reset offsets by itself. */
@SuppressWarnings("try") // the connector's close() is declared to throw anything
final class ConnectorFetcher extends KafkaPartitionSplitReader {
    private final FetchGuard guard;
    private final Map<TopicPartition, Long> stopOffsets = new HashMap<>();
    private boolean started;

    ConnectorFetcher(
            Properties consumer, SourceReaderContext context, KafkaSourceReaderMetrics metrics, FetchGuard guard) {
        super(consumer, context, metrics);
        this.guard = guard;
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
        change.splits().stream()
                .map(PartitionRange::of)
                .forEach(range -> stopOffsets.put(range.partition(), range.stopOffset()));
        super.handleSplitsChanges(change);
    }

    @Override
    public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() throws IOException {
        try {
            if (!started) {
                guard.beforeFirstFetch();
                started = true;
            }
            try {
                return super.fetch();
            } catch (OffsetOutOfRangeException e) {
                return moveOn(guard.onOutOfRange(e, stopOffsets));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException(e);
        }
    }

    private RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> moveOn(List<FetchGuard.Resume> resumes) {
        RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> notices = new RecordsBySplits.Builder<>();
        for (FetchGuard.Resume resume : resumes) {
            if (resume.notice() != null) {
                notices.add(KafkaPartitionSplit.toSplitId(resume.partition()), resume.notice());
            }
            // Adding a split again is the only way to make the connector's consumer seek.
            super.handleSplitsChanges(
                    new SplitsAddition<>(List.of(new KafkaPartitionSplit(resume.partition(), resume.offset()))));
        }
        return notices.build();
    }

    /** One at a time, because the consumer lets a partition go at its stop offset, before the reader hears of that. */
    @Override
    public void pauseOrResumeSplits(Collection<KafkaPartitionSplit> toPause, Collection<KafkaPartitionSplit> toResume) {
        toPause.forEach(split -> unlessEnded(List.of(split), List.of()));
        toResume.forEach(split -> unlessEnded(List.of(), List.of(split)));
    }

    private void unlessEnded(List<KafkaPartitionSplit> toPause, List<KafkaPartitionSplit> toResume) {
        try {
            super.pauseOrResumeSplits(toPause, toResume);
        } catch (IllegalStateException e) {
            // it has ended
        }
    }
}
