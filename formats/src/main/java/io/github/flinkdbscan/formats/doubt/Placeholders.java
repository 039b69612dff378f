package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.value.Degrees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rules on values that stand for "no fix" or "no reading". All that have one lie on one spot, and so form a false cluster. */
final class Placeholders {
    /** Nines, the ends of the integer types at any scale, and the fill values of netCDF and others. */
    private static final Pattern USUAL_MARK =
            Pattern.compile("-?(9{3,}0*|8{4,}|3276[78]|6553[45]|214748364[78]|429496729[45]|.*E\\d+)");

    private static final double AIS_NO_LONGITUDE = 181;
    private static final int CROWD = 3;

    /** More shared spots than this are the nature of the data, as with docks or addresses. */
    private static final int MOST_SPOTS = 3;

    /** A mark lies this many times the range of the other values away from them. */
    private static final int FAR = 3;

    private static final int LEAST_OTHER_VALUES = 4;

    private Placeholders() {}

    static Stream<Doubt> nearZero(Evidence evidence) {
        List<double[]> positions = evidence.read().stream()
                .map(entry -> entry.reading().position())
                .filter(position -> evidence.isGps())
                .toList();
        long near = positions.stream().filter(Degrees::isNearZero).count();
        // Invented positions often start at the origin, and spread from there.
        boolean apart = positions.stream()
                .allMatch(position -> (Math.abs(position[0]) + Math.abs(position[1]) > 1)
                        || (Degrees.isNearZero(position) && (near < positions.size() || position[0] == position[1])));
        return near >= 2 && apart
                ? Doubt.warning(
                        near + " of " + positions.size()
                                + " sampled points are at (0, 0) or nearly, which often means no fix",
                        Advice.of("to leave them out", ReadOption.REJECT_ZERO, null))
                : Stream.empty();
    }

    static Stream<Doubt> find(Evidence evidence) {
        List<Evidence.Entry> entries = new ArrayList<>(evidence.read());
        entries.removeIf(
                entry -> (evidence.isGps() && Degrees.isNearZero(entry.reading().position()))
                        || entry.position().size() != evidence.positionNames().size()
                        || entry.position().isEmpty());
        List<Doubt> doubts = new ArrayList<>();
        if (evidence.isGps()) {
            for (List<Evidence.Entry> spot : sharedSpots(entries)) {
                ofSpot(evidence, spot).forEach(doubts::add);
                entries.removeAll(new HashSet<>(spot));
            }
        }
        if (!evidence.isGps() || evidence.hasLatAndLon()) {
            ofAxes(evidence, entries).forEach(doubts::add);
        }
        return doubts.stream();
    }

    /** Receivers never agree to the last digit, and hardly ever hit whole degrees. */
    private static List<List<Evidence.Entry>> sharedSpots(List<Evidence.Entry> entries) {
        Map<List<String>, List<Evidence.Entry>> spots = entries.stream()
                .filter(entry -> entry.reading().position()[1] != AIS_NO_LONGITUDE)
                .collect(Collectors.groupingBy(Evidence.Entry::position, LinkedHashMap::new, Collectors.toList()));
        List<List<Evidence.Entry>> round = spots.values().stream()
                .filter(spot -> isRound(spot.get(0).reading().position()))
                .toList();
        List<List<Evidence.Entry>> shared = spots.values().stream()
                .filter(spot -> spot.size() >= CROWD && ids(spot) >= CROWD)
                .toList();
        long ofTwo = spots.values().stream()
                .filter(spot -> spot.size() > 1 && ids(spot) > 1)
                .count();
        return Stream.concat(
                        round.size() > MOST_SPOTS
                                ? Stream.empty()
                                : round.stream().filter(spot -> spot.size() > 1),
                        ofTwo > MOST_SPOTS ? Stream.empty() : shared.stream())
                .filter(spot -> spots.size() - Math.max(round.size(), shared.size()) >= LEAST_OTHER_VALUES)
                .distinct()
                .toList();
    }

    private static boolean isRound(double[] position) {
        return Arrays.stream(position).allMatch(Numbers::isWhole) || position[0] == position[1];
    }

