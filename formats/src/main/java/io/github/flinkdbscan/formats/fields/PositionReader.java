package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the position from the rows of one shape, having worked out once which of their fields hold it. */
final class PositionReader {
    private static final Pattern OWN_PLACE = Pattern.compile("|where|fix|gnss|data|payload|object|properties|after");

    final String description;

    private final boolean gps;

    /** Two for a pair, or one that holds both, or a sensor's coordinates. */
    int[] fields;

    private final double[] scales = {1, 1};
    final int[] hemispheres = {-1, -1};
    private boolean lonFirst;
    private int geometryType = -1;
    private int[] systems = {};

    PositionReader(FieldChoice asked, InferredFields found, FieldNames names) throws BadRecord {
        gps = asked.gps();
        List<String> wanted =
                asked.position().contains("") ? chosenOrOtherSpelling(asked, found, names) : asked.position();
        fields = new int[wanted.size()];
        for (int i = 0; i < fields.length; i++) {
            String name = PositionCandidate.withoutScale(wanted.get(i));
            // An envelope's position is not its elements'.
            fields[i] = name.isEmpty()
                    ? -1
                    : names.single(
                            gps ? names.matchingOwn(name) : names.matching(name),
                            name,
                            options(asked).get(gps ? i : 0));
        }
        List<String> used = Arrays.stream(fields)
                .mapToObj(field -> field < 0 ? "" : names.name(field))
                .toList();
        description = describe(asked, used);
        requireNoOthers(used, names);
        if (gps && fields.length == 1) {
            lonFirst = Names.putsLongitudeFirst(used.get(0));
            lookInside(used.get(0), names);
        } else if (gps) {
            for (int axis = 0; axis < 2; axis++) {
                scales[axis] = PositionCandidate.scaleOf(asked.position().get(axis), used.get(axis));
                hemispheres[axis] = found.hemispheres().isEmpty()
                                || found.hemispheres().get(axis).isEmpty()
                        ? -1
                        : names.indexOf(found.hemispheres().get(axis));
            }
        }
    }

    static List<ReadOption> options(FieldChoice asked) {
        return !asked.gps()
                ? List.of(ReadOption.COORDINATES)
                : asked.position().size() == 1 ? List.of(ReadOption.POSITION) : List.of(ReadOption.LAT, ReadOption.LON);
    }

    static String describe(FieldChoice asked, List<String> used) {
        if (!asked.gps()) {
            return "coordinates = " + Names.shown(used, " + ");
        }
        return used.size() == 2
                ? "lat = " + Names.shown(used.get(0)) + ", lon = " + Names.shown(used.get(1))
                : "position = " + (used.get(0).isEmpty() ? "the GeoJSON point" : Names.shown(used.get(0)));
    }

    /**
     * A record that lacks the chosen fields may spell them another way. But one that has their parent has just no fix, and
     * a place that is not plainly the record's own, such as a gateway's, never stands in.
     */
    private static List<String> chosenOrOtherSpelling(FieldChoice asked, InferredFields found, FieldNames names)
            throws BadRecord {
        List<String> chosen = found.position();
        String parent = Names.parent(chosen.get(0));
        if (chosen.stream()
                        .anyMatch(name -> name.isEmpty()
                                ? names.has("coordinates")
                                : !names.matchingOwn(name).isEmpty())
                && chosen.stream()
                        .allMatch(name ->
                                name.isEmpty() || !names.matchingOwn(name).isEmpty())) {
            return chosen;
        }
        List<PositionCandidate> others = PositionCandidate.byName(names, asked).stream()
                .filter(place ->
                        !found.transit() && !found.rivals().contains(place.name()) && !Names.isElsewhere(place.name()))
                .filter(place -> Names.parent(place.name()).equals(parent) || (!names.has(parent) && isOwnPlace(place)))
                .sorted(PositionCandidate.ORDER)
                .toList();
        if (others.size() == 1
                || (others.size() > 1 && PositionCandidate.ORDER.compare(others.get(0), others.get(1)) < 0)) {
            return others.get(0).fields();
        }
        String many = names.all().stream()
                .filter(name -> FieldAliases.LAT.fits(name)
                        && Names.isInArray(name)
                        && Names.isEligible(name.replaceAll("\\.\\d+", "")))
                .findFirst()
                .orElse(null);
        if (many != null && found.each() == null && !names.has(parent)) {
            throw manyUnder(many);
        }
        throw BadRecord.missing("the record has no position in " + Names.shown(chosen, " and ") + "; its fields are "
                + names.listAll());
    }

