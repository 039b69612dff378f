package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules on which fields are the position, and which of them is which. */
final class PositionFields {
    private static final Pattern LATITUDE =
            Pattern.compile("(.*)(?:latitude|lat(?!itude))(|deg|degrees|dd|gps|\\w{3,})");

    /** A pair with such a word says something of a position, and is none. */
    private static final Pattern NO_PLACE =
            Pattern.compile(".*(min|max|sec|err|acc|std|sigma|var|delta|diff|offset|round|grid|bin|speed|vel|rad).*");

    /** Two numbers under such a name, or in brackets, are often x and y. */
    private static final Pattern OF_GEOMETRY = Pattern.compile(".*(coordinates?|coords?|point|geom|geometry)");

    /** About twenty kilometres. */
    private static final double NEAR_DEGREES = 0.2;

    private PositionFields() {}

    /** The names made the choice, so the values must bear it out. */
    static Stream<Doubt> otherPlace(Evidence evidence) {
        if (!evidence.hasLatAndLon() || !evidence.plan.fields().position().equals(List.of("", ""))) {
            return Stream.empty();
        }
        List<String> chosen = evidence.positionNames();
        boolean elsewhere = Names.isElsewhere(chosen.get(0));
        return evidence.otherNames().stream()
                .filter(name -> !Names.isElsewhere(name))
                .flatMap(lat -> longitudeOf(evidence, lat).stream().map(lon -> List.of(lat, lon)))
                .filter(other -> differ(evidence, chosen.get(0), other.get(0))
                        && (elsewhere || 3 * places(evidence, chosen) <= 2 * places(evidence, other)))
                .limit(1)
                .flatMap(other -> Stream.of(Doubt.of(
                        Rule.OTHER_PLACE,
                        quote(chosen.get(0)) + " was taken for the position, but "
                                + (elsewhere ? "is named for another place" : "changes less") + " than "
                                + quote(other.get(0)),
                        List.of(naming("for the latter", other), naming("for the former", chosen)))));
    }

    private static Optional<String> longitudeOf(Evidence evidence, String lat) {
        Matcher name = LATITUDE.matcher(Names.plain(lat));
        if (!name.matches()
                || NO_PLACE.matcher(Names.leaf(lat)).matches()
                || !Numbers.areWithin(evidence.texts(lat), -90, 90.01)) {
            return Optional.empty();
        }
        String wanted = Pattern.quote(name.group(1)) + "(longitude|long|lon|lng)" + Pattern.quote(name.group(2));
        return evidence.otherNames().stream()
                .filter(lon -> Names.plain(lon).matches(wanted) && Numbers.areWithin(evidence.texts(lon), -180, 360.01))
                .findFirst();
    }

    /** By more than rounding, in most records. */
    private static boolean differ(Evidence evidence, String lat, String other) {
        return 2
                        * evidence.entries().stream()
                                .filter(entry ->
                                        Math.abs(Numbers.of(entry.text(lat)) - Numbers.of(entry.text(other))) > 1e-4)
                                .count()
                > evidence.entries().size();
    }

    private static long places(Evidence evidence, List<String> pair) {
        return evidence.entries().stream()
                .map(entry -> pair.stream().map(entry::text).toList())
                .distinct()
                .count();
    }

    private static Advice naming(String purpose, List<String> pair) {
        return Advice.of(purpose, ReadOption.LAT, pair.get(0)).and(ReadOption.LON, pair.get(1));
    }

    static Stream<Doubt> swapped(Evidence evidence, Outliers outliers) {
        if (!evidence.isGps() || !outliers.areManyPolar()) {
            return Stream.empty();
        }
        List<String> fields = evidence.positionNames();
        List<Advice> advice = evidence.hasLatAndLon()
                ? List.of(naming("if so,", List.of(fields.get(1), fields.get(0))))
                : hasBarePairs(evidence)
                        ? List.of(inOrder(evidence, !Names.putsLongitudeFirst(fields.get(0))))
                        : List.of();
        return Stream.of(Doubt.of(
                Rule.SWAPPED,
                "latitude and longitude look swapped, as many points lie near or past a pole"
                        + (advice.isEmpty() ? "; a geometry must have the longitude first" : ""),
                advice));
    }

