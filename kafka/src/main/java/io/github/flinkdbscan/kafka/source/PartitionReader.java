package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.kafka.compat.PartitionRange;
import io.github.flinkdbscan.kafka.time.PartitionTime;
import io.github.flinkdbscan.kafka.time.ReaderTime;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one partition's records into readings and rejects, by the verdicts of its {@link PartitionTime}. */
final class PartitionReader implements PartitionTime.Positions<ReadResult> {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionReader.class);

    final PartitionTime<ReadResult> time;

    private final TopicPartition partition;
    private final Supplier<SourceOutput<ReadResult>> outputs;
    private final ReadingSource source;
    private final boolean gps;
    private final AgreedFields fields;
    private final SourceCounts counts;
    private final SchemaRetry retry = new SchemaRetry();
    private final List<ReadResult> results = new ArrayList<>();
    private final Consumer<ReadResult> collector = results::add;
    private @Nullable SourceOutput<ReadResult> output;

    /** Flink gives the output only with the first poll, which comes after the splits of a checkpoint. */
    PartitionReader(
            TimedSplit split,
            ReaderTime reader,
            Supplier<SourceOutput<ReadResult>> outputs,
            ReadingSource source,
            AgreedFields fields,
            SourceCounts counts) {
        this.outputs = outputs;
        this.source = source;
        gps = source.plan().fields().gps();
        this.fields = fields;
        this.counts = counts;
        PartitionRange range = split.range();
        partition = range.partition();
        time = reader.add(
                partition.partition(), range.offset(), range.stopOffset(), split.progress(), TopicProbe.now(), this);
    }

    /** Returns false, having emitted nothing, if the record must wait for its schema or for the choice of fields. */
    boolean read(ConsumerRecord<byte[], byte[]> record) {
        if (record instanceof DeletedOffsets gap) {
            time.flush();
            LOG.warn("Input is lost: {}", gap.describe());
            counts.lostOffsets().inc(gap.offset() + 1 - gap.first);
            output().collect(ReadFailure.of(
                    Reject.Reason.LOST,
                    gap.describe(),
                    Origin.ofOffsets(gap.partition(), gap.first, gap.offset()),
                    null));
            time.skipThrough(gap.offset());
            return true;
        }
        if (retry.isTooSoon() || !decode(record)) {
            return false;
        }
        time.onMessage(record.offset(), record.timestamp(), System.currentTimeMillis(), results);
        results.clear();
        return true;
    }

    private boolean decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            boolean taken = fields.decode(TopicSample.messageOf(record), collector);
            retry.onSuccess();
            return taken;
        } catch (Registry.Unavailable e) {
            retry.onFailure(e);
            return false;
        }
    }

    @Override
    public long timeOf(ReadResult result) {
        return result instanceof Reading reading ? reading.millis() : TimeRules.NEVER;
    }

    @Override
    public void onVerdict(ReadResult result, PartitionTime.Verdict verdict) {
        if (!(result instanceof Reading reading)) {
            counts.filtered().inc(result == Skipped.FILTERED ? 1 : 0);
            output().collect(result);
            return;
        }
        ReadResult judged = Verdicts.resultOf(reading, verdict, source.rules(), time.reached(), gps);
        if (judged instanceof Reading || verdict == PartitionTime.Verdict.LATE) {
            noteNeeds(reading.millis());
        }
        if (judged instanceof Reading) {
            output().collect(judged, reading.millis());
        } else {
            counts.outsideRange().inc(judged == Skipped.OUTSIDE_RANGE ? 1 : 0);
            output().collect(judged);
        }
    }

    @Override
    public void onUnconfirmedLeap(long offset) {
        LOG.warn(
                "The time at offset {} of partition {} of '{}' leaps by more than --max-ahead; that record waits for a further one to confirm it",
                offset,
                partition.partition(),
                partition.topic());
    }

    private void noteNeeds(long millis) {
        counts.listener().onJudged(time.delayNeededBy(millis), time.idleTimeoutNeededBy(millis));
    }

    SourceOutput<ReadResult> output() {
        if (output == null) {
            output = outputs.get();
        }
        return output;
    }
}
