package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.value.Moment;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules on times that lack their clock, or come from a wrong one. */
final class Clocks {
    /** GPS counts weeks in ten bits, so an old receiver's date falls back by this much. */
    private static final Duration ROLL_OVER = Duration.ofDays(7 * 1024);

    private static final Duration YEAR = Duration.ofDays(360);

    /** Stray times are this many times as far from the others as those are from each other. */
    private static final int FAR = 100;

    private static final Pattern TWELVE_HOURS = Pattern.compile(".* (0?[1-9]|1[0-2]):[\\d:.]+");

    private Clocks() {}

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
        return evidence.otherNames().stream()
                .flatMap(name -> clockIn(evidence, name).stream()
                        .flatMap(clock -> Doubt.warning(
                                "every time in " + quote(date) + " is midnight, and " + quote(name)
                                        + " may have the hour",
                                Advice.of(
                                        "to add it",
                                        ReadOption.FIELD,
                                        Cel.definition(date, "datetime(" + Cel.field(date) + ", " + clock + ")")),
                                Advice.of("for whole days", ReadOption.TIME, date))))
                .limit(1);
    }

    static Stream<Doubt> halfDayApart(Evidence evidence) {
        List<String> times = evidence.times();
        boolean twelveHours = !times.isEmpty() && times.stream().allMatch(TWELVE_HOURS.asMatchPredicate());
        return evidence.otherNames().stream()
                .filter(name -> twelveHours
                        && evidence.plan.fields().time().isEmpty()
                        && evidence.texts(name).size() == times.size()
                        && evidence.texts(name).stream().allMatch(text -> text.matches("(?i)[ap]m")))
                .limit(1)
                .flatMap(name -> Doubt.warning(
                        quote(name) + " says whether a time is AM or PM, and is not read",
                        Advice.of("to read it", ReadOption.TIME, String.join(",", evidence.timeNames()) + "," + name)));
    }

    /** The hours, minutes and seconds of a field that looks like a time of day, as the arguments of a function. */
    private static Optional<String> clockIn(Evidence evidence, String name) {
        List<String> texts = evidence.texts(name);
        String field = Cel.field(name);
        String leaf = Names.leaf(name);
        if (!texts.isEmpty() && texts.stream().allMatch(text -> text.matches("\\d\\d?:\\d\\d(:\\d\\d(\\.\\d+)?)?"))) {
            String parts = "(" + field + " + \":0\").split(\":\")";
            return Optional.of(parts + "[0], " + parts + "[1], " + parts + "[2]");
        }
        if (leaf.matches("(sec|secs|seconds?)(ofday|.*midnight)|sod") && Numbers.areWithin(texts, 0, 86_401)) {
            return Optional.of("0, 0, " + field);
        }
        if (!leaf.matches("h|hh(mm)?(ss)?|.*(hour|time|clock|utc|gmt).*|hr.*|hora|heure|stunde|uhrzeit|tod")) {
            return Optional.empty();
        }
        if (Numbers.areWithin(texts, 0, 24.01)) {
            return Optional.of(field + ", 0, 0");
        }
        if (!Numbers.areWithin(texts, 0, 240_001) || texts.stream().anyMatch(text -> Numbers.of(text) % 100 >= 60)) {
            return Optional.empty();
        }
        return Optional.of(
                Numbers.areWithin(texts, 0, 2401)
                        ? "floor(%1$s / 100), %1$s %% 100, 0".formatted(field)
                        : "floor(%1$s / 10000), floor(%1$s / 100) %% 100, %1$s %% 100".formatted(field));
    }

    static Stream<Doubt> stray(Evidence evidence) {
        List<Instant> times = evidence.read().stream()
                .map(entry -> entry.reading().time())
                .filter(Objects::nonNull)
                .sorted()
                .toList();
        if (times.isEmpty()) {
            return Stream.empty();
        }
        // The usual times are those round the median that no gap of a year parts.
        int first = times.size() / 2;
        int last = first;
        while (first > 0 && between(times, first - 1, first).compareTo(YEAR) < 0) {
            first--;
        }
        while (last < times.size() - 1 && between(times, last, last + 1).compareTo(YEAR) < 0) {
            last++;
        }
        int strays = times.size() - (last - first + 1);
        if (strays == 0 || 2 * strays > times.size()) {
            return Stream.empty();
        }
        Instant stray = times.get(first > 0 ? first - 1 : last + 1);
        Instant usual = times.get(first > 0 ? first : last);
        if (Duration.between(stray, usual)
                        .abs()
                        .compareTo(between(times, first, last).multipliedBy(FAR))
                < 0) {
            return Stream.empty();
        }
        boolean rolledOver = first > 0
                && Duration.between(times.get(0).plus(ROLL_OVER), usual).abs().compareTo(YEAR.dividedBy(12)) < 0;
        return Doubt.of(
                false,
                strays + " of " + times.size() + " sampled times are years from the others, as " + stray + " is from "
                        + usual + "; a device's clock may be wrong"
                        + (rolledOver ? ", by GPS's week roll-over" : ""),
                !evidence.canWriteTime() ? List.of() : adviceOn(evidence.timeNames(), stray, usual, rolledOver));
    }

    private static Duration between(List<Instant> times, int from, int to) {
        return Duration.between(times.get(from), times.get(to));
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
