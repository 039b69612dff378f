package io.github.flinkdbscan.formats.value;

import java.io.Serializable;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How an input writes its times, as far as the user said or a file showed.
 *
 * @param format a {@code java.time} pattern, an {@link EpochUnit#word}, "day-first", "month-first", "excel", a {@link Ticks#word}, or null
 * @param usualUnit the unit of most of a file's numeric times; a time that suggests another is not guessed at
 */
public record TimeStyle(
        @Nullable String format,
        ZoneId zone,
        WrittenTime.@Nullable Order order,
        @Nullable EpochUnit usualUnit) implements Serializable {
    /** Whether the format is a pattern, and none of the words. */
    public boolean isPattern() {
        return format != null
                && !format.matches("(day|month)-first|excel|epoch-(seconds|millis|micros|nanos)")
                && Ticks.named(format) == null;
    }

    public TimeStyle withZone(ZoneId other) {
        return new TimeStyle(format, other, order, usualUnit);
    }

    /** Any of the usual forms, in this zone unless it names its own. */
    public static TimeStyle in(ZoneId zone) {
        return new TimeStyle(null, zone, null, null);
    }
}
