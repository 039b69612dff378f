package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.EpochUnit;
import io.github.flinkdbscan.formats.value.Ticks;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The rules on times that are numbers, which are read as epoch times unless the user says otherwise. */
final class NumericTimes {
    private static final List<String> DIGIT_PATTERNS = List.of(
            "yyyyMMdd",
            "yyyyMMddHH",
            "yyyyMMddHHmm",
            "yyyyMMddHHmmssSSS",
            "yyyyMMddHHmmss.SSS",
            "yyMMddHHmm",
            "yyMMddHHmmss",
            "yyMMddHHmmss.SSS",
            "yyMMddHHmmssSSS",
            "ddMMyyHHmm",
            "ddMMyyHHmmss",
            "MMddyyHHmmss",
            "ddMMyyyyHHmm",
            "ddMMyyyyHHmmss",
            "MMddyyyyHHmmss",
            "yyyyDDDHHmmss");

    /** A count of units from some day other than the epoch. {@code zero} is that day in epoch seconds. */
    private record Epoch(String title, String unit, double seconds, long zero) {
        static Epoch of(String title, String unit, double seconds, String zero) {
            return new Epoch(
                    title, unit, seconds, Instant.parse(zero + ":00:00Z").getEpochSecond());
        }

        Instant timeOf(BigDecimal number) {
            return Instant.ofEpochSecond((long) Math.max(-1e15, Math.min(1e15, number.doubleValue() * seconds + zero)));
        }
    }

    private static final List<Epoch> EPOCHS = List.of(
            Epoch.of("Apple's seconds from 2001", "", 1, "2001-01-01T00"),
            Epoch.of("Apple's milliseconds from 2001", " / 1e3", 1e-3, "2001-01-01T00"),
            Epoch.of("seconds from 2000", "", 1, "2000-01-01T00"),
            Epoch.of("NTP's seconds from 1900", "", 1, "1900-01-01T00"),
            Epoch.of("LabVIEW's seconds from 1904", "", 1, "1904-01-01T00"),
            Epoch.of("Chrome's microseconds from 1601", " / 1e6", 1e-6, "1601-01-01T00"),
            Epoch.of("Julian days", " * 86400", 86_400, "-4713-11-24T12"),
            Epoch.of("MATLAB's day numbers", " * 86400", 86_400, "-0001-12-31T00"));

    /** A spreadsheet's day numbers from 1970 to 2099. */
    private static final double FIRST_EXCEL_DAY = 25_569;

    private static final double LAST_EXCEL_DAY = 73_050;

    /** Few positions were recorded before this, so a reading that is earlier is unlikely where another is not. */
    private static final Instant LIKELY_FROM = Instant.parse("2001-09-09T00:00:00Z");

    private static final Set<String> SECONDS = Set.of("s", "sec", "secs", "seconds");

    private static final int MOST_READINGS = 3;
    private static final int JUDGED = 200;

    /** What some advice makes of the first time. */
    record Alternative(Instant first, Advice advice) {}

    private NumericTimes() {}

    static Stream<Doubt> dateInDigits(Evidence evidence) {
        List<String> times = guessedAt(evidence);
        boolean certain = !times.isEmpty() && times.stream().allMatch(TimeParser::isDateOrEpoch);
        if (times.isEmpty() || (!certain && times.stream().allMatch(time -> isLikely(asEpoch(time))))) {
            return Stream.empty();
        }
        List<Alternative> dates = DIGIT_PATTERNS.stream()
                .flatMap(pattern -> byFormat(times, pattern, "", certain).stream())
                .toList();
        return dates.isEmpty() && !certain
                ? Stream.empty()
                : Stream.of(Doubt.of(
                        Rule.DATE_IN_DIGITS,
                        "the time " + times.get(0) + " could be a date or an epoch time",
                        adviceOf(dates, times)));
    }

