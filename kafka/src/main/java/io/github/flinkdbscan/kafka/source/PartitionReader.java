package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.kafka.time.PartitionTime;
import java.time.Instant;
import java.util.function.Consumer;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one partition's records into readings and rejects, by the verdicts of its {@link PartitionTime}. */
final class PartitionReader {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionReader.class);

    private final PartitionTime time;
    private final SourceOutput<ReadResult> output;
    private final ReadingSource source;
    private final AgreedFields fields;
    private final SourceCounts counts;
    private final SchemaRetry retry = new SchemaRetry();
    private final Consumer<ReadResult> emitter = this::emit;

    PartitionReader(
            PartitionTime time,
            SourceOutput<ReadResult> output,
            ReadingSource source,
            AgreedFields fields,
            SourceCounts counts) {
        this.time = time;
        this.output = output;
        this.source = source;
        this.fields = fields;
        this.counts = counts;
    }

    /** Returns false, having emitted nothing, if the record must wait for its schema or for the choice of fields. */
    boolean read(ConsumerRecord<byte[], byte[]> record) {
        if (record instanceof DeletedOffsets gap) {
            LOG.warn("Input is lost: {}", gap.describe());
            counts.lostOffsets().inc(gap.offset() + 1 - gap.first);
            output.collect(ReadFailure.of(
                    Reject.Reason.LOST,
                    gap.describe(),
                    Origin.ofOffsets(gap.partition(), gap.first, gap.offset()),
                    null));
        } else if (retry.isTooSoon() || !decode(record)) {
            return false;
        }
        time.readThrough(record.offset());
        return true;
    }

    private boolean decode(ConsumerRecord<byte[], byte[]> record) {
        time.beginMessage(record.timestamp(), System.currentTimeMillis());
        try {
            boolean taken = fields.decode(TopicSample.messageOf(record), emitter);
            retry.onSuccess();
            return taken;
        } catch (Registry.Unavailable e) {
            retry.onFailure(e);
            return false;
        }
    }

    private void emit(ReadResult result) {
        if (!(result instanceof Reading reading)) {
            output.collect(result);
            return;
        }
        long millis = reading.millis();
        switch (time.judge(millis)) {
            case ACCEPTED -> {
                counts.listener().onDelayNeeded(time.delayNeededBy(millis));
                output.collect(reading, millis);
            }
            case LATE -> {
                counts.listener().onDelayNeeded(time.delayNeededBy(millis));
                reject(
                        reading,
                        Reject.Reason.LATE,
                        "its window ended at "
                                + Instant.ofEpochMilli(source.rules().windowEnd(millis))
                                + ", and its partition had reached " + Instant.ofEpochMilli(time.reached())
                                + "; see --max-delay");
            }
            case FUTURE ->
                reject(
                        reading,
                        Reject.Reason.FUTURE,
                        "its time " + reading.time() + " is more than --max-ahead after it was sent");
            case OUTSIDE_RANGE -> {
                counts.outsideRange().inc();
                counts.listener().onOutsideRange();
            }
        }
    }

    private void reject(Reading reading, Reject.Reason reason, String detail) {
        output.collect(ReadFailure.of(
                reason,
                detail,
                reading.origin(),
                JsonRecords.asItCame(reading, source.plan().fields().gps())));
    }
}
