package io.github.flinkdbscan.formats.value;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times in a {@link TimeStyle}, whatever the machine's locale and zone. Not thread-safe. */
public final class TimeParser {
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");
    private static final Pattern COMPACT = Pattern.compile("(19|20)\\d{12}");
    private static final Pattern DATE_OR_EPOCH =
            Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(\\d{2}|\\d{4}|\\d{9}|\\d{6}\\.\\d+)?");

    /** A spreadsheet's day 0. That it counts a 29 February 1900 is of no account after that year. */
    private static final LocalDateTime EXCEL_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** As .NET's older serialisers write it. The number is in UTC, whatever offset follows. */
    private static final Pattern DOTNET_DATE = Pattern.compile("\\\\?/?Date\\((-?\\d{1,15})([-+]\\d{4})?\\)\\\\?/?");

    private final TimeStyle style;
    private final @Nullable Ticks ticks;
    private final @Nullable EpochUnit unit;
    private final WrittenTime.@Nullable Order order;
    private final @Nullable DateTimeFormatter pattern;
    private @Nullable String latestText;
    private Instant latest = Instant.EPOCH;
    private @Nullable Zoning zoning;

    /** Throws {@link IllegalArgumentException} for a bad pattern. */
    public TimeParser(TimeStyle style) {
        this.style = style;
        String format = style.format();
        ticks = Ticks.named(format);
        unit = Arrays.stream(EpochUnit.values())
                .filter(each -> each.word().equals(format))
                .findFirst()
                .orElse(null);
        order = "day-first".equals(format)
                ? WrittenTime.Order.DAY_FIRST
                : "month-first".equals(format) ? WrittenTime.Order.MONTH_FIRST : style.order();
        // Strict, or 30 February would quietly become the 28th; that in turn needs an era for "yyyy".
        pattern = !style.isPattern()
                ? null
                : new DateTimeFormatterBuilder()
                        .parseCaseInsensitive()
                        .appendPattern(format)
                        .parseDefaulting(ChronoField.ERA, 1)
                        .toFormatter(Locale.ENGLISH)
                        .withResolverStyle(ResolverStyle.STRICT);
    }

    /** The number in a time that is to be read as an epoch time; 20240131120000 is not one. */
    public static @Nullable BigDecimal epochNumber(String text) {
        return text.length() == 14 && COMPACT.matcher(text).matches() ? null : EpochUnit.numberIn(text);
    }

    public Instant parse(String written) throws BadRecord {
        // In a busy feed most records repeat the time of the one before.
        if (!written.equals(latestText)) {
            latestText = null;
            zoning = null;
            latest = read(written.strip());
            latestText = written;
        }
        return latest;
    }

    /** Tells of the time that was parsed last. It is null for a count from an epoch, which needs no zone. */
    public @Nullable Zoning zoning() {
        return zoning;
    }

    /** The written zone is null if the time has none. */
    private Instant instantOf(LocalDateTime local, @Nullable ZoneId written, List<Zones.Meaning> meanings) {
        ZoneId zone = written == null ? style.zone() : written;
        zoning = new Zoning(
                written != null,
                zone instanceof ZoneOffset ? null : zone.getRules().getTransition(local),
                meanings);
        return zone instanceof ZoneOffset offset
                ? local.toInstant(offset)
                : local.atZone(zone).toInstant();
    }

    /** For a format that has numbers of its own. */
    public Instant parse(long number) throws BadRecord {
        latestText = null;
        zoning = null;
        EpochUnit suggested = unit != null ? unit : EpochUnit.suggestedBy(number);
        boolean plain = number >= 0
                && (style.format() == null ? style.usualUnit() == null || style.usualUnit() == suggested : unit != null)
                && (unit != null || number < 19e12 || number >= 21e12);
        Instant time = plain ? suggested.toInstant(number) : null;
        return time != null && time.isBefore(LATEST) ? time : parse(Long.toString(number));
    }

    /** For a format that has times of its own. */
    public Instant check(Instant time) throws BadRecord {
        if (time.isBefore(EARLIEST) || !time.isBefore(LATEST)) {
            throw BadRecord.outOfRange("the time " + time + " is outside the years 1 to 9998");
        }
        return time;
    }

    private Instant excel(String text) throws BadRecord {
        BigDecimal days = EpochUnit.numberIn(text);
        if (days == null || Math.abs(days.doubleValue()) > 3e6) {
            throw BadRecord.malformed("the time " + BadRecord.quote(text) + " is no day number, as "
                    + ReadOption.TIME_FORMAT + " excel needs");
        }
        // Eight decimals, as spreadsheets write, can be half a millisecond out.
        // That would put a time into the window before, so it is rounded.
        return instantOf(
                EXCEL_EPOCH.plus(Duration.ofMillis(Math.round(days.doubleValue() * 86_400_000))), null, List.of());
    }

    private Instant read(String text) throws BadRecord {
        if (ticks != null) {
            BigDecimal number = EpochUnit.numberIn(text);
            if (number == null || number.abs().doubleValue() > 9e18) {
                throw BadRecord.malformed("the time " + BadRecord.quote(text) + " is no number of ticks");
            }
            return check(ticks.toInstant(number.longValue(), style.zone()));
        }
        if ("excel".equals(style.format())) {
            return check(excel(text));
        }
        Instant time;
        try {
            time = pattern != null ? byPattern(pattern, text) : unit == null ? plainIso(text) : null;
            time = time == null ? byShape(text) : time;
        } catch (DateTimeException e) {
            throw BadRecord.malformed("the time " + BadRecord.quote(text)
                    + (pattern == null
                            ? " is on no calendar"
                            : " does not fit " + ReadOption.TIME_FORMAT + " " + style.format()));
        }
        if (time.isBefore(EARLIEST) || !time.isBefore(LATEST)) {
            throw BadRecord.outOfRange("the time " + BadRecord.quote(text) + " is outside the years 1 to 9998");
        }
        return time;
    }