    private static long ids(List<Evidence.Entry> entries) {
        return entries.stream().map(entry -> entry.reading().id()).distinct().count();
    }

    private static Stream<Doubt> ofSpot(Evidence evidence, List<Evidence.Entry> spot) {
        double[] position = spot.get(0).reading().position();
        List<String> differences = new ArrayList<>();
        for (int axis = 0; axis < evidence.positionNames().size(); axis++) {
            differences.add(differenceFrom(evidence, spot.get(0), axis));
        }
        return Doubt.warning(
                spot.size() + " sampled records" + (ids(spot) > 1 ? " of " + ids(spot) + " ids" : "")
                        + " are at exactly " + Numbers.shown(position[0]) + ", " + Numbers.shown(position[1])
                        + ", which may be a placeholder for no fix",
                Advice.of("to leave them out", ReadOption.WHERE, String.join(" || ", differences)));
    }

    private static String differenceFrom(Evidence evidence, Evidence.Entry entry, int axis) {
        return Cel.field(evidence.positionNames().get(axis)) + " != "
                + Cel.constant(entry.position().get(axis));
    }

    private static Stream<Doubt> ofAxes(Evidence evidence, List<Evidence.Entry> entries) {
        List<String> found = new ArrayList<>();
        List<String> conditions = new ArrayList<>();
        Set<Evidence.Entry> marked = new HashSet<>();
        for (int axis = 0; axis < evidence.positionNames().size(); axis++) {
            NavigableMap<Double, List<Evidence.Entry>> byValue = new TreeMap<>();
            for (Evidence.Entry entry : entries) {
                byValue.computeIfAbsent(entry.reading().position()[axis], unused -> new ArrayList<>())
                        .add(entry);
            }
            for (List<Evidence.Entry> mark : marksIn(byValue, evidence.isGps())) {
                found.add(quote(evidence.positionNames().get(axis)) + " is "
                        + quote(mark.get(0).position().get(axis)));
                conditions.add(differenceFrom(evidence, mark.get(0), axis));
                marked.addAll(mark);
            }
        }
        return found.isEmpty()
                ? Stream.empty()
                : Doubt.warning(
                        String.join(" or ", found) + " in " + marked.size()
                                + " of the sampled records, far from all other values, which may be a mark for no "
                                + (evidence.isGps() ? "fix" : "reading"),
                        Advice.of("to leave them out", ReadOption.WHERE, String.join(" && ", conditions)));
    }

    /** The values at the two ends that look like marks, and lie far from those that are left without them. */
    private static List<List<Evidence.Entry>> marksIn(NavigableMap<Double, List<Evidence.Entry>> byValue, boolean gps) {
        NavigableMap<Double, List<Evidence.Entry>> rest = new TreeMap<>(byValue);
        List<Map.Entry<Double, List<Evidence.Entry>>> suspects = new ArrayList<>();
        for (NavigableMap<Double, List<Evidence.Entry>> end : List.of(rest, rest.descendingMap())) {
            for (int taken = 0;
                    taken < 2 && end.size() > LEAST_OTHER_VALUES && looksLikeMark(end.firstEntry(), gps);
                    taken++) {
                suspects.add(end.pollFirstEntry());
            }
        }
        return suspects.stream()
                .filter(suspect -> {
                    double value = suspect.getKey();
                    double gap = Math.max(rest.firstKey() - value, value - rest.lastKey());
                    return (gps && value == AIS_NO_LONGITUDE && rest.lastKey() <= 180)
                            || gap > Math.max(gps ? 1 : 0, FAR * (rest.lastKey() - rest.firstKey()));
                })
                .map(Map.Entry::getValue)
                .toList();
    }

    private static boolean looksLikeMark(Map.Entry<Double, List<Evidence.Entry>> value, boolean gps) {
        return (gps && value.getKey() == AIS_NO_LONGITUDE)
                || (!gps
                        && USUAL_MARK
                                .matcher(Numbers.shown(value.getKey()).replace(".", ""))
                                .matches())
                || (value.getValue().size() >= CROWD && (!gps || Numbers.isWhole(value.getKey())));
    }
}
