package io.github.flinkdbscan.formats.doubt;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Every check on a sample. To add one, list it here, give it a case in {@code MisreadCases}, and a row in docs/inspecting.md. */
@SuppressWarnings("ImmutableEnumChecker") // no check has state
public enum Rule {
    NOT_DEGREES(Subject.POSITION, PositionUnits::notDegrees),
    MINUTES_APART(Subject.POSITION, PositionUnits::minutesApart),
    RADIANS(Subject.POSITION, PositionUnits::radians),
    OTHER_PLACE(Subject.POSITION, PositionFields::otherPlace),
    SWAPPED(Subject.POSITION, PositionFields::swapped),
    PAIR_ORDER(Subject.POSITION, PositionFields::pairOrder),
    FIX_FLAG(Subject.POSITION, FixFlags::find),
    NEAR_ZERO(Subject.POSITION, Placeholders::nearZero),
    PLACEHOLDER(Subject.POSITION, Placeholders::find),

    DATE_IN_DIGITS(Subject.TIME, NumericTimes::dateInDigits),
    UNKNOWN_TIME_FORM(Subject.TIME, TimePatterns::unknownForm),
    TWO_DIGIT_YEAR(Subject.TIME, TimePatterns::twoDigitYear),
    ROUNDED_TIMES(Subject.TIME, NumericTimes::rounded),
    OTHER_EPOCH(Subject.TIME, NumericTimes::otherEpoch),
    TIMES_IN_1970(Subject.TIME, NumericTimes::in1970),
    DATE_WITHOUT_CLOCK(Subject.TIME, Clocks::dateWithoutClock),
    HALF_DAY_APART(Subject.TIME, Clocks::halfDayApart),
    STRAY_CLOCK(Subject.TIME, Clocks::stray),
    ZONE_ABBREVIATION(Subject.TIME, LocalTimes::abbreviation),
    ZONE_FIELD(Subject.TIME, LocalTimes::zoneField),
    CLOCK_CHANGE(Subject.TIME, LocalTimes::clockChange),

    ROUNDED_IDS(Subject.ID, Ids::rounded),
    OTHER_ID(Subject.ID, Ids::otherId),
    SENT_AGAIN(Subject.ID, Ids::sentAgain);

    private enum Subject {
        POSITION,
        TIME,
        ID
    }

    private final Subject subject;
    private final Function<Evidence, Stream<Doubt>> check;

    Rule(Subject subject, Function<Evidence, Stream<Doubt>> check) {
        this.subject = subject;
        this.check = check;
    }

    /** Its name, for users and their scripts. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** What is known to be misread would only mislead the later rules, so those on it, and on the ids that go by it, are passed over. */
    public static List<Doubt> doubtsOf(Evidence evidence) {
        List<Doubt> doubts = new ArrayList<>();
        Set<Subject> misread = EnumSet.noneOf(Subject.class);
        for (Rule rule : evidence.entries().isEmpty() ? List.<Rule>of() : List.of(values())) {
            if (!misread.contains(rule.subject)) {
                rule.check.apply(evidence).forEach(doubt -> {
                    doubts.add((rule.subject == Subject.TIME ? doubt.keepingDateOrder(evidence.plan.times()) : doubt)
                            .foundBy(rule));
                    misread.addAll(doubt.stops() ? List.of(rule.subject, Subject.ID) : List.of());
                });
            }
        }
        return doubts;
    }
}
