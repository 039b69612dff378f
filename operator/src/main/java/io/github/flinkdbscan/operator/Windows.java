package io.github.flinkdbscan.operator;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a job's windows lie, in epoch milliseconds. The methods know a window by the start of its last slide, which for
 * a tumbling window is simply its start.
 */
public final class Windows implements Serializable {
    /** One window that closes at the end of a bounded input. */
    public static final Windows ALL = new Windows(0, 0, 0);

    private static final long serialVersionUID = 1L;
    static final Duration LONGEST = Duration.ofDays(36_600);
    private static final int MOST_SLIDES = 1000;

    private final long size;
    private final long slide;
    private final long offset;

    private Windows(long size, long slide, long offset) {
        this.size = size;
        this.slide = slide;
        this.offset = offset;
    }

    /** Tumbling windows of this size, a whole number of milliseconds, aligned to the epoch. */
    public static Windows of(Duration size) {
        long millis = millisOf("window", size);
        return new Windows(millis, millis, 0);
    }

    private static long millisOf(String what, Duration length) {
        if (length.isNegative()
                || length.isZero()
                || length.compareTo(LONGEST) > 0
                || !Duration.ofMillis(length.toMillis()).equals(length)) {
            throw new IllegalArgumentException(
                    "the " + what + " is " + length + "; it must be whole milliseconds, from 1 ms to 100 years");
        }
        return length.toMillis();
    }

    /** These windows with a slide and an offset, where those are given. */
    public Windows moving(@Nullable Duration by, @Nullable Duration shift) {
        if (isAll() && (by != null || shift != null)) {
            throw new IllegalArgumentException(
                    "one window of all time can have no " + (by != null ? "slide" : "offset"));
        }
        long step = by == null ? slide : millisOf("slide", by);
        if (by != null && size % step != 0) {
            throw new IllegalArgumentException(
                    "the window of " + size + " ms is not a multiple of the slide of " + step + " ms");
        }
        if (by != null && size / step > MOST_SLIDES) {
            throw new IllegalArgumentException("the window is " + size / step + " slides long, and the limit is "
                    + MOST_SLIDES + "; take a longer slide");
        }
        long moved = shift == null || shift.isZero()
                ? 0
                : millisOf("window offset", shift.abs()) * (shift.isNegative() ? -1 : 1);
        return new Windows(size, step, moved == 0 ? 0 : Math.floorMod(moved, step));
    }

    /** The length of a window; 0 for {@link #ALL}. */
    public long size() {
        return size;
    }

    /** The time from one window's start to the next one's. */
    public long slide() {
        return slide;
    }

    /** How far the starts lie after the multiples of the slide. */
    public long offset() {
        return offset;
    }

    /** Whether this is the one window of all the input. */
    public boolean isAll() {
        return size == 0;
    }

    /** Whether windows overlap. */
    public boolean isSliding() {
        return slide < size;
    }

    /** The first window that holds a time. */
    public long startOf(long time) {
        return isAll() ? Long.MIN_VALUE : time - Math.floorMod(time - offset, slide);
    }

    /** Where a window begins, as users see it. */
    public long shownStart(long start) {
        return start - (size - slide);
    }

    /** The first millisecond after a window. */
    public long end(long start) {
        return isAll() || start > Long.MAX_VALUE - slide ? Long.MAX_VALUE : start + slide;
    }

    /** Whether a slide of this window is in the next one too. */
    public boolean isInNext(long slideStart, long start) {
        return slideStart > shownStart(start) && end(start) != Long.MAX_VALUE;
    }

    /** The watermark that closes a window, and the timestamp of what it emits. */
    public long lastMillisecond(long start) {
        return end(start) - 1;
    }
}
