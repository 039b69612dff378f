package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.fields.TimeParts;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules on times that lack their clock, or come from a wrong one. */
final class Clocks {
    /** GPS counts weeks in ten bits, so an old receiver's date falls back by this much. */
    private static final Duration ROLL_OVER = Duration.ofDays(7 * 1024);

    private static final Duration MONTH = Duration.ofDays(30);

    /** Stray times are this many times as far from the others as those are from each other. */
    private static final int FAR = 10;

    /** Any number may rise a few times in a row by chance. */
    private static final int LEAST_STEPS = 6;

    private static final Pattern TWELVE_HOURS = Pattern.compile(".* (0?\\d|1[0-2]):[\\d:.]+");
    private static final Pattern HALF_DAY = Pattern.compile("(?i)[ap](\\.? ?m\\.?)?");
    private static final Pattern CLOCK =
            Pattern.compile("\\d\\d?([:h]|\\.(?=\\d\\d\\.))[0-5]\\d([:.][0-5]\\d.*| ?[AaPp][Mm]|Z)?");

    private Clocks() {}

    /** A field such as "shift" may have AM and PM too, and a bare A or P counts only under a name that says what it is. */
    static Stream<Doubt> halfDayApart(Evidence evidence) {
        List<String> times = evidence.times();
        boolean twelveHours = Evidence.nearlyAll(
                times.stream().filter(TWELVE_HOURS.asMatchPredicate()).count(), times.size());
        return evidence.otherNames().stream()
                .filter(name -> twelveHours
                        && Evidence.nearlyAll(
                                evidence.texts(name).stream()
                                        .filter(text -> HALF_DAY.matcher(text).matches()
                                                && (text.length() > 1
                                                        || Names.leaf(name).contains("pm")))
                                        .count(),
                                evidence.texts(name).size())
                        && evidence.texts(name).stream().anyMatch(text -> text.matches("(?i)p.*")))
                .limit(1)
                .map(name -> Doubt.of(
                        Rule.HALF_DAY_APART,
                        quote(name) + " may say whether a time is AM or PM, and is not read",
                        withField(evidence, "to read it", name).stream().toList()));
    }

    static Stream<Doubt> dateWithoutClock(Evidence evidence) {
        List<String> times = evidence.times();
        if (times.isEmpty()
                || !evidence.plan.fields().time().isEmpty()
                || evidence.timeNames().size() != 1
                || !times.stream()
                        .allMatch(time ->
                                Moment.of(time) == Moment.DATE || time.matches(".*[T ]0?0:00(:00)?(\\.0+)?Z?"))) {
            return Stream.empty();
        }
        String date = evidence.timeNames().get(0);
        List<String> clocks = evidence.otherNames().stream()
                .filter(name -> clockIn(evidence, name).isPresent())
                .toList();
        if (clocks.isEmpty()) {
            return evidence.otherNames().stream()
                    .filter(name -> risesThroughTheDay(evidence, name))
                    .limit(1)
                    .map(name -> ofMissingClock(
                            date,
                            name,
                            Stream.of(
                                    withClock("if that counts seconds,", date, "0, 0, " + Cel.field(name)),
                                    withClock("if minutes,", date, "0, " + Cel.field(name) + ", 0"))));
        }
        Stream<Advice> adding = clocks.stream()
                .map(name -> withField(evidence, "to add " + quote(name), name)
                        .orElseGet(() -> withClock(
                                "to add " + quote(name),
                                date,
                                clockIn(evidence, name).orElseThrow())));
        return Stream.of(ofMissingClock(date, clocks.get(0), adding));
    }

    private static Doubt ofMissingClock(String date, String clock, Stream<Advice> adding) {
        return Doubt.of(
                Rule.DATE_WITHOUT_CLOCK,
                "every time in " + quote(date) + " is midnight, and " + quote(clock) + " may have the hour",
                Stream.concat(adding, Stream.of(Advice.of("for whole days", ReadOption.TIME, date)))
                        .toList());
    }

