package io.github.flinkdbscan.kafka.time;

import io.github.flinkdbscan.operator.Windows;
import java.io.Serializable;

/** How event time moves on a topic. All times are in milliseconds. */
public final class TimeRules implements Serializable {
    /** The time or watermark before any record. */
    public static final long NEVER = Long.MIN_VALUE;

    /** The default of {@link #ahead}. */
    public static final long USUAL_AHEAD = 3_600_000;

    private static final long serialVersionUID = 1L;

    /** A timestamp below this would be before 1973. */
    private static final long LEAST_MILLIS = 100_000_000_000L;

    /** As seconds, this is in 2001. */
    private static final long LEAST_SECONDS = 1_000_000_000L;

    private final Windows windows;
    private final long idle;
    private final long ahead;
    private final long from;
    private final long until;
    private final long emptyWindows;

    /** A reader's copy changes when that reader hears of the job's choice. The reader's probe reads it from another thread. */
    private volatile TimeChoice choice;

    /** Takes the values of the methods of the same names. */
    public TimeRules(Windows windows, long delay, long idle, long ahead, long from, long until, long emptyWindows) {
        this.windows = windows;
        this.idle = idle;
        this.ahead = ahead;
        this.from = from;
        this.until = until;
        this.emptyWindows = emptyWindows;
        choice = TimeChoice.given(delay);
    }

    /** A copy with another choice. */
    public TimeRules with(TimeChoice other) {
        TimeRules copy = new TimeRules(windows, 0, idle, ahead, from, until, emptyWindows);
        copy.adopt(other);
        return copy;
    }

    /** Changes these rules, for all who hold them. It must come before any record is judged. */
    public void adopt(TimeChoice agreed) {
        choice = agreed;
    }

    public TimeChoice choice() {
        return choice;
    }

    public Windows windows() {
        return windows;
    }

    /** How far a partition may go past a window's end before the window closes. */
    public long delay() {
        TimeChoice now = choice;
        return now.isSettled() ? now.delay() : TimeChoice.USUAL_DELAY;
    }

    /** How long a partition, or the topic, must have been silent to count as idle, or quiet. */
    public long idle() {
        return idle;
    }

    /** How far a record's time may be ahead of when it was sent. */
    public long ahead() {
        return ahead;
    }

    /** The start of the first window that is wanted, and that the job can see whole. */
    public long from() {
        return Math.max(from, choice.wholeFrom());
    }

    /** The end of the last window that is wanted. */
    public long until() {
        return until;
    }

    /** How many windows after the last must close too, so that tracks end. */
    public long emptyWindows() {
        return emptyWindows;
    }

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
        return windowStart >= from() && windowStart + windows.size() <= until;
    }

    /** The watermark of a partition that has come this far. */
    long watermark(long progress) {
        return progress == NEVER ? NEVER : progress - delay() - 1;
    }

    /**
     * When a record was sent: by its Kafka timestamp where it has one, so that a replay judges it as the live run did. Some producers
     * give that in seconds, though Kafka wants milliseconds. A number that is too small for either says nothing.
     */
    public static long sentAt(long kafkaTimestamp, long wallClock) {
        if (kafkaTimestamp < LEAST_SECONDS) {
            return wallClock;
        }
        return Math.min(wallClock, kafkaTimestamp < LEAST_MILLIS ? 1000 * kafkaTimestamp + 999 : kafkaTimestamp);
    }
}
