package io.github.flinkdbscan.formats.option;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;

/**
 * The kinds of doubt that stop a run. Users name them to go on anyway, so a constant is never renamed. To add one, give it a check, a
 * case in {@code MisreadCases}, and a row in docs/inspecting.md.
 */
public enum Rule {
    NOT_DEGREES,
    MINUTES_APART,
    RADIANS,
    OTHER_PLACE,
    SWAPPED,
    PAIR_ORDER,
    NO_FIX,
    FIX_FLAG,
    PLACEHOLDER,
    DATE_IN_DIGITS,
    UNKNOWN_TIME_FORM,
    TWO_DIGIT_YEAR,
    ROUNDED_TIMES,
    OTHER_EPOCH,
    TIMES_IN_1970,
    DATE_WITHOUT_CLOCK,
    HALF_DAY_APART,
    STRAY_CLOCK,
    ZONE_ABBREVIATION,
    ZONE_FIELD,
    MIXED_ZONES,
    CLOCK_CHANGE,
    ROUNDED_IDS,
    OTHER_ID,
    SHARED_ID,
    SENT_AGAIN,
    ENCODING,
    KEY_SPELLING,
    AREA,
    LEFT_OUT,
    REJECTS;

    /** Its name, for users and their scripts. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Takes a {@link #word}, which may have dashes for its underscores. */
    public static Optional<Rule> named(String word) {
        return Arrays.stream(values())
                .filter(rule -> rule.word().equals(word.replace('-', '_')))
                .findFirst();
    }

    /** Whether it finds that the whole input is misread, and not only some records, which a running stream must outlive. */
    boolean isOfEveryRecord() {
        return !EnumSet.of(
                        FIX_FLAG,
                        PLACEHOLDER,
                        STRAY_CLOCK,
                        ZONE_ABBREVIATION,
                        MIXED_ZONES,
                        CLOCK_CHANGE,
                        SHARED_ID,
                        SENT_AGAIN,
                        ENCODING,
                        KEY_SPELLING)
                .contains(this);
    }
}
