package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.ShellWords;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a sample's GPS position, by the fields' names and their values. */
final class PositionSearch {
    private final Sample sample;
    private final FieldChoice asked;

    /** The best first. */
    final List<PositionCandidate> places;

    PositionSearch(Sample sample, FieldChoice asked) {
        this.sample = sample;
        this.asked = asked;
        Set<PositionCandidate> all = new LinkedHashSet<>();
        if (asked.gps() && asked.position().size() == 2) {
            sample.shapes().forEach(names -> all.addAll(PositionCandidate.byName(names, asked)));
        }
        if (asked.position().equals(List.of("", ""))) {
            sample.names().all().stream()
                    .filter(name -> !Names.isOfEnvelope(name) && holdsPositions(name) && Names.isEligible(name))
                    .forEach(name -> all.add(new PositionCandidate(List.of(name), PositionCandidate.ONE_FIELD)));
        }
        Map<PositionCandidate, Long> counts = all.stream().collect(Collectors.toMap(place -> place, this::count));
        places = all.stream()
                .sorted(Comparator.<PositionCandidate, Boolean>comparing(
                                place -> counts.getOrDefault(place, 0L) == 0 || Names.isElsewhere(place.name()))
                        .thenComparing(PositionCandidate.ORDER)
                        .thenComparing(place -> -counts.getOrDefault(place, 0L)))
                .toList();
    }

    /** Whether the sample has the position that is wanted, or one that could be it. */
    boolean findsAny() {
        return asked.position().contains("")
                ? !places.isEmpty()
                : asked.position().stream()
                        .noneMatch(name -> sample.names()
                                .matchingOwn(PositionCandidate.withoutScale(name))
                                .isEmpty());
    }

    PositionCandidate best() throws BadRecord, Ambiguous {
        if (places.isEmpty()) {
            FieldNames names = sample.names();
            for (String given :
                    asked.position().stream().filter(name -> !name.isEmpty()).toList()) {
                names.given(
                        PositionCandidate.withoutScale(given),
                        given.equals(asked.position().get(0)) ? ReadOption.LAT : ReadOption.LON);
            }
            for (String array : names.usual(FieldAliases.POSITION)) {
                if (names.has(array + ".1")) {
                    throw BadRecord.missing(Names.shown(array)
                            + " is an array, whose order is not known; for the longitude first give "
                            + ShellWords.line(List.of(
                                    ReadOption.LAT.toString(), array + ".1", ReadOption.LON.toString(), array + ".0")));
                }
            }
            boolean hasLat = !asked.position().get(0).isEmpty()
                    || !names.usual(FieldAliases.LAT).isEmpty();
            throw hasLat
                    ? names.noneLike("the longitude", ReadOption.LON)
                    : names.noneLike(
                            "the latitude",
                            ReadOption.LAT + ", or give " + ReadOption.POSITION + " for one field, or "
                                    + ReadOption.COORDINATES + " for sensor points");
        }
        PositionCandidate best = places.get(0);
        List<String> tied = places.stream()
                .filter(other -> other.equals(best)
                        || (count(other) > 0 && isAsGood(other, best) && sample.compete(best.name(), other.name())))
                .flatMap(place -> place.fields().stream())
                .distinct()
                .toList();
        if (tied.size() > best.fields().size()) {
            throw new Ambiguous(FieldNames.several(
                    "the position",
                    tied,
                    best.fields().size() == 1
                            ? ReadOption.POSITION.toString()
                            : ReadOption.LAT + " and " + ReadOption.LON));
        }
        return best;
    }

    /** A rarer name nearer the top is as likely to be the record's own as a usual one further down. */
    private static boolean isAsGood(PositionCandidate other, PositionCandidate best) {
        return PositionCandidate.ORDER.compare(other, best) == 0
                || (other.tier() == 1
                        && !Names.isElsewhere(other.name())
                        && Names.depth(other.name()) < Names.depth(best.name()));
    }

    /** The fields that say on which side of the equator and of Greenwich a place is, if there are any. */
    List<String> hemispheres(List<String> pair) throws Ambiguous {
        String north = hemisphere(pair.get(0), FieldAliases.NORTH_SOUTH, Degrees.LATITUDE);
        String east = hemisphere(pair.get(1), FieldAliases.EAST_WEST, Degrees.LONGITUDE);
        boolean named = FieldAliases.NORTH_SOUTH.fits(north) || FieldAliases.EAST_WEST.fits(east);
        // One unnamed column of letters may as well be a heading.
        return named || (!north.isEmpty() && !east.isEmpty()) ? List.of(north, east) : List.of();
    }

    private String hemisphere(String of, FieldAliases usual, Degrees axis) throws Ambiguous {
        FieldNames names = sample.names();
        int next = names.indexOf(of) + 1;
        List<String> found = Stream.concat(
                        names.all().stream()
                                .filter(name ->
                                        usual.fits(name) && Names.parent(name).equals(Names.parent(of))),
                        names.all().stream().skip(next).limit(1))
                .distinct()
                .filter(name -> !name.equals(of)
                        && 10L
                                        * sample.texts(name).stream()
                                                .filter(axis::isHemisphere)
                                                .count()
                                > 9L * sample.texts(name).size())
                .toList();
        if (found.size() > 1 && usual.fits(found.get(1)) && sample.areRivals(found.get(0), found.get(1))) {
            throw new Ambiguous("several fields could be the hemisphere of " + Names.shown(of) + ": "
                    + Names.shown(found, ", ") + "; keep only one");
        }
        return found.isEmpty() ? "" : found.get(0);
    }

    private long count(PositionCandidate place) {
        return place.name().isEmpty()
                ? sample.entries.size()
                : sample.texts(place.name()).size()
                        + (place.tier() == PositionCandidate.GEOJSON ? sample.count(place.name()) : 0);
    }

    private boolean holdsPositions(String name) {
        List<Object> values = sample.entries.stream()
                .map(entry -> entry.value(name))
                .filter(value -> value != null && !"".equals(value))
                .limit(20)
                .toList();
        boolean named = FieldAliases.POSITION.fits(name);
        return 2
                        * values.stream()
                                .filter(value ->
                                        PointEncodings.isGeometry(value) || (named && PointEncodings.isPair(value)))
                                .count()
                > values.size();
    }
}
