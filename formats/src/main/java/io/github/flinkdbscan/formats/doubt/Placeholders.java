package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rule on values that may stand for "no fix" or "no reading". All that have one lie on one spot, and so form a false cluster. */
final class Placeholders {

    /** Nines, the ends of the integer types at any scale, and the fill values of netCDF and others. */
    private static final Pattern USUAL_MARK =
            Pattern.compile("-?(9{3,}0*|8{4,}|3276[78]|6553[45]|214748364[78]|429496729[45]|.*E\\d+)");

    /** A mark up to this size may as well be a reading, so it counts only where several records have it. */
    private static final double LARGE = 300;

    private static final Set<Double> SMALL_MARKS = Set.of(-1.0, -99.0, -127.0, -128.0, -273.15, 255.0);

    private static final Set<Double> GPS_MARKS = Set.of(0.0, 1.0, 90.0, 180.0, 360.0);

    /** In decimals of a degree. */
    private static final int PRECISE = 3;

    private static final int CROWD = 3;

    /** A mark lies this many times the range of the other values away from them. */
    private static final int FAR = 3;

    private static final double FAR_DEGREES = 5;
    private static final int LEAST_OTHER_VALUES = 4;

    private Placeholders() {}

    static Stream<Doubt> find(Evidence evidence, Outliers outliers) {
        if (evidence.isGps() && outliers.aloneNearZero() >= 2) {
            return Stream.of(Doubt.of(
                    Rule.PLACEHOLDER,
                    outliers.aloneNearZero()
                            + " points are next to (0, 0) and far from all others, which often means no fix",
                    Advice.of("to leave them out", ReadOption.REJECT_ZERO, null)));
        }
        List<String> found = new ArrayList<>();
        List<String> conditions = new ArrayList<>();
        boolean named = areFieldsTheAxes(evidence);
        List<List<Double>> marks = outliers.ends().stream()
                .map(values -> marksIn(values, evidence.isGps()))
                .toList();
        // Vehicles may well share a depot to the north of the others. A default position is far off on both axes, or
        // has an end of one.
        boolean onBoth = marks.stream().noneMatch(List::isEmpty);
        for (int axis = 0; axis < marks.size(); axis++) {
            String field = named
                    ? evidence.positionNames().get(axis)
                    : evidence.isGps() ? List.of("latitude", "longitude").get(axis) : "axis " + (axis + 1);
            for (double mark : marks.get(axis).stream()
                    .filter(value -> !evidence.isGps() || onBoth || value % 90 == 0)
                    .toList()) {
                found.add(quote(field) + " is " + Numbers.shown(mark));
                conditions.add(Cel.field(field) + " != " + Numbers.shown(mark));
            }
        }
        return found.isEmpty()
                ? Stream.empty()
                : Stream.of(Doubt.of(
                        Rule.PLACEHOLDER,
                        String.join(" or ", found)
                                + " in some records, far from all other values, which may be a mark for no "
                                + (evidence.isGps() ? "fix" : "reading"),
                        named
                                ? List.of(Advice.of(
                                        "to leave them out", ReadOption.WHERE, String.join(" && ", conditions)))
                                : List.of()));
    }

    /** Whether each coordinate is the number in a field of its own, so that a condition on that field can find it. */
    private static boolean areFieldsTheAxes(Evidence evidence) {
        return !evidence.read().isEmpty()
                && evidence.read().stream()
                        .limit(1)
                        .allMatch(entry -> Arrays.equals(
                                entry.position().stream()
                                        .mapToDouble(Numbers::of)
                                        .toArray(),
                                entry.reading().position()));
    }

    /** The values at the two ends that look like marks, and lie far from those that are left without them. */
    private static List<Double> marksIn(NavigableMap<Double, Outliers.Value> values, boolean gps) {
        NavigableMap<Double, Outliers.Value> rest = new TreeMap<>(values);
        List<Double> suspects = new ArrayList<>();
        for (NavigableMap<Double, Outliers.Value> end : List.of(rest, rest.descendingMap())) {
            for (int taken = 0;
                    taken < 2
                            && end.size() > LEAST_OTHER_VALUES
                            && looksLikeMark(end.firstKey(), end.firstEntry().getValue(), gps);
                    taken++) {
                suspects.add(end.pollFirstEntry().getKey());
            }
        }
        return suspects.stream()
                .filter(value -> Math.max(rest.firstKey() - value, value - rest.lastKey())
                        > Math.max(gps ? FAR_DEGREES : 0, FAR * (rest.lastKey() - rest.firstKey())))
                .toList();
    }

    /** Receivers never agree to the last digit, so several ids at one precise position have it from the factory. */
    private static boolean looksLikeMark(double number, Outliers.Value value, boolean gps) {
        return gps
                ? (value.ids.size() >= CROWD && BigDecimal.valueOf(number).scale() >= PRECISE)
                        || (value.count >= CROWD && GPS_MARKS.contains(Math.abs(number)))
                : (USUAL_MARK.matcher(Numbers.shown(number).replace(".", "")).matches() || SMALL_MARKS.contains(number))
                        && (value.count >= CROWD || Math.abs(number) > LARGE);
    }
}
