package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells by its values whether a record that lacks the chosen fields has a position or a time under some other name. */
public final class Resemblance {

    /** A coordinate has decimals and at least five digits, which few other measurements have. An epoch time has more before its point. */
    private static final Pattern COORDINATE = Pattern.compile("[-+]?(?=[\\d.,]{6})\\d{1,8}[.,]\\d+[NSEW\\u00B0]?");

    private Resemblance() {}

    public static boolean ofPosition(Row row) {
        List<String> names = row.shape().names();
        int coordinates = 0;
        for (int field = 0; field < row.size(); field++) {
            String name = names.get(field);
            String text = row.text(field);
            if (text == null || Decimal.isNothing(text) || Names.isOfEnvelope(name)) {
                continue;
            }
            boolean whole =
                    FieldAliases.LAT.fits(name) || PointEncodings.isGeometry(text) || PointEncodings.isPair(text);
            if ((whole || COORDINATE.matcher(text).matches()) && Names.isEligible(name.replaceAll("\\.\\d+", ""))) {
                coordinates += whole ? 2 : 1;
            }
        }
        return coordinates >= 2;
    }

    public static boolean ofTime(Row row) {
        return IntStream.range(0, row.size())
                .mapToObj(row::text)
                .filter(Objects::nonNull)
                .anyMatch(text -> !text.matches("\\d{1,9}")
                        && EnumSet.of(Moment.FULL, Moment.DATE, Moment.CLOCK).contains(Moment.of(text)));
    }
}
