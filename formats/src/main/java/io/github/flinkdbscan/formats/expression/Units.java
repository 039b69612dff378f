package io.github.flinkdbscan.formats.expression;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.Zones;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions for the units in which receivers and databases write positions and times. */
final class Units {
    private static final Pattern DURATION_PART = Pattern.compile("\\G(\\d{1,12}(?:\\.\\d{1,9})?)(ms|h|m|s)");
    private static final Map<String, Long> MILLIS = Map.of("h", 3_600_000L, "m", 60_000L, "s", 1000L, "ms", 1L);

    private Units() {}

    /** Degrees and minutes run together, as NMEA has them: 4712.6 is 47 degrees and 12.6 minutes. */
    static double ddmm(Values values, Object[] of) throws BadRecord {
        String text = Values.text(of[0]).strip();
        boolean lettered = text.matches("[\\d.,]+ ?[NSEW]");
        double number = values.number(lettered ? new Cell(text.substring(0, text.length() - 1)) : of[0])
                .doubleValue();
        // In decimal, so that the minutes are just the digits that were written.
        BigDecimal[] parts = BigDecimal.valueOf(Math.abs(number)).divideAndRemainder(BigDecimal.valueOf(100));
        double degrees = Math.copySign(parts[0].doubleValue() + sixtieths(parts[1].doubleValue()), number);
        return inHemisphere(
                degrees, of.length > 1 ? Values.text(of[1]) : lettered ? text.substring(text.length() - 1) : null);
    }

    /** A minus on any part counts for the whole, as it can stand on none but the minutes of 0 degrees. */
    static double dms(Values values, Object[] of) throws BadRecord {
        boolean lettered =
                of.length == 4 || (of.length == 3 && Values.text(of[2]).matches("\\p{Alpha}+"));
        double size = 0;
        boolean negative = false;
        for (int part = of.length - (lettered ? 2 : 1); part >= 0; part--) {
            double number = values.number(of[part]).doubleValue();
            negative |= number < 0 || Values.text(of[part]).startsWith("-");
            size = Math.abs(number) + sixtieths(size);
        }
        return inHemisphere(negative ? -size : size, lettered ? Values.text(of[of.length - 1]) : null);
    }

    private static double sixtieths(double part) throws BadRecord {
        if (part > 60) {
            throw BadRecord.outOfRange(part + " is more than 60, so it is no number of minutes or seconds");
        }
        return part / 60;
    }

    private static double inHemisphere(double degrees, @Nullable String hemisphere) throws BadRecord {
        return (hemisphere != null && Degrees.LONGITUDE.isHemisphere(hemisphere) ? Degrees.LONGITUDE : Degrees.LATITUDE)
                .in(degrees, hemisphere);
    }

    /** The hours, minutes and seconds are added to midnight, so any of them may be large or have a fraction. */
    static Instant datetime(Values values, Object[] of) throws BadRecord {
        if (of.length == 2) {
            return values.time(of[0], zone(values, of[1]));
        }
        int clock = of.length < 6 ? 1 : 3;
        LocalDate date = clock == 1
                ? LocalDate.ofInstant(values.time(of[0]), values.zone())
                : LocalDate.of(part(values, of[0]), part(values, of[1]), part(values, of[2]));
        double seconds = 0;
        for (int part = clock; part < clock + 3; part++) {
            seconds = 60 * seconds + values.number(of[part]).doubleValue();
        }
        return date.atStartOfDay()
                .plus(Math.round(seconds * 1e6), ChronoUnit.MICROS)
                .atZone(of.length % 2 == 1 ? zone(values, of[of.length - 1]) : values.zone())
                .toInstant();
    }

    private static int part(Values values, Object value) throws BadRecord {
        return Math.toIntExact(values.whole(value, RoundingMode.DOWN));
    }

    private static ZoneId zone(Values values, Object value) throws BadRecord {
        String text = Values.text(value).strip();
        ZoneId zone = Zones.namedOrCounted(text, values.zone());
        if (zone == null) {
            throw text.isEmpty()
                    ? BadRecord.missing("the zone has no value")
                    : BadRecord.malformed(BadRecord.quote(text) + " is no time zone");
        }
        return zone;
    }

    static Duration duration(String text) throws BadRecord {
        String size = text.replaceFirst("^-", "");
        Duration sum = Duration.ZERO;
        int end = 0;
        for (Matcher part = DURATION_PART.matcher(size); part.find(); end = part.end()) {
            sum = sum.plusMillis(
                    Math.round(Double.parseDouble(part.group(1)) * MILLIS.getOrDefault(part.group(2), 0L)));
        }
        if (end == 0 || end < size.length()) {
            throw BadRecord.malformed(BadRecord.quote(text) + " is no duration such as '90s' or '1h30m'");
        }
        return size.equals(text) ? sum : sum.negated();
    }
}
