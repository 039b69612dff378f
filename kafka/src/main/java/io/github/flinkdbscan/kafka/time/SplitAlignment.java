package io.github.flinkdbscan.kafka.time;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Tells when a partition is so far ahead of the slowest that it must wait, which bounds a backfill's state. Unlike Flink's
 * watermark alignment it goes by records as well as by time. By time alone, partitions wait for * each other more often; {@code docs/benchmarks.md} has the comparison.
 */
final class SplitAlignment {
    private static final int WINDOWS = 4;
    private static final int RECORDS = 10_000;
    private static final int RECORDS_PER_MARK = 500;

    private record Mark(long watermark, long records) {}

    private final long drift;
    private final Deque<Mark> marks = new ArrayDeque<>();
    private long marked;
    private long passed;

    SplitAlignment(TimeRules rules) {
        drift = WINDOWS * rules.windows().slide();
    }

    /** Takes the partition's watermark, how many records it has emitted in all, and the lowest watermark on the topic. */
    boolean isTooFar(long watermark, long records, long floor) {
        if (records - marked >= RECORDS_PER_MARK) {
            marked = records;
            marks.add(new Mark(watermark, records));
        }
        while (!marks.isEmpty() && marks.element().watermark() <= floor) {
            passed = marks.remove().records();
        }
        return records - passed > RECORDS && watermark > floor && watermark > floor + drift;
    }
}
