package io.github.flinkdbscan.jobs.cli;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads amounts with units from the command line. */
final class Units {
    private static final Pattern AMOUNT =
            Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?) ?([a-zA-Z]*)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Map<String, Long> METRES = Map.of("", 1L, "m", 1L, "km", 1_000L);
    private static final Map<String, Long> BYTES =
            Map.of("", 1L, "k", 1L << 10, "kb", 1L << 10, "m", 1L << 20, "mb", 1L << 20, "g", 1L << 30, "gb", 1L << 30);
    private static final Duration LONGEST = Duration.ofDays(36_600);

    private Units() {}

    static Duration duration(String option, String text) {
        BigDecimal millis = text.equals("0")
                ? BigDecimal.ZERO
                : amount(option, text, MILLIS, "a duration such as 30s, 5m, 6h or 1d");
        if (millis.signum() < 0
                || millis.compareTo(BigDecimal.valueOf(LONGEST.toMillis())) > 0
                || millis.stripTrailingZeros().scale() > 0) {
            throw new IllegalArgumentException(
                    option + " " + text + " is not a whole number of milliseconds from 0 to 100 years");
        }
        return Duration.ofMillis(millis.longValue());
    }

    static double distance(String option, String text, boolean gps) {
        return (gps
                        ? amount(option, text, METRES, "a distance such as 500, 500m or 2km")
                        : amount(option, text, Map.of("", 1L), "a plain number, as sensor points need"))
                .doubleValue();
    }

    static long bytes(String option, String text) {
        return (long) amount(option, text, BYTES, "a size such as 128m or 2g").doubleValue();
    }

    private static BigDecimal amount(String option, String text, Map<String, Long> units, String expected) {
        Matcher amount = AMOUNT.matcher(text.strip());
        Long unit = amount.matches() ? units.get(amount.group(2).toLowerCase(Locale.ROOT)) : null;
        if (unit == null) {
            throw new IllegalArgumentException(option + " '" + text + "' is not " + expected);
        }
        return new BigDecimal(amount.group(1)).multiply(BigDecimal.valueOf(unit));
    }
}
