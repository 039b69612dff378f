package io.github.flinkdbscan.kafka.time;

import io.github.flinkdbscan.operator.Windows;
import java.io.Serializable;

/**
 * How event time moves on a topic. All in milliseconds.
 *
 * @param delay how far a partition may go past a window's end before the window closes
 * @param idle how long a partition, or the topic, must have been silent to count as idle, or quiet
 * @param ahead how far a record's time may be ahead of when it was sent
 * @param from the start of the first window wanted
 * @param until the end of the last window wanted
 * @param emptyWindows how many windows after the last must close too, so that tracks end
 */
public record TimeRules(Windows windows, long delay, long idle, long ahead, long from, long until, long emptyWindows)
        implements Serializable {
    /** The time or watermark before any record. */
    public static final long NEVER = Long.MIN_VALUE;

    /** The end of the first window that holds a time. */
    public long windowEnd(long time) {
        return windows.end(windows.startOf(time));
    }

    /** How long after that the last one ends, with the empty ones. */
    long untilLastWindow() {
        return windows.size() + (emptyWindows - 1) * windows.slide();
    }

    /** Whether the range holds all of a window's records. */
    public boolean holdsWhole(long windowStart) {
        return windowStart >= from && windowStart + windows.size() <= until;
    }

    /** The watermark of a partition that has come this far. */
    long watermark(long progress) {
        return progress == NEVER ? NEVER : progress - delay - 1;
    }

    /** By the record's own Kafka timestamp where it has one, so that a replay judges it as the live run did. */
    static long sentAt(long kafkaTimestamp, long wallClock) {
        return kafkaTimestamp > 0 ? Math.min(kafkaTimestamp, wallClock) : wallClock;
    }
}
