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

    /** The offset after the last record that could move time on. Rejects alone must not hold windows open. */
    private long usedTo = Long.MIN_VALUE;

    private long watermark = TimeRules.NEVER;
    private boolean used;
    private long usedAtNanos = System.nanoTime();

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
        boolean late = rules.windowEnd(time) - 1 <= rules.watermark(progress.time());
        if (!late) {
            used = true;
            usedTo = nextOffset;
        }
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

    /**
     * Emits the watermark. An idle partition follows the topic's head, but is never marked idle: Flink would go on without
     * it, and a burst to all partitions would then make late what reaches this one a moment after the others.
     */
    void tick(TopicWatch.Finding finding, long idleNewest) {
        boolean idle = isIdle(finding);
        // Even the lowest watermark makes the other partitions wait, where none at all would let them fill the state.
        long own = Math.max(TimeRules.NEVER + 1, rules.watermark(progress.time()));
        long next = idle
                ? Math.max(
                        own,
                        finding.watermark(
                                rules, Math.max(idleNewest, finding.head().newest())))
                : own;
        if (next > watermark) {
            watermark = next;
            output().emitWatermark(new Watermark(next));
        }
        pastRange = own >= rules.until() - 1
                || (idle && Math.max(watermark, rules.watermark(finding.quietAt())) >= rules.until() - 1);
    }

    /** A finding may be half a second old, and holds only while nothing usable has come since. */
    boolean isIdle(TopicWatch.Finding finding) {
        Long idleAt = finding.idle().get(partition);
        return idleAt != null && usedTo <= idleAt;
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