    /** Plain "47.2,-21.5" has the latitude first nearly everywhere. PostgreSQL's point and a Python tuple look alike, and differ. */
    static Stream<Doubt> pairOrder(Evidence evidence) {
        if (!hasBarePairs(evidence)) {
            return Stream.empty();
        }
        String field = evidence.positionNames().get(0);
        String first = evidence.texts(field).get(0);
        boolean open = !Names.putsLongitudeFirst(field)
                && !Names.leaf(field).matches(".*lat(itude)?l(on|ng).*")
                && (OF_GEOMETRY.matcher(Names.leaf(field)).matches()
                        || first.startsWith("(")
                        || !first.matches(".*[,;].*"))
                && evidence.read().stream()
                        .allMatch(entry -> Math.abs(entry.reading().position()[1]) <= 90);
        return open
                ? Stream.of(Doubt.of(
                        Rule.PAIR_ORDER,
                        quote(first) + " in " + quote(field)
                                + " is read with the latitude first, but PostgreSQL and GIS programs write the longitude first",
                        inOrder(evidence, true),
                        inOrder(evidence, false)))
                : Stream.empty();
    }

    private static boolean hasBarePairs(Evidence evidence) {
        return evidence.isGps()
                && evidence.positionNames().size() == 1
                && evidence.texts(evidence.positionNames().get(0)).stream()
                        .limit(1)
                        .anyMatch(PointEncodings::isBarePair);
    }

    /** A pair's name says its order. */
    private static Advice inOrder(Evidence evidence, boolean longitudeFirst) {
        String name = longitudeFirst ? "lon_lat" : "lat_lon";
        Advice defining = Advice.of(
                "for the " + (longitudeFirst ? "longitude" : "latitude") + " first",
                ReadOption.FIELD,
                Cel.definition(name, Cel.field(evidence.positionNames().get(0))));
        // A field that is defined under such a name is used unasked, unless another was named.
        return evidence.plan.fields().names(ReadOption.POSITION).isEmpty()
                ? defining
                : defining.and(ReadOption.POSITION, name);
    }

    /** A file of polygons with the latitude first lies far from the points, and would lie among them with its axes exchanged. */
    static Stream<Doubt> swappedAreas(Evidence evidence) {
        List<double[]> points = evidence.read().stream()
                .map(entry -> entry.reading().position())
                .toList();
        return evidence.plan.checks().areas().stream()
                .filter(areas -> {
                    double exchanged = degreesApart(points, areas, 0);
                    return exchanged < NEAR_DEGREES
                            && degreesApart(points, areas, 1) > Math.max(NEAR_DEGREES, 10 * exchanged);
                })
                .flatMap(
                        areas -> Stream.of(
                                Doubt.of(
                                        Rule.AREA,
                                        "the polygons of " + areas.file()
                                                + " lie far from the points, and would lie among them with latitude and longitude exchanged; GeoJSON has the longitude first, so export the file in that order")));
    }

    /** From the nearest point to the nearest box, if the boxes' first axis is this one of the points'. */
    private static double degreesApart(List<double[]> points, Checks.Areas areas, int first) {
        double least = Double.POSITIVE_INFINITY;
        for (double[] box : areas.boxes()) {
            for (double[] point : points) {
                double x = Math.IEEEremainder(point[first], 360);
                double y = Math.IEEEremainder(point[1 - first], 360);
                least = Math.min(least, Math.max(Math.max(box[0] - x, x - box[1]), Math.max(box[2] - y, y - box[3])));
            }
        }
        return Math.max(0, least);
    }
}
