package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Degrees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The rules on positions that are not in decimal degrees. */
final class PositionUnits {
    /**
     * A way to write degrees as another number.
     *
     * @param formula has {@code %s} for the field
     */
    private record Unit(String title, String formula, DoubleUnaryOperator toDegrees) {
        static Unit parts(String title, String number) {
            return new Unit(title, "%s / " + number, value -> value / Double.parseDouble(number));
        }

        boolean fits(double[] pair) {
            return Math.abs(toDegrees.applyAsDouble(pair[0])) <= 90
                    && Math.abs(toDegrees.applyAsDouble(pair[1])) <= 360;
        }

        Advice advice(List<String> fields, double[] pair) {
            String purpose = String.format(
                    Locale.ROOT,
                    "for %s, at %.4f, %.4f,",
                    title,
                    toDegrees.applyAsDouble(pair[0]),
                    toDegrees.applyAsDouble(pair[1]));
            return Advice.of(purpose, ReadOption.FIELD, definitionOf(fields.get(0)))
                    .and(ReadOption.FIELD, definitionOf(fields.get(1)));
        }

        private String definitionOf(String field) {
            return Cel.definition(field, formula.formatted(Cel.field(field)));
        }
    }

    private static final Unit DDMM = new Unit(
            "degrees and minutes run together",
            "ddmm(%s)",
            value -> Math.abs(value % 100) < 60 ? (long) (value / 100) + value % 100 / 60 : Double.NaN);
    private static final Unit SEMICIRCLES = new Unit("semicircles", "semicircles(%s)", Degrees::ofSemicircles);
    private static final Unit RADIANS = new Unit("radians", "degrees(%s)", Math::toDegrees);

    /** Of those that fit, the earlier is the likelier. */
    private static final List<Unit> WHOLE_UNITS = List.of(
            Unit.parts("degrees times 1e5", "1e5"),
            Unit.parts("degrees times 1e6", "1e6"),
            Unit.parts("AIS's ten-thousandths of a minute", "600000"),
            Unit.parts("degrees times 1e7", "1e7"),
            Unit.parts("thousandths of an arcsecond", "3600000"),
            SEMICIRCLES);

    private static final int MOST_UNITS = 3;

    /** No projection of the Earth has greater coordinates, in metres. */
    private static final double MOST_METRES = 4.1e7;

    private PositionUnits() {}

    static Stream<Doubt> notDegrees(Evidence evidence) {
        List<double[]> pairs = pairs(evidence).stream()
                .filter(pair -> pair[0] != 0 || pair[1] != 0)
                .toList();
        List<double[]> outside = pairs.stream()
                .filter(pair -> Math.max(Math.abs(pair[0]), Math.abs(pair[1])) > 360)
                .toList();
        if (outside.stream().map(Arrays::toString).distinct().count() < 2
                || !Evidence.nearlyAll(outside.size(), pairs.size())
                || 2 * evidence.read().size() > evidence.entries().size()) {
            return Stream.empty();
        }
        List<String> fields = evidence.positionNames();
        List<String> hemispheres = evidence.hemisphereNames();
        double[] first = outside.get(0).clone();
        for (int axis = 0; axis < hemispheres.size(); axis++) {
            boolean negative = evidence.texts(hemispheres.get(axis)).stream()
                    .limit(1)
                    .anyMatch(text -> text.matches("(?i)[SW].*"));
            first[axis] = negative ? -Math.abs(first[axis]) : first[axis];
        }
        List<Advice> advice = new ArrayList<>();
        unitsOf(outside, fields).forEach(unit -> advice.add(unit.advice(fields, first)));
        boolean plain =
                hemispheres.isEmpty() && evidence.texts(fields.get(0)).stream().anyMatch(Decimal::isNumber);
        if (plain
                && outside.stream().flatMapToDouble(Arrays::stream).allMatch(value -> Math.abs(value) < MOST_METRES)) {
            boolean named = Names.leaf(fields.get(0)).matches(".*(y|north(ing)?)(m|coord|coordinate)?");
            advice.add(
                    named ? 0 : advice.size(),
                    Advice.of("for metres on a map,", ReadOption.COORDINATES, fields.get(1) + "," + fields.get(0)));
        }
        return Stream.of(Doubt.of(
                Rule.NOT_DEGREES,
                "positions such as " + Numbers.shown(outside.get(0)[0]) + ", " + Numbers.shown(outside.get(0)[1])
                        + " are not in degrees",
                advice));
    }

    private static List<Unit> unitsOf(List<double[]> pairs, List<String> fields) {
        boolean whole = pairs.stream().flatMapToDouble(Arrays::stream).allMatch(Numbers::isWhole);
        // FIT files have this name, and others say the unit.
        boolean named = Names.leaf(fields.get(0)).matches("positionlat|.*semi.*");
        return Stream.concat(Stream.of(DDMM), whole ? WHOLE_UNITS.stream() : Stream.empty())
                .filter(unit ->
                        Evidence.nearlyAll(pairs.stream().filter(unit::fits).count(), pairs.size()))
                .sorted(Comparator.<Unit, Boolean>comparing(unit -> !(named && unit.equals(SEMICIRCLES)))
                        .thenComparingInt(unit -> decimalsIn(unit, pairs)))
                .limit(MOST_UNITS)
                .toList();
    }

