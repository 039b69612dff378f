package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.jobs.record.Reject;
import java.time.Instant;
import java.util.Objects;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.metrics.Counter;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition's event time. It judges a record by the records before it in its own partition, and by no clock or
 * other partition, so the verdict is the same live, in a backfill and after a failure.
 */
final class PartitionClock implements SourceOutput<ConsumerRecord<byte[], byte[]>> {
    final TopicPartition partition;
    Progress progress;

    private final TimeRules rules;
    private final Decoder decoder;
    private final Counter skipped;
    private @Nullable SourceOutput<Decoded> output;
    private long nextOffset;
    private long watermark = TimeRules.NEVER;
    private boolean used;
    private long usedAtNanos = System.nanoTime();
    private boolean markedIdle;
    private boolean pastRange;

    PartitionClock(KafkaPartitionSplit split, TimeRules rules, Decoder decoder, Counter skipped) {
        this.rules = rules;
        this.decoder = decoder;
        this.skipped = skipped;
        partition = split.getTopicPartition();
        progress = TimedSplit.progressOf(split);
        nextOffset = split.getStartingOffset();
    }

    PartitionClock attach(ReaderOutput<Decoded> reader, String splitId) {
        if (output == null) {
            output = reader.createOutputForSplit(splitId);
        }
        return this;
    }

    @Override
    public void collect(ConsumerRecord<byte[], byte[]> record, long kafkaTimestamp) {
        nextOffset = record.offset() + 1;
        Origin origin = new Origin(record.partition(), record.offset(), 0);
        Decoded decoded = decoder.decode(record.value(), record.key(), record.timestamp(), origin);
        Reading reading = decoded.reading();
        if (reading == null) {
            output().collect(decoded);
            return;
        }
        long time = reading.millis();
        long sentAt = TimeRules.sentAt(record);
        if (time - sentAt > rules.ahead()) {
            String detail = "its time " + reading.time() + " is more than --max-ahead after it was sent";
            output().collect(Decoded.rejected(Reject.Reason.FUTURE, detail, origin, record.value()));
            return;
        }
        used = true;
        boolean late = rules.windowEnd(time) - 1 <= rules.watermark(progress.time());
        progress = progress.with(time, sentAt);
        if (time < rules.from() || time >= rules.until()) {
            skipped.inc();
        } else if (late) {
            String detail = "its window ended at " + Instant.ofEpochMilli(rules.windowEnd(time))
                    + ", and its partition had reached " + Instant.ofEpochMilli(progress.time()) + "; see --max-delay";
            output().collect(Decoded.rejected(Reject.Reason.LATE, detail, origin, record.value()));
        } else {
            output().collect(decoded, time);
        }
    }

    TopicWatch.Position position() {
        usedAtNanos = used ? System.nanoTime() : usedAtNanos;
        used = false;
        return new TopicWatch.Position(nextOffset, usedAtNanos);
    }

    /** Emits the watermark. An idle partition follows the topic's head and stays active, so it holds again when it wakes. */
    void tick(TopicWatch.Finding finding) {
        boolean idle = Objects.equals(finding.idle().get(partition), nextOffset);
        long own = rules.watermark(progress.time());
        boolean drained = false;
        if (idle) {
            long newest = Math.max(progress.newest(), finding.head().newest());
            own = Math.max(own, finding.watermark(rules, newest));
            drained = finding.isDrained(rules, newest);
        }
        if (markedIdle && !drained) {
            output().markActive();
        }
        if (own > watermark) {
            watermark = own;
            output().emitWatermark(new Watermark(own));
            markedIdle = false;
        }
        // Idle only now, in case another partition knows of a later window than this one does.
        if (drained && !markedIdle) {
            output().markIdle();
        }
        markedIdle = drained;
        pastRange = rules.watermark(progress.time()) >= rules.until() - 1
                || (idle && Math.max(watermark, rules.watermark(finding.quietAt())) >= rules.until() - 1);
    }

    /** Whether the partition can bring nothing more before {@code --until}. */
    boolean isPastRange() {
        return pastRange;
    }

    private SourceOutput<Decoded> output() {
        return Objects.requireNonNull(output);
    }

    @Override
    public void collect(ConsumerRecord<byte[], byte[]> record) {
        collect(record, record.timestamp());
    }

    @Override
    public void emitWatermark(Watermark ignored) {}

    @Override
    public void markIdle() {}

    @Override
    public void markActive() {}
}
