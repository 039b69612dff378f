package io.github.flinkdbscan.formats.value;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** How good a time a value is. */
public enum Moment {
    /** A date with its time of day, or an epoch time after 1973. */
    FULL,
    DATE,
    CLOCK,
    /** A number that would be in 1970 or soon after. */
    EARLY,
    /** Perhaps a time that needs a pattern. */
    UNKNOWN;

    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)? ?([ap]m)?Z?");
    private static final Pattern HAS_CLOCK = Pattern.compile("\\d:\\d\\d|\\d{8}[T _]?\\d{6}");

    public static Moment of(String written) {
        String text = written.strip();
        BigDecimal number = TimeParser.epochNumber(text);
        if (number != null) {
            return Math.abs(number.doubleValue()) >= 1e8
                    ? FULL
                    : text.length() == 8 && TimeParser.isDateOrEpoch(text) ? DATE : EARLY;
        }
        if (TimeParser.isDotnetDate(text)) {
            return FULL;
        }
        if (TIME_OF_DAY.matcher(text).matches()) {
            return CLOCK;
        }
        if (WrittenTime.parse(text) == null) {
            return UNKNOWN;
        }
        return text.startsWith("1970-01-") ? EARLY : HAS_CLOCK.matcher(text).find() ? FULL : DATE;
    }
}
