package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.EpochUnit;
import io.github.flinkdbscan.formats.value.Zones;
import io.github.flinkdbscan.formats.value.Zoning;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checks that one record's values can fail by themselves, so that they hold for every record of a file or a stream. Not thread-safe. */
public final class RecordChecks {

    /** In degrees, about eleven metres. A receiver's filter can leave its zeros a little off. */
    private static final double NEAR_ORIGIN = 1e-4;

    private static final double AIS_NO_LATITUDE = 91;
    private static final double AIS_NO_LONGITUDE = 181;
    private static final Set<Double> NO_READING = Set.of(-999.0, -999.9, -9999.0, -9999.9, -99_999.0, -32_768.0);
    private static final int REMEMBERED_KEYS = 100_000;

    private final Space space;
    private final Checks checks;
    private final boolean rejectsNoFix;

    /** Whether the input's other times have offsets or are epoch times; null if that is not known, or does not matter. */
    private final @Nullable Boolean zoned;

    private final boolean timeMatters;
    private final Set<String> soundKeys = new HashSet<>();

    RecordChecks(ReadPlan plan) {
        space = plan.space();
        checks = plan.checks();
        rejectsNoFix = checks.raises(Rule.NO_FIX);
        zoned = checks.raises(Rule.MIXED_ZONES)
                ? Objects.requireNonNull(plan.found()).zoned()
                : null;
        timeMatters = plan.fields().timeMatters();
    }

    double[] position(double[] position) throws BadRecord {
        if (rejectsNoFix && isMarkForNone(position)) {
            throw BadRecord.noFix("the position " + Arrays.toString(position) + " is what a device sends when its "
                    + (space.isGps() ? "fix" : "reading") + " is not available");
        }
        String problem = space.problemWith(position);
        if (problem != null) {
            throw outOfRange(position, problem);
        }
        if (checks.rejectZero()
                && (space.isGps()
                        ? Degrees.isNearZero(position)
                        : Arrays.stream(position).allMatch(coordinate -> coordinate == 0))) {
            throw BadRecord.noFix("the position is all zeros" + (space.isGps() ? " or nearly so" : "") + ", which "
                    + ReadOption.REJECT_ZERO + " takes for no fix");
        }
        return position;
    }

    /** A sensor may well read 0, and may read -999 on one axis, but not on all at once. */
    private boolean isMarkForNone(double[] position) {
        double first = position[0];
        if (position.length > 1
                && first == position[1]
                && NO_READING.contains(space.isGps() ? -Math.abs(first) : first)) {
            return Arrays.stream(position).allMatch(other -> other == first);
        }
        return space.isGps() && isGpsMark(first, position[1]);
    }

    private static boolean isGpsMark(double lat, double lon) {
        return (Math.abs(lat) < NEAR_ORIGIN && Math.abs(lon) < NEAR_ORIGIN)
                || (lat == -1 && lon == -1)
                || lat == AIS_NO_LATITUDE
                || lon == AIS_NO_LONGITUDE;
    }

    private BadRecord outOfRange(double[] position, String problem) {
        if (space.isGps() && space.problemWith(new double[] {position[1], position[0]}) == null) {
            return BadRecord.swapped(problem + "; are " + ReadOption.LAT + " and " + ReadOption.LON + " swapped?");
        }
        boolean scaled = space.isGps() && Math.abs(position[0]) > 1e5 && position[0] % 1 == 0 && position[1] % 1 == 0;
        return BadRecord.outOfRange(problem
                + (scaled
                        ? "; for degrees in whole numbers give the scale, as in " + ReadOption.LAT
                                + " lat/1e7, or for semicircles " + ReadOption.FIELD + " 'lat=semicircles(lat)'"
                        : ""));
    }

    /** For the value of a condition. AIS, for one, sends the heading 511 when it has none. */
    void value(String field, double value) throws BadRecord {
        if (!Condition.isAngle(value) && rejectsNoFix && checks.angles().contains(field)) {
            throw BadRecord.noFix("the angle " + BadRecord.quote(field) + " is " + value
                    + ", which is outside -360..360 and so stands for none");
        }
    }