    private static boolean isOwnPlace(PositionCandidate place) {
        String holder = place.fields().size() == 1 ? place.name() : Names.parent(place.name());
        return FieldAliases.POSITION.fits(holder)
                || OWN_PLACE.matcher(Names.leaf(holder)).matches();
    }

    /** A path through one element of an array must not leave out the same field of the next. */
    private static void requireNoOthers(List<String> used, FieldNames names) throws BadRecord {
        for (Matcher index = Names.indexesIn(used.get(0)); index.find(); ) {
            String before = used.get(0).substring(0, index.start());
            String own = before + index.group() + ".";
            String other = before
                    + (index.group().equals("0") ? "1" : "0")
                    + used.get(0).substring(index.end());
            if (names.has(other) && used.stream().allMatch(name -> name.startsWith(own))) {
                throw manyUnder(used.get(0).substring(0, index.end()) + ".x");
            }
        }
    }

    private static BadRecord manyUnder(String field) {
        String array =
                Names.indexesIn(field.replaceFirst("(.*)\\.\\d+\\..*", "$1")).replaceAll("*");
        return BadRecord.manyPoints("a record holds many points under " + BadRecord.quote(array) + "; give "
                + ReadOption.EACH + " " + BadRecord.quote(array) + ", and name the fields of one element");
    }

    /** One field may be a GeoJSON geometry, an object with a latitude and a longitude, or hold WKB beside its SRID. */
    private void lookInside(String name, FieldNames names) {
        String prefix = name.isEmpty() ? "" : name + ".";
        systems = Stream.of(
                        prefix + "crs.properties.name",
                        Row.ENVELOPE + "crs.properties.name",
                        prefix + "srid",
                        name.replaceFirst("[^.]*$", "srid"))
                .mapToInt(names::indexOf)
                .filter(field -> field >= 0)
                .toArray();
        List<String> lats = names.usual(FieldAliases.LAT).stream()
                .filter(inner -> Names.parent(inner).equals(name))
                .toList();
        List<String> lons = names.usual(FieldAliases.LON).stream()
                .filter(inner -> Names.parent(inner).equals(name))
                .toList();
        if (names.has(prefix + "coordinates") || names.has(prefix + "geometries")) {
            geometryType = names.indexOf(prefix + "type");
            fields = new int[] {names.indexOf(prefix + "coordinates.1"), names.indexOf(prefix + "coordinates.0")};
        } else if (names.has(prefix + "wkb")) {
            fields = new int[] {names.indexOf(prefix + "wkb")};
        } else if (lats.size() == 1 && lons.size() == 1) {
            fields = new int[] {names.indexOf(lats.get(0)), names.indexOf(lons.get(0))};
        } else if (names.has(prefix + "x") && names.has(prefix + "y")) {
            fields = new int[] {names.indexOf(prefix + "y"), names.indexOf(prefix + "x")};
        }
    }

    List<String> texts(Row row) {
        return Arrays.stream(fields)
                .mapToObj(row::text)
                .filter(Objects::nonNull)
                .toList();
    }

    double[] read(Row row, Decimal decimal) throws BadRecord {
        for (int field : systems) {
            PointEncodings.requireDegrees(Objects.requireNonNullElse(row.text(field), ""));
        }
        String type = row.text(geometryType);
        if (type != null) {
            PointEncodings.requirePoint(type);
        }
        if (gps && fields.length == 1) {
            return PointEncodings.parse(scalar(row, fields[0], "position"), lonFirst);
        }
        double[] position = new double[fields.length];
        for (int axis = 0; axis < position.length; axis++) {
            Degrees degrees = axis == 0 ? Degrees.LATITUDE : Degrees.LONGITUDE;
            Object value = scalar(row, fields[axis], gps ? degrees.word : "coordinate");
            double number = value instanceof Number given
                    ? given.doubleValue()
                    : gps ? degrees.parse(Row.textOf(value)) : decimal.parse(Row.textOf(value), "coordinate");
            position[axis] = gps ? degrees.in(number / scales[axis], row.text(hemispheres[axis])) : number;
        }
        return position;
    }

    static @Nullable Object scalar(Row row, int field, String what) throws BadRecord {
        Object value = row.value(field);
        if (value instanceof Nest nest) {
            throw BadRecord.malformed(
                    "the " + what + " is an " + (nest.array() ? "array" : "object") + "; name a field inside it");
        }
        return value;
    }
}
