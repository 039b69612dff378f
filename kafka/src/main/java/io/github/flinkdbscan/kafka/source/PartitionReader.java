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
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private final ReaderParts reader;
    private final boolean gps;
    private final SourceCounts counts;
    private final SchemaRetry retry = new SchemaRetry();
    private final List<ReadResult> results = new ArrayList<>();
    private final Consumer<ReadResult> collector = results::add;
    private @Nullable SourceOutput<ReadResult> output;

    /** Flink gives the output only with the first poll, which comes after the splits of a checkpoint. */
    PartitionReader(TimedSplit split, ReaderParts reader, Supplier<SourceOutput<ReadResult>> outputs) {
        this.outputs = outputs;
        this.reader = reader;
        gps = reader.source().plan().fields().gps();
        counts = reader.counts();
        PartitionRange range = split.range();
        partition = range.partition();
        time = reader.time()
                .add(
                        partition.partition(),
                        range.offset(),
                        range.stopOffset(),
                        split.progress(),
                        TopicProbe.now(),
                        this);
    }

    /** Returns false, having emitted nothing, if the record must wait for its schema, or for the choice of fields or of the delay. */
    boolean read(ConsumerRecord<byte[], byte[]> record) {
        if (record instanceof DeletedOffsets gap) {
            reportLoss(gap);
            return true;
        }
        if (retry.isTooSoon() || !decode(record)) {
            return false;
        }
        if (!reader.agreedTime().isReady() && results.stream().anyMatch(Reading.class::isInstance)) {
            results.clear();
            reader.agreedTime().settle();
            return false;
        }
        time.onMessage(record.offset(), record.timestamp(), System.currentTimeMillis(), results);
        results.clear();
        return true;
    }

    private void reportLoss(DeletedOffsets gap) {
        time.flush();
        LOG.warn("Input is lost: {}", gap.describe());
        counts.lostOffsets().inc(gap.offset() + 1 - gap.first);
        long reached = time.progress().time();
        long from =
                reached == TimeRules.NEVER ? reached : reached - reader.rules().delay();
        InputGaps.lost(
                reader.runtime(),
                Map.of(from, Math.max(reached, reader.latestTimeBefore(partition, gap.offset() + 1))));
        output().collect(ReadFailure.of(
                Reject.Reason.LOST, gap.describe(), Origin.ofOffsets(gap.partition(), gap.first, gap.offset()), null));
        time.skipThrough(gap.offset());
    }

    private boolean decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            boolean taken = reader.fields().decode(TopicSample.messageOf(record), collector);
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
        ReadResult judged = Verdicts.resultOf(reading, verdict, reader.rules(), time.reached(), gps);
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
        long delay = time.delayNeededBy(millis);
        long idleTimeout = time.idleTimeoutNeededBy(millis);
        counts.listener().onJudged(delay, idleTimeout);
        Optional<String> stop = reader.lateness().add(time.reached(), delay, idleTimeout);
        if (stop.isPresent()) {
            throw InputTopic.refusal(stop.get());
        }
    }

    SourceOutput<ReadResult> output() {
        if (output == null) {
            output = outputs.get();
        }
        return output;
    }
}
