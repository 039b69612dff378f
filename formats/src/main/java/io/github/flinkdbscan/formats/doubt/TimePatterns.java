package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules on written dates that need a pattern. */
final class TimePatterns {
    private static final List<String> PATTERNS = List.of(
            "ddMMyy Hmmss[.SSS][.SS][.S]",
            "yyMMdd Hmmss[.SSS][.SS][.S]",
            "yyyyMMdd Hmmss[.SSS][.SS][.S]",
            "yyyyMMdd Hmm",
            "yyyy-MM-dd Hmmss[.SSS][.SS][.S]",
            "yyyy-MM-dd Hmm",
            "yyyy:MM:dd HH:mm:ss[XXX]",
            "yyyy-MM-dd[_][-][ ]HH-mm-ss",
            "yyyy-MM-dd[-][ ]HH.mm.ss[.SSSSSS]",
            "dd/MMM/yyyy:HH:mm:ss Z");

    private static final Pattern SHORT_DATE = Pattern.compile("\\d\\d[/.]\\d\\d[/.]\\d\\d\\b.*");
    private static final int JUDGED = 200;

    private TimePatterns() {}

    static Stream<Doubt> unknownForm(Evidence evidence) {
        List<String> times = judged(evidence);
        if (times.isEmpty()
                || 2 * evidence.read().size() > evidence.entries().size()
                || times.stream().anyMatch(time -> evidence.read().isEmpty() && isReadable(evidence, time))) {
            return Stream.empty();
        }
        List<Advice> advice = NumericTimes.likeliest(PATTERNS.stream()
                        .flatMap(pattern -> NumericTimes.byFormat(times, pattern, "", false).stream())
                        .toList())
                .toList();
        return advice.isEmpty()
                ? Stream.empty()
                : Stream.of(Doubt.of(
                        Rule.UNKNOWN_TIME_FORM, "the time " + quote(times.get(0)) + " is in no known form", advice));
    }

    private static boolean isReadable(Evidence evidence, String time) {
        try {
            new TimeParser(evidence.plan.times()).parse(time);
            return true;
        } catch (BadRecord e) {
            return false;
        }
    }

    /** Modems and Japanese loggers put the year first. */
    static Stream<Doubt> twoDigitYear(Evidence evidence) {
        List<String> times = judged(evidence);
        if (times.isEmpty() || evidence.read().isEmpty() || !times.stream().allMatch(SHORT_DATE.asMatchPredicate())) {
            return Stream.empty();
        }
        TimeParser parser = new TimeParser(TimeStyle.in(evidence.plan.times().zone()));
        Instant latest = Instant.MIN;
        try {
            for (String time : times) {
                Instant yearFirst = parser.parse("20" + time);
                latest = yearFirst.isAfter(latest) ? yearFirst : latest;
            }
        } catch (BadRecord e) {
            return Stream.empty();
        }
        long latestMillis = latest.toEpochMilli();
        if (latest.isAfter(Instant.now())
                || evidence.read().stream().anyMatch(entry -> entry.reading().millis() >= latestMillis)) {
            return Stream.empty();
        }
        String date = evidence.timeNames().get(0);
        WrittenTime.Order order = evidence.plan.times().order();
        return Stream.of(Doubt.of(
                Rule.TWO_DIGIT_YEAR,
                quote(times.get(0)) + " is read with the year last, but may have it first",
                Advice.of("for the year first", ReadOption.FIELD, Cel.definition(date, "\"20\" + " + Cel.field(date))),
                Advice.of(
                        "for the year last",
                        ReadOption.TIME_FORMAT,
                        order == WrittenTime.Order.MONTH_FIRST ? "month-first" : "day-first")));
    }

    private static List<String> judged(Evidence evidence) {
        return evidence.plan.times().format() != null
                ? List.of()
                : evidence.times().stream().distinct().limit(JUDGED).toList();
    }
}
