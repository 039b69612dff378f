package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts a sample to the rules that one record can't decide. {@code RecordChecks} and {@code FixFlags} have the others. */
public final class SampleChecks {

    /** What a rule is about, and so when it bears on the result. */
    private enum Subject {
        POSITION,
        /** How the times are written. A time that is misread is wrong in the output, whatever the windows. */
        TIME,
        /** How exact the times are. */
        CLOCK,
        ID,
        REPEATS;

        boolean matters(FieldChoice fields) {
            return this == CLOCK ? fields.timeMatters() : this != ID || fields.idNeeded();
        }
    }

    private record Check(Rule rule, Subject subject, Function<Evidence, Stream<Doubt>> find) {}

    private static final List<Check> CHECKS = List.of(
            new Check(Rule.NOT_DEGREES, Subject.POSITION, PositionUnits::notDegrees),
            new Check(Rule.MINUTES_APART, Subject.POSITION, PositionUnits::minutesApart),
            new Check(Rule.RADIANS, Subject.POSITION, PositionUnits::radians),
            new Check(Rule.OTHER_PLACE, Subject.POSITION, PositionFields::otherPlace),
            new Check(Rule.SWAPPED, Subject.POSITION, sample -> PositionFields.swapped(sample, sample.outliers)),
            new Check(Rule.PAIR_ORDER, Subject.POSITION, PositionFields::pairOrder),
            new Check(Rule.PLACEHOLDER, Subject.POSITION, sample -> Placeholders.find(sample, sample.outliers)),
            new Check(Rule.AREA, Subject.POSITION, PositionFields::swappedAreas),
            new Check(Rule.DATE_IN_DIGITS, Subject.TIME, NumericTimes::dateInDigits),
            new Check(Rule.UNKNOWN_TIME_FORM, Subject.TIME, TimePatterns::unknownForm),
            new Check(Rule.TWO_DIGIT_YEAR, Subject.TIME, TimePatterns::twoDigitYear),
            new Check(Rule.OTHER_EPOCH, Subject.TIME, NumericTimes::otherEpoch),
            new Check(Rule.HALF_DAY_APART, Subject.TIME, Clocks::halfDayApart),
            new Check(Rule.ZONE_ABBREVIATION, Subject.TIME, LocalTimes::abbreviation),
            new Check(Rule.ZONE_FIELD, Subject.TIME, LocalTimes::zoneField),
            new Check(Rule.ROUNDED_TIMES, Subject.CLOCK, NumericTimes::rounded),
            new Check(Rule.TIMES_IN_1970, Subject.CLOCK, NumericTimes::in1970),
            new Check(Rule.DATE_WITHOUT_CLOCK, Subject.CLOCK, Clocks::dateWithoutClock),
            new Check(Rule.STRAY_CLOCK, Subject.CLOCK, sample -> Clocks.stray(sample, sample.outliers)),
            new Check(Rule.ROUNDED_IDS, Subject.ID, Ids::rounded),
            new Check(Rule.OTHER_ID, Subject.ID, Ids::otherId),
            new Check(Rule.SHARED_ID, Subject.ID, Ids::shared),
            new Check(Rule.SENT_AGAIN, Subject.REPEATS, Ids::sentAgain));

    private SampleChecks() {}

    /**
     * What is misread would only mislead the later rules. So there is at most one doubt on the position and one on the time, and the
     * ids are judged only if there is neither.
     */
    public static List<Doubt> doubtsOf(String input, Evidence evidence) {
        List<Doubt> doubts = new ArrayList<>(evidence.ambiguities());
        Set<Subject> passedOver = EnumSet.noneOf(Subject.class);
        for (Check check : evidence.entries().isEmpty() ? List.<Check>of() : CHECKS) {
            if (!passedOver.contains(check.subject()) && evidence.plan.checks().raises(check.rule())) {
                boolean stops = check.subject().matters(evidence.plan.fields());
                check.find().apply(evidence).forEach(doubt -> {
                    doubts.add(
                            new Doubt(doubt.rule(), stops, doubt.problem(), keepingDateOrder(doubt.advice(), evidence))
                                    .in(input));
                    passedOver.addAll(List.of(check.subject(), Subject.ID));
                    passedOver.addAll(check.subject() == Subject.TIME ? List.of(Subject.CLOCK) : List.of());
                    passedOver.addAll(stops ? List.of(Subject.REPEATS) : List.of());
                });
            }
        }
        return doubts;
    }

    /** An expression is evaluated before a file's dates can show their order, so advice with one on the time must also give that. */
    static List<Advice> keepingDateOrder(List<Advice> advice, Evidence evidence) {
        WrittenTime.Order order = evidence.plan.times().order();
        return advice.stream()
                .map(one -> order != null
                                && one.words().stream()
                                        .anyMatch(word -> word.matches("(?s).*(timestamp|datetime)\\(.*"))
                        ? one.and(
                                ReadOption.TIME_FORMAT,
                                order == WrittenTime.Order.DAY_FIRST ? "day-first" : "month-first")
                        : one)
                .toList();
    }
}