    /** Takes the hours, minutes and seconds as the arguments of a function. */
    private static Advice withClock(String purpose, String date, String clock) {
        return replacingTime(purpose, List.of(date), "datetime(" + Cel.field(date) + ", " + clock + ")");
    }

    /** Under any name, a number may be the clock if it rises from each report of an id to the next on that date, unless it only counts the rows. */
    private static boolean risesThroughTheDay(Evidence evidence, String name) {
        List<String> texts = evidence.texts(name);
        if (evidence.idNames().isEmpty() || !couldBeSecondsOfDay(texts) || areRowNumbers(texts)) {
            return false;
        }
        Map<String, Double> latest = new HashMap<>();
        int steps = 0;
        int rises = 0;
        for (Evidence.Entry entry : evidence.read()) {
            double number = Numbers.of(entry.text(name));
            Double before = latest.put(entry.reading().id() + " " + entry.time(), number);
            steps += before == null ? 0 : 1;
            rises += before != null && number > before ? 1 : 0;
        }
        return steps >= LEAST_STEPS && Evidence.nearlyAll(rises, steps);
    }

    private static boolean couldBeSecondsOfDay(List<String> texts) {
        return Numbers.areWithin(texts, 0, 86_401);
    }

    /** No two rows share a number, and few numbers are missing, as they are where some rows were filtered out. */
    private static boolean areRowNumbers(List<String> texts) {
        DoubleSummaryStatistics numbers =
                texts.stream().mapToDouble(Numbers::of).summaryStatistics();
        return Set.copyOf(texts).size() == texts.size() && numbers.getMax() - numbers.getMin() < 2 * texts.size();
    }

    /** Advice to name a further field as a part of the time, which is simpler than an expression. Empty unless that works. */
    static Optional<Advice> withField(Evidence evidence, String purpose, String field) {
        List<String> parts =
                Stream.concat(evidence.timeNames().stream(), Stream.of(field)).toList();
        boolean works = !evidence.plan.times().isPattern()
                && parts.stream().noneMatch(name -> name.contains(","))
                && Evidence.nearlyAll(
                        evidence.read().stream()
                                .filter(entry -> WrittenTime.parse(TimeParts.joined(
                                                parts.stream().map(entry::text).toList()))
                                        != null)
                                .count(),
                        evidence.read().size());
        return works ? Optional.of(Advice.of(purpose, ReadOption.TIME, String.join(",", parts))) : Optional.empty();
    }

    /** The hours, minutes and seconds of a field that looks like a time of day, as the arguments of a function. */
    private static Optional<String> clockIn(Evidence evidence, String name) {
        List<String> texts = evidence.texts(name);
        String field = Cel.field(name);
        String leaf = Names.leaf(name);
        if (Evidence.nearlyAll(texts.stream().filter(CLOCK.asMatchPredicate()).count(), texts.size())) {
            String between = texts.stream()
                    .map(CLOCK::matcher)
                    .filter(Matcher::matches)
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            String parts = "(" + field + " + \"" + between + "0\").split(\"" + between + "\")";
            return Optional.of(parts + "[0], " + parts + "[1], " + parts + "[2]");
        }
        if (leaf.matches("(sec|secs|seconds?)(ofday|.*midnight)|sod") && couldBeSecondsOfDay(texts)) {
            return Optional.of("0, 0, " + field);
        }
        // Several numbers of six digits are hardly all times of day by chance.
        boolean sixDigits = Set.copyOf(texts).size() > 2
                && texts.stream().allMatch(text -> text.matches("([01]\\d|2[0-3])[0-5]\\d[0-5]\\d"))
                && !leaf.endsWith("id");
        if (!sixDigits
                && !leaf.matches("h|hh(mm)?(ss)?|.*(hour|time|clock|utc|gmt).*|hr.*|hora|heure|stunde|uhrzeit|tod")) {
            return Optional.empty();
        }
        if (!sixDigits && Numbers.areWithin(texts, 0, 24.01)) {
            return Optional.of(field + ", 0, 0");
        }
        if (!Numbers.areWithin(texts, 0, 240_001) || texts.stream().anyMatch(text -> Numbers.of(text) % 100 >= 60)) {
            return Optional.empty();
        }
        return Optional.of(
                !sixDigits && Numbers.areWithin(texts, 0, 2401)
                        ? "floor(%1$s / 100), %1$s %% 100, 0".formatted(field)
                        : "floor(%1$s / 10000), floor(%1$s / 100) %% 100, %1$s %% 100".formatted(field));
    }