    /** Numbers that were made from degrees of a few decimals give the fewest back in the right unit. */
    private static int decimalsIn(Unit unit, List<double[]> pairs) {
        double step = unit.toDegrees().applyAsDouble(1);
        return DoubleStream.of(1e2, 1e3, 1e4, 1e5, 1e6)
                .filter(scale -> 5 * step * scale < 1
                        && pairs.stream()
                                .flatMapToDouble(Arrays::stream)
                                .map(unit.toDegrees())
                                .allMatch(
                                        degrees -> Math.abs(degrees - Math.rint(degrees * scale) / scale) < 0.6 * step))
                .mapToInt(scale -> (int) Math.log10(scale))
                .findFirst()
                .orElse(Integer.MAX_VALUE);
    }

    static Stream<Doubt> minutesApart(Evidence evidence) {
        List<String> fields = evidence.positionNames();
        List<double[]> pairs = pairs(evidence);
        if (pairs.isEmpty()
                || evidence.defines(fields)
                || !pairs.stream().flatMapToDouble(Arrays::stream).allMatch(Numbers::isWhole)) {
            return Stream.empty();
        }
        List<String> lat = partsOf(evidence, fields.get(0), "(lat|latitude)", Degrees.LATITUDE);
        List<String> lon = partsOf(evidence, fields.get(1), "(lon|lng|long|longitude)", Degrees.LONGITUDE);
        if (lat.size() < 2 || lon.size() < 2 || lat.get(1).equals(lon.get(1))) {
            return Stream.empty();
        }
        return Stream.of(Doubt.of(
                Rule.MINUTES_APART,
                quote(lat.get(0)) + " and " + quote(lon.get(0)) + " are whole degrees, and their minutes are in "
                        + quote(lat.get(1)) + " and " + quote(lon.get(1)),
                List.of(Advice.of("to add them", ReadOption.FIELD, sumOf(lat)).and(ReadOption.FIELD, sumOf(lon)))));
    }

    /** The degrees, and as many as there are of the minutes, the seconds and the hemisphere. */
    private static List<String> partsOf(Evidence evidence, String degrees, String axis, Degrees kind) {
        List<String> parts = new ArrayList<>(List.of(degrees));
        for (String unit : List.of("(m|mm|mins?|minutes?)", "(s|ss|secs?|seconds?)")) {
            Optional<String> part = Stream.concat(
                            evidence.otherNames().stream()
                                    .filter(name -> Names.plain(name).matches(".*" + axis + "(dec|decimal)?" + unit)),
                            after(evidence, parts)
                                    .filter(name -> Names.leaf(name).matches(".*" + unit + "\\d?")))
                    // Beside a maximum, "min" is a minimum.
                    .filter(name -> evidence.names().stream()
                            .map(Names::plain)
                            .noneMatch(other -> other.contains("max")
                                    && other.replace("max", "min").equals(Names.plain(name))))
                    .filter(name -> Numbers.areWithin(evidence.texts(name), -60, 60.01))
                    .findFirst();
            if (part.isEmpty()) {
                break;
            }
            parts.add(part.get());
        }
        after(evidence, parts)
                .filter(name -> parts.size() > 1
                        && !evidence.texts(name).isEmpty()
                        && evidence.texts(name).stream().allMatch(kind::isHemisphere))
                .toList()
                .forEach(parts::add);
        return parts;
    }

    private static Stream<String> after(Evidence evidence, List<String> parts) {
        List<String> names = evidence.names();
        return names.stream()
                .skip(names.indexOf(parts.get(parts.size() - 1)) + 1L)
                .limit(1);
    }

    private static String sumOf(List<String> parts) {
        return Cel.definition(
                parts.get(0), parts.stream().map(Cel::field).collect(Collectors.joining(", ", "dms(", ")")));
    }

    /** As degrees, all that radians can be lies in the sea south of Ghana. It takes many decimals to be of use. */
    static Stream<Doubt> radians(Evidence evidence) {
        List<double[]> pairs = pairs(evidence);
        List<double[]> fine = pairs.stream()
                .filter(pair -> !Degrees.isNearZero(pair) && Math.abs(pair[0] * 1e5 - Math.rint(pair[0] * 1e5)) > 1e-6)
                .toList();
        if (2 * fine.size() <= pairs.size()
                || evidence.defines(evidence.positionNames())
                || !pairs.stream().allMatch(RADIANS::fits)) {
            return Stream.empty();
        }
        return Stream.of(Doubt.of(
                Rule.RADIANS,
                "every position is in the sea just off (0, 0), as those in radians seem to be",
                RADIANS.advice(evidence.positionNames(), fine.get(0))));
    }

    private static double signed(String text) {
        char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
        return "NSEW".indexOf(last) < 0
                ? Numbers.of(text)
                : (last == 'S' || last == 'W' ? -1 : 1) * Numbers.of(text.substring(0, text.length() - 1));
    }

    /** The latitudes and longitudes that are numbers, as they were written. */
    private static List<double[]> pairs(Evidence evidence) {
        return evidence.entries().stream()
                .filter(entry -> evidence.hasLatAndLon() && entry.position().size() == 2)
                .map(entry -> entry.position().stream()
                        .mapToDouble(PositionUnits::signed)
                        .toArray())
                .filter(pair -> Double.isFinite(pair[0] + pair[1]))
                .toList();
    }
}
