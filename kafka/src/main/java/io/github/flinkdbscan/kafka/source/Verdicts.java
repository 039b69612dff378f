package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.kafka.time.PartitionTime;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.time.Instant;

/** What a partition's verdict makes of a reading. */
final class Verdicts {
    private Verdicts() {}

    /** The reading itself if it goes on. {@code reached} is the partition's time before its message. */
    static ReadResult resultOf(
            Reading reading, PartitionTime.Verdict verdict, TimeRules rules, long reached, boolean gps) {
        return switch (verdict) {
            case ACCEPTED, UNTIMED -> reading;
            case OUTSIDE_RANGE -> Skipped.OUTSIDE_RANGE;
            case LATE ->
                reject(
                        reading,
                        Reject.Reason.LATE,
                        "its window ended at " + Instant.ofEpochMilli(rules.windowEnd(reading.millis()))
                                + ", and its partition had reached " + Instant.ofEpochMilli(reached)
                                + "; see --max-delay",
                        gps);
            case FUTURE ->
                reject(
                        reading,
                        Reject.Reason.FUTURE,
                        "its time " + reading.time() + " is more than --max-ahead after it was sent",
                        gps);
            case STRAY ->
                reject(
                        reading,
                        Reject.Reason.FUTURE,
                        "its time " + reading.time()
                                + " is more than --max-ahead after that of the records round it in its partition",
                        gps);
        };
    }

    private static ReadResult reject(Reading reading, Reject.Reason reason, String detail, boolean gps) {
        return ReadFailure.of(reason, detail, reading.origin(), JsonRecords.asItCame(reading, gps));
    }
}
