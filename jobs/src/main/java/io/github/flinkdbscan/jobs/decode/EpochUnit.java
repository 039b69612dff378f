package io.github.flinkdbscan.jobs.decode;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The unit of a time that is written as a number. */
public enum EpochUnit {
    SECONDS(9),
    MILLIS(6),
    MICROS(3),
    NANOS(0);

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,30}([.,]\\d{0,30})?([eE][-+]?\\d{1,2})?");
    private static final BigDecimal NANOS_PER_SECOND = BigDecimal.valueOf(1_000_000_000);

    private final int nanosExponent;

    EpochUnit(int nanosExponent) {
        this.nanosExponent = nanosExponent;
    }

    public static @Nullable BigDecimal numberIn(String text) {
        return NUMBER.matcher(text).matches() ? new BigDecimal(text.replace(',', '.')) : null;
    }

    /** The one unit in which a number lies between 1973 and 5138; a smaller number is seconds. */
    public static EpochUnit suggestedBy(BigDecimal number) {
        int digits = number.precision() - number.scale();
        return digits <= 11 ? SECONDS : digits <= 14 ? MILLIS : digits <= 17 ? MICROS : NANOS;
    }

    /** As {@code --time-format} takes it. */
    public String word() {
        return "epoch-" + name().toLowerCase(Locale.ROOT);
    }

    Instant toInstant(BigDecimal number) {
        BigDecimal[] parts = number.movePointRight(nanosExponent)
                .setScale(0, RoundingMode.FLOOR)
                .divideAndRemainder(NANOS_PER_SECOND);
        // Clamped to what an Instant holds; the caller refuses anything so far out.
        return Instant.ofEpochSecond(
                (long) Math.max(-1e15, Math.min(1e15, parts[0].doubleValue())), parts[1].longValue());
    }
}
