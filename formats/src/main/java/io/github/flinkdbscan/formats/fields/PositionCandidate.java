package io.github.flinkdbscan.formats.fields;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fields that could hold a GPS position.
 *
 * @param fields the latitude and the longitude, or one field that holds both; an empty name is the record itself
 * @param tier how sure their names are, from 0
 */
record PositionCandidate(List<String> fields, int tier) {
    static final int GEOJSON = -1;
    static final int ONE_FIELD = 3;

    /** The better first. Two that are equal by this leave the choice open. */
    static final Comparator<PositionCandidate> ORDER = Comparator.<PositionCandidate, Boolean>comparing(
                    place -> Names.isElsewhere(place.name()))
            .thenComparingInt(PositionCandidate::tier)
            .thenComparingInt(place -> Names.depth(place.name()));

    /** As in {@code lat/1e7}. */
    private static final Pattern SCALE = Pattern.compile("(?i)(.+)/([1-9]\\d{0,9}(?:\\.\\d{1,20})?(?:e\\d)?)");

    String name() {
        return fields.get(0);
    }

    static String withoutScale(String given) {
        Matcher scale = SCALE.matcher(given);
        return scale.matches() ? scale.group(1) : given;
    }

    /** What a field's whole numbers are to be divided by, as it was given or as it is named. */
    static double scaleOf(String given, String name) {
        Matcher scale = SCALE.matcher(given);
        String leaf = Names.leaf(name);
        return Double.parseDouble(
                scale.matches()
                        ? scale.group(2)
                        : leaf.matches(".*(lat|lon|lng|long|itude)e[567]")
                                ? "1" + leaf.substring(leaf.length() - 2)
                                : "1");
    }

    /** The places that a record's names alone suggest, with any half that the user gave. */
    static List<PositionCandidate> byName(FieldNames names, FieldChoice asked) {
        boolean open = asked.position().equals(List.of("", ""));
        List<PositionCandidate> places = new ArrayList<>(open ? geometries(names) : List.of());
        List<String> lats = halves(names, asked.position().get(0), FieldAliases.LAT);
        List<String> lons = halves(names, asked.position().get(1), FieldAliases.LON);
        for (String lat : lats) {
            List<String> beside = lons.stream()
                    .filter(lon -> Names.parent(lon).equals(Names.parent(lat)))
                    .toList();
            List<String> alike = beside.stream()
                    .filter(lon -> affixes(lon).equals(affixes(lat)))
                    .toList();
            for (String lon :
                    !alike.isEmpty() ? alike : !beside.isEmpty() || lats.size() + lons.size() > 2 ? beside : lons) {
                int tier = Math.max(
                        FieldAliases.LAT.fits(lat) ? FieldAliases.LAT.tierOf(lat) : 0,
                        FieldAliases.LON.fits(lon) ? FieldAliases.LON.tierOf(lon) : 0);
                places.add(new PositionCandidate(List.of(lat, lon), tier));
            }
        }
        return places;
    }

    private static List<String> halves(FieldNames names, String given, FieldAliases usual) {
        return given.isEmpty()
                ? names.usual(usual).stream()
                        .filter(name -> !Names.isOfEnvelope(name))
                        .limit(100)
                        .toList()
                : names.matchingOwn(withoutScale(given)).stream()
                        .map(names::name)
                        .toList();
    }

    private static String affixes(String name) {
        return Names.leaf(name)
                .replaceFirst("latitude|longitude|long|lat|lon|lng", "")
                .replaceFirst("(ns|ew)$", "");
    }

    private static List<PositionCandidate> geometries(FieldNames names) {
        if (names.has("geometry") && names.has("type")) {
            return List.of(new PositionCandidate(List.of("geometry"), GEOJSON));
        }
        return names.all().stream()
                .filter(name -> name.equals("coordinates") || name.endsWith(".coordinates"))
                .filter(name -> !Names.isOfEnvelope(name)
                        && Names.isEligible(name)
                        && names.has(name + ".0")
                        && names.has(name.replaceFirst("coordinates$", "type")))
                .map(name -> new PositionCandidate(List.of(Names.parent(name)), GEOJSON))
                .toList();
    }
}