    private Instant byShape(String text) throws BadRecord {
        BigDecimal number = unit == null ? epochNumber(text) : EpochUnit.numberIn(text);
        if (number != null) {
            return unit == null ? guessEpoch(text, number) : unit.toInstant(number);
        }
        Matcher dotnet = DOTNET_DATE.matcher(text);
        if (dotnet.matches()) {
            return Instant.ofEpochMilli(Long.parseLong(dotnet.group(1)));
        }
        WrittenTime time = unit == null ? WrittenTime.parse(text) : null;
        if (time == null) {
            throw BadRecord.malformed("the time " + BadRecord.quote(text)
                    + " is in no known form; give its pattern with " + ReadOption.TIME_FORMAT);
        }
        if (order == null && time.dependsOnOrder()) {
            throw BadRecord.malformed(
                    "the time " + BadRecord.quote(text) + " could have the day or the month first; give "
                            + ReadOption.TIME_FORMAT + " day-first or month-first");
        }
        return instantOf(
                time.local(Objects.requireNonNullElse(order, WrittenTime.Order.DAY_FIRST)),
                time.zone(style.zone()),
                time.meanings(style.zone()));
    }

    private Instant guessEpoch(String text, BigDecimal number) throws BadRecord {
        EpochUnit suggested = EpochUnit.suggestedBy(number);
        if (style.usualUnit() != null && suggested != style.usualUnit()) {
            throw BadRecord.malformed("the time " + text + " looks like " + suggested.word() + " among "
                    + style.usualUnit().word() + "; " + ReadOption.TIME_FORMAT + " settles the unit");
        }
        return suggested.toInstant(number);
    }

    static boolean isDotnetDate(String text) {
        return DOTNET_DATE.matcher(text).matches();
    }

    /** Whether a number would do as an epoch time and as a date, like 20240131. */
    public static boolean isDateOrEpoch(String text) {
        return DATE_OR_EPOCH.matcher(text).matches();
    }

    private Instant byPattern(DateTimeFormatter formatter, String text) {
        TemporalAccessor parsed = formatter.parse(text);
        ZoneId named = parsed.isSupported(ChronoField.OFFSET_SECONDS) ? null : parsed.query(TemporalQueries.zoneId());

        // Half a clock time, such as "hh" with no "a", must fail and not fall back to midnight.
        boolean hasClock =
                Arrays.stream(ChronoField.values()).anyMatch(field -> field.isTimeBased() && parsed.isSupported(field));
        LocalDateTime local = LocalDate.from(parsed).atTime(hasClock ? LocalTime.from(parsed) : LocalTime.MIDNIGHT);
        return named != null
                ? inNamedZone(local, named, text)
                : instantOf(local, parsed.query(TemporalQueries.offset()), List.of());
    }

    /** Java takes "EST" or "Eastern Standard Time" for New York, and then for its summer time on a summer date. */
    private Instant inNamedZone(LocalDateTime local, ZoneId named, String text) {
        List<Zones.Meaning> meanings = named instanceof ZoneOffset || text.matches(".*(UTC|GMT)[-+].*")
                ? List.of()
                : Zones.meaningsIn(text, style.zone());
        ZoneId meant = !meanings.isEmpty()
                ? meanings.get(0).offset()
                : text.contains("Standard Time")
                        ? named.getRules().getStandardOffset(local.atZone(named).toInstant())
                        : named;
        return instantOf(local, meant, meanings);
    }

    /** The commonest form, 2024-01-31T12:00:00.5Z, by hand because it is on every record's path. Null for any other. */
    private @Nullable Instant plainIso(String text) {
        boolean utc = text.endsWith("Z");
        int end = text.length() - (utc ? 1 : 0);
        if (end < 19
                || end > 29
                || text.charAt(4) != '-'
                || text.charAt(7) != '-'
                || (text.charAt(10) != 'T' && text.charAt(10) != ' ')
                || text.charAt(13) != ':'
                || text.charAt(16) != ':'
                || (end > 19 && (end == 20 || text.charAt(19) != '.'))) {
            return null;
        }
        int year = digits(text, 0, 4);
        int month = digits(text, 5, 7);
        int day = digits(text, 8, 10);
        int hour = digits(text, 11, 13);
        int minute = digits(text, 14, 16);
        int second = digits(text, 17, 19);
        int nanos = digits(text, 20, end);
        if ((year | month | day | hour | minute | second | nanos) < 0 || hour > 23 || second > 59) {
            return null;
        }
        for (int place = Math.max(end, 20); place < 29; place++) {
            nanos *= 10;
        }
        LocalDateTime local = LocalDateTime.of(year, month, day, hour, minute, second, nanos);
        return instantOf(local, utc ? ZoneOffset.UTC : null, List.of());
    }

    private static int digits(String text, int from, int to) {
        int value = 0;
        for (int i = from; i < to; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value * 10 + digit;
        }
        return value;
    }
}