    /** Takes the time, the value that it was read from, and how it came by its offset, which is null for an epoch time. */
    Instant time(Instant time, Object value, @Nullable Zoning zoning) throws BadRecord {
        // A small number, such as 0 or -1, stands for no time at all, and says nothing of the others' zone.
        if (zoning == null && (time.isBefore(Instant.EPOCH) || EpochUnit.isEarly(time.toEpochMilli()))) {
            return time;
        }
        if (zoned != null && zoned != (zoning == null || zoning.written())) {
            throw BadRecord.ambiguous(Doubt.of(
                    Rule.MIXED_ZONES,
                    "the time " + BadRecord.quote(String.valueOf(Row.textOf(value)))
                            + (zoned
                                    ? " has no offset, while others have one or are epoch times"
                                    : " has an offset or is an epoch time, while others have no offset")
                            + "; name the zone of those without, as in " + ReadOption.TIME_ZONE + " Europe/Berlin",
                    Advice.of("if they are in UTC,", ReadOption.TIME_ZONE, "UTC")));
        }
        if (zoning != null) {
            requireOneMeaning(String.valueOf(Row.textOf(value)), zoning);
        }
        return time;
    }

    private void requireOneMeaning(String text, Zoning zoning) throws BadRecord {
        if (zoning.meanings().size() > 1 && checks.raises(Rule.ZONE_ABBREVIATION)) {
            throw BadRecord.ambiguous(ofAbbreviation(text, zoning.meanings()));
        }
        ZoneOffsetTransition change = zoning.clockChange();
        if (change != null && timeMatters && checks.raises(Rule.CLOCK_CHANGE)) {
            throw BadRecord.ambiguous(Doubt.of(
                    Rule.CLOCK_CHANGE,
                    "the time " + BadRecord.quote(text)
                            + (change.isOverlap()
                                    ? " occurs twice in its zone, whose clocks go back then"
                                    : " does not occur in its zone, whose clocks skip it")
                            + "; export the times with their offsets",
                    Stream.of(change.getOffsetBefore(), change.getOffsetAfter())
                            .filter(offset -> !zoning.written())
                            .map(offset -> Advice.of(
                                    "if all are in UTC" + offset.getId().replace("Z", "") + ",",
                                    ReadOption.TIME_ZONE,
                                    offset.getId()))
                            .toList()));
        }
    }

    /** Takes the meanings with the likeliest first. */
    public static Doubt ofAbbreviation(String time, List<Zones.Meaning> meanings) {
        return Doubt.of(
                Rule.ZONE_ABBREVIATION,
                "the abbreviation in " + BadRecord.quote(time) + " has several meanings",
                meanings.stream()
                        .map(meaning -> Advice.of("for UTC" + meaning.offset(), ReadOption.TIME_ZONE, meaning.zone()))
                        .toList());
    }

    /** Refuses a key that has no settings of its own only because their table spells it a little otherwise. */
    String key(String key) throws BadRecord {
        if (checks.keys().isEmpty() || soundKeys.contains(key) || !checks.raises(Rule.KEY_SPELLING)) {
            return key;
        }
        List<String> alike = checks.keys().getOrDefault(Checks.fold(key), List.of(key));
        if (!alike.contains(key)) {
            throw BadRecord.ambiguous(
                    Doubt.of(
                            Rule.KEY_SPELLING,
                            "the key " + BadRecord.quote(key) + " has no settings of its own, but "
                                    + BadRecord.quote(alike.get(0))
                                    + " has; spell it in their table as the input does, with the same case, spaces, zeros and form of accents"));
        }
        if (soundKeys.size() < REMEMBERED_KEYS) {
            soundKeys.add(key);
        }
        return key;
    }

    /** Takes the text at fault, in words. */
    static Doubt badBytes(String what) {
        return Doubt.of(
                Rule.ENCODING,
                what + " has bytes that are not valid text; send or save it as UTF-8, or name a file's encoding with "
                        + ReadOption.ENCODING
                        + ", such as windows-1252 for western Europe or windows-1251 for Cyrillic");
    }
}