    /** A spreadsheet shows a long number as 1.74229E+12, and saves what it shows. A float32 keeps an epoch time to two minutes. */
    static Stream<Doubt> rounded(Evidence evidence) {
        List<String> times = guessedAt(evidence);
        if (times.isEmpty() || !isLikely(asEpoch(times.get(0)))) {
            return Stream.empty();
        }
        boolean shortened = times.stream().allMatch(time -> time.matches("\\d([.,]\\d{1,6})?E\\+\\d\\d"));
        boolean coarse = Ids.areInTwoPlacesAtOnce(evidence)
                && (times.stream().allMatch(time -> asEpoch(time).toEpochMilli() % 1_000_000 == 0)
                        || times.stream().allMatch(NumericTimes::isFloat));
        return shortened || coarse
                ? Stream.of(Doubt.of(
                        Rule.ROUNDED_TIMES,
                        "times such as " + times.get(0)
                                + " have lost their last digits, as in a spreadsheet or a float32;"
                                + " export them again in full, or name another field with " + ReadOption.TIME,
                        List.of(asTheyAre(times))))
                : Stream.empty();
    }

    private static boolean isFloat(String time) {
        double number = Numbers.of(time);
        return (float) number == number || Float.toString((float) number).equals(time);
    }

    static Stream<Doubt> otherEpoch(Evidence evidence) {
        List<String> times = guessedAt(evidence);
        if (times.isEmpty()) {
            return Stream.empty();
        }
        if (times.stream().anyMatch(time -> isLikely(asEpoch(time)))) {
            return epochOfNames(evidence).flatMap(epoch -> byEpoch(evidence, times, epoch)).stream()
                    .filter(other -> other.first().isBefore(Instant.now()))
                    .flatMap(other -> fromAnotherDay(List.of(other), times));
        }
        if (Numbers.areWithin(times, FIRST_EXCEL_DAY, LAST_EXCEL_DAY)) {
            return Stream.of(Doubt.of(
                    Rule.OTHER_EPOCH,
                    "times such as " + times.get(0) + " could be a spreadsheet's day numbers",
                    adviceOf(byFormat(times, "excel", "", true).stream().toList(), times)));
        }
        List<Alternative> others = new ArrayList<>();
        byFormat(times, Ticks.DOTNET.word, ".NET's ticks, ", false).ifPresent(others::add);
        byFormat(times, Ticks.FILETIME.word, "Windows's ticks, ", false).ifPresent(others::add);

        EPOCHS.forEach(epoch -> byEpoch(evidence, times, epoch).ifPresent(others::add));
        return others.isEmpty() ? Stream.empty() : fromAnotherDay(others, times);
    }

    private static Stream<Doubt> fromAnotherDay(List<Alternative> others, List<String> times) {
        return Stream.of(Doubt.of(
                Rule.OTHER_EPOCH,
                "times such as " + times.get(0) + " may count from another day than the epoch",
                adviceOf(others, times)));
    }

    /** These two give likely epoch times as well, so only the names tell. GPS's clock has been 18 s ahead of UTC since 2017. */
    private static Optional<Epoch> epochOfNames(Evidence evidence) {
        if (Names.plain(evidence.timeNames().get(0)).contains("gps")) {
            return Optional.of(new Epoch("GPS's seconds from 1980", "", 1, 315_964_800 - 18));
        }
        return Optional.of(Epoch.of("Garmin's seconds from 1990", "", 1, "1989-12-31T00"))
                .filter(fit -> evidence.names().stream().map(Names::leaf).anyMatch("positionlat"::equals));
    }

    static Stream<Doubt> in1970(Evidence evidence) {
        List<String> times = guessedAt(evidence);
        return 2
                                        * times.stream()
                                                .filter(time -> EpochUnit.isEarly(
                                                        asEpoch(time).toEpochMilli()))
                                                .count()
                                > times.size()
                        && !Names.words(evidence.timeNames().get(0)).stream().anyMatch(SECONDS::contains)
                ? Stream.of(Doubt.of(
                        Rule.TIMES_IN_1970,
                        "most times lie in 1970 or soon after, as small numbers are read as seconds from then; check "
                                + ReadOption.TIME,
                        Advice.of("if they are seconds,", ReadOption.TIME_FORMAT, EpochUnit.SECONDS.word()),
                        Advice.of("if they are milliseconds,", ReadOption.TIME_FORMAT, EpochUnit.MILLIS.word())))
                : Stream.empty();
    }

