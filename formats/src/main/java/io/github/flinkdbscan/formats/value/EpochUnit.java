package io.github.flinkdbscan.formats.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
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

    private static final long FAR = 1_000_000_000_000_000L;

    private final int nanosExponent;

    EpochUnit(int nanosExponent) {
        this.nanosExponent = nanosExponent;
    }

    public static @Nullable BigDecimal numberIn(String text) {
        return isDigits(text) || NUMBER.matcher(text).matches() ? new BigDecimal(text.replace(',', '.')) : null;
    }

    /** Nearly every epoch time, told without a regular expression. */
    private static boolean isDigits(String text) {
        boolean digits = !text.isEmpty() && text.length() <= 30;
        for (int i = 0; digits && i < text.length(); i++) {
            digits = text.charAt(i) >= '0' && text.charAt(i) <= '9';
        }
        return digits;
    }

    /** The one unit in which a number lies between 1973 and 5138; a smaller number is seconds. */
    public static EpochUnit suggestedBy(BigDecimal number) {
        int digits = number.precision() - number.scale();
        return digits <= 11 ? SECONDS : digits <= 14 ? MILLIS : digits <= 17 ? MICROS : NANOS;
    }

    static EpochUnit suggestedBy(long number) {
        return number < 100_000_000_000L
                ? SECONDS
                : number < 100_000_000_000_000L ? MILLIS : number < 100_000_000_000_000_000L ? MICROS : NANOS;
    }

    /** Clamped to what an Instant holds, so that the caller can refuse anything so far out. */
    public Instant toInstant(long number) {
        long nanosEach = this == SECONDS ? 1_000_000_000 : this == MILLIS ? 1_000_000 : this == MICROS ? 1000 : 1;
        long perSecond = 1_000_000_000 / nanosEach;
        return Instant.ofEpochSecond(
                Math.max(-FAR, Math.min(FAR, Math.floorDiv(number, perSecond))),
                Math.floorMod(number, perSecond) * nanosEach);
    }

    /** A time that has no zone, as text, so that the user's time zone applies to it. */
    public String toLocal(long number) {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(LocalDateTime.ofInstant(toInstant(number), ZoneOffset.UTC));
    }

    public String toTimeOfDay(long number) {
        return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofInstant(toInstant(number), ZoneOffset.UTC));
    }

    /** Whether a time is from 1970 to March 1973, where a number is more likely no epoch time at all. */
    public static boolean isEarly(long millis) {
        return millis >= 0 && millis < 100_000_000_000L;
    }

    /** As a user gives it for the time format. */
    public String word() {
        return "epoch-" + name().toLowerCase(Locale.ROOT);
    }

    /** By moving the point, because dividing a BigDecimal would take longer than all the rest of a record. */
    public Instant toInstant(BigDecimal number) {
        BigDecimal seconds = number.scaleByPowerOfTen(nanosExponent - 9);
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        // Clamped to what an Instant holds; the caller refuses anything so far out.
        return Instant.ofEpochSecond(
                (long) Math.max(-1e15, Math.min(1e15, whole.doubleValue())),
                seconds.subtract(whole).movePointRight(9).longValue());
    }
}
