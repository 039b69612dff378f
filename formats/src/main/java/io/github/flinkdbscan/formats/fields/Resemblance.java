package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells by its values whether a record that lacks the chosen fields has a position or a time under some other name. It is for one shape of record. */
public final class Resemblance {

    /** Few measurements but degrees have four decimals, and few but metres on a map have decimals after six digits. */
    private static final Pattern COORDINATE =
            Pattern.compile("[-+]?(\\d{1,4}[.,]\\d{4,}[NSEW\\u00B0]?|\\d{6,7}[.,]\\d+)");

    private static final List<Double> SCALES = List.of(1.0, 1e5, 1e6, 1e7);
    private static final double NEAR = 2;

    /** The fields that could be the record's own. */
    private final int[] own;

    private final BitSet namedAsLatitude = new BitSet();

    public Resemblance(Row.Shape shape) {
        List<String> names = shape.names();
        own = IntStream.range(0, names.size())
                .filter(field -> !Names.isOfEnvelope(names.get(field))
                        && !Names.isElsewhere(names.get(field))
                        && Names.isEligible(names.get(field).replaceAll("\\.\\d+", "")))
                .toArray();
        Arrays.stream(own)
                .filter(field -> FieldAliases.LAT.fits(names.get(field)))
                .forEach(namedAsLatitude::set);
    }

    public boolean ofPosition(Row row) {
        int coordinates = 0;
        for (int field : own) {
            String text = Objects.requireNonNullElse(row.text(field), "");
            if ((namedAsLatitude.get(field) && Decimal.isNumber(text))
                    || PointEncodings.isGeometry(text)
                    || PointEncodings.isPair(text)) {
                return true;
            }
            coordinates += COORDINATE.matcher(text).matches() ? 1 : 0;
        }
        return coordinates >= 2;
    }

    /** Whether it has numbers near each coordinate of a position from another record, as they are or as scaled whole numbers. */
    public boolean of(double[] position, Row row) {
        double[] numbers = Arrays.stream(own)
                .mapToObj(row::text)
                .filter(text -> text != null && Decimal.isSimple(text.replace(',', '.')))
                .mapToDouble(text -> Double.parseDouble(text.replace(',', '.')))
                .toArray();
        return numbers.length >= position.length
                && SCALES.stream()
                        .anyMatch(scale -> Arrays.stream(position)
                                .allMatch(coordinate -> Arrays.stream(numbers)
                                        .anyMatch(number -> Math.abs(number / scale - coordinate) < NEAR)));
    }

    public boolean ofTime(Row row) {
        return IntStream.range(0, row.size())
                .mapToObj(row::text)
                .filter(Objects::nonNull)
                .anyMatch(text -> !text.matches("-?\\d{1,9}")
                        && EnumSet.of(Moment.FULL, Moment.DATE, Moment.CLOCK).contains(Moment.of(text)));
    }
}