    /** Some of the different times, if nearly all are numbers and the user has not said what they count. 0 often stands for none. */
    private static List<String> guessedAt(Evidence evidence) {
        if (evidence.plan.times().format() != null || evidence.defines(evidence.timeNames())) {
            return List.of();
        }
        List<String> all = evidence.times().stream()
                .filter(time -> !time.equals("0"))
                .distinct()
                .limit(JUDGED)
                .toList();
        List<String> numbers = all.stream()
                .filter(time -> TimeParser.epochNumber(time) != null && Math.abs(Numbers.of(time)) < 9e18)
                .toList();
        return Evidence.nearlyAll(numbers.size(), all.size()) ? numbers : List.of();
    }

    private static BigDecimal numberIn(String time) {
        return Objects.requireNonNull(EpochUnit.numberIn(time));
    }

    private static Instant asEpoch(String time) {
        return EpochUnit.suggestedBy(numberIn(time)).toInstant(numberIn(time));
    }

    static boolean isLikely(Instant time) {
        return time.isAfter(LIKELY_FROM) && time.isBefore(Instant.now().plus(Duration.ofDays(366)));
    }

    static Optional<Alternative> byFormat(List<String> times, String format, String title, boolean anyYear) {
        TimeParser parser = new TimeParser(new TimeStyle(format, ZoneOffset.UTC, null, null));
        try {
            for (String time : times) {
                if (!isLikely(parser.parse(time)) && !anyYear) {
                    return Optional.empty();
                }
            }
            Instant first = parser.parse(times.get(0));
            return Optional.of(
                    new Alternative(first, Advice.of(purpose(title, first), ReadOption.TIME_FORMAT, format)));
        } catch (BadRecord e) {
            return Optional.empty();
        }
    }

    private static Optional<Alternative> byEpoch(Evidence evidence, List<String> times, Epoch epoch) {
        if (evidence.timeNames().size() != 1
                || !times.stream().allMatch(time -> isLikely(epoch.timeOf(numberIn(time))))) {
            return Optional.empty();
        }
        String field = evidence.timeNames().get(0);
        Instant first = epoch.timeOf(numberIn(times.get(0)));
        String seconds = Cel.field(field) + epoch.unit() + (epoch.zero() < 0 ? " - " : " + ") + Math.abs(epoch.zero());
        // In whole milliseconds, since a count of days is a little off, which could put a time into the window before.
        String formula = epoch.seconds() > 1 ? "round((" + seconds + ") * 1000)" : seconds;
        return Optional.of(new Alternative(
                first,
                Advice.of(purpose(epoch.title() + ", ", first), ReadOption.FIELD, Cel.definition(field, formula))));
    }

    private static List<Advice> adviceOf(List<Alternative> others, List<String> times) {
        return Stream.concat(likeliest(others), Stream.of(asTheyAre(times))).toList();
    }

    /** The latest that has passed comes first. */
    static Stream<Advice> likeliest(List<Alternative> others) {
        Instant now = Instant.now();
        return others.stream()
                .sorted(Comparator.<Alternative, Boolean>comparing(
                                other -> other.first().isAfter(now))
                        .thenComparing(Alternative::first, Comparator.reverseOrder()))
                .limit(MOST_READINGS)
                .map(Alternative::advice);
    }

    private static Advice asTheyAre(List<String> times) {
        return Advice.of(
                purpose("", asEpoch(times.get(0))),
                ReadOption.TIME_FORMAT,
                EpochUnit.suggestedBy(numberIn(times.get(0))).word());
    }

    private static String purpose(String title, Instant time) {
        return "for " + title + time.truncatedTo(ChronoUnit.SECONDS) + ",";
    }
}