    /** Times that lie years from the others may be a second campaign. They are doubted if they also look like those of a wrong clock. */
    static Stream<Doubt> stray(Evidence evidence, Outliers outliers) {
        List<Outliers.Period> periods = outliers.periods();
        Outliers.Period usual = periods.stream()
                .max(Comparator.comparingLong(Outliers.Period::count))
                .orElse(null);
        long all = periods.stream().mapToLong(Outliers.Period::count).sum();
        if (usual == null || 2 * usual.count() < all) {
            return Stream.empty();
        }
        long strays = all - usual.count();
        for (Outliers.Period period : periods) {
            boolean before = period.first().isBefore(usual.first());
            Instant stray = before ? period.last() : period.first();
            Instant near = before ? usual.first() : usual.last();
            Instant mended = stray.plus(ROLL_OVER);
            boolean rolledOver = mended.isAfter(usual.first().minus(MONTH))
                    && mended.isBefore(usual.last().plus(MONTH));
            // A topic's late and future records are rejected anyway, and one of them must not keep a job from starting.
            boolean wrong = rolledOver
                    || (evidence.whole
                            && (NumericTimes.isLikely(stray) != NumericTimes.isLikely(near)
                                    || (outliers.arePeriodsMixed() && 4 * strays < all)));
            if (!period.equals(usual)
                    && wrong
                    && Duration.between(stray, near)
                                    .abs()
                                    .compareTo(Duration.between(usual.first(), usual.last())
                                            .multipliedBy(FAR))
                            > 0) {
                return Stream.of(Doubt.of(
                        Rule.STRAY_CLOCK,
                        strays + " of " + all + " times are years from the others, as " + stray + " is from " + near
                                + "; a device's clock may be wrong" + (rolledOver ? ", by GPS's week roll-over" : ""),
                        evidence.canWriteTime() ? adviceOn(evidence.timeNames(), stray, near, rolledOver) : List.of()));
            }
        }
        return Stream.empty();
    }

    private static List<Advice> adviceOn(List<String> fields, Instant stray, Instant usual, boolean rolledOver) {
        String time = "timestamp(" + Cel.joined(fields) + ")";
        String limit =
                Cel.time(stray.plus(Duration.between(stray, usual).dividedBy(2)).truncatedTo(ChronoUnit.DAYS));
        Advice leaveOut = Advice.of(
                "to leave them out", ReadOption.WHERE, time + (stray.isBefore(usual) ? " > " : " < ") + limit);
        String mended = time + " + duration(" + time + " < " + limit + " ? \"" + ROLL_OVER.toHours() + "h\" : \"0h\")";
        return rolledOver ? List.of(replacingTime("to mend them", fields, mended), leaveOut) : List.of(leaveOut);
    }

    /** Advice that makes the time an expression's value. */
    static Advice replacingTime(String purpose, List<String> fields, String expression) {
        return fields.size() == 1
                ? Advice.of(purpose, ReadOption.FIELD, Cel.definition(fields.get(0), expression))
                : Advice.of(purpose, ReadOption.FIELD, Cel.definition("event_time", expression))
                        .and(ReadOption.TIME, "event_time");
    }
}
