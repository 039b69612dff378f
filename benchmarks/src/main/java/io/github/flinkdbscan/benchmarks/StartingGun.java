package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Rows;
import java.time.Duration;

/** A format that notes when a job reads its first message, so that every job's clock covers all its work. */
record StartingGun(Format format) implements Format {
    private static volatile long firedAt;
    private static volatile Duration cpuAtFiring = Duration.ZERO;

    static void load() {
        firedAt = 0;
    }

    static long firedAt() {
        return firedAt;
    }

    /** Of the whole process. */
    static Duration cpuSince() {
        return SmallWindowsBenchmark.cpuTime().minus(cpuAtFiring);
    }

    @Override
    public String describe() {
        return format.describe();
    }

    @Override
    public void read(byte[] message, int start, Rows rows) throws BadRecord {
        if (firedAt == 0) {
            firedAt = System.currentTimeMillis();
            cpuAtFiring = SmallWindowsBenchmark.cpuTime();
        }
        format.read(message, start, rows);
    }
}
