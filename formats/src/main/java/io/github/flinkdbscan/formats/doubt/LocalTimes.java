package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.Zones;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules on times whose zone is in doubt. */
final class LocalTimes {
    /** No abbreviation means this, so a time that reads the same here as in UTC has a zone of its own. */
    private static final ZoneOffset NOBODYS = ZoneOffset.ofHoursMinutes(0, 17);

    private static final Pattern SURE_NAME =
            Pattern.compile(".*(tz|timezone|utcoffset|gmtoffset|zoneoffset|offsetutc|timeoffset).*");
    private static final Pattern LOOSE_NAME = Pattern.compile(".*(zone|offset|utc|gmt).*");

    /** One that follows the clock counts, whatever abbreviation is beside it. */
    private static final Pattern OFFSET = Pattern.compile(":\\d\\d(\\.\\d+)? ?(UTC|GMT)?[-+]\\d");

    private static final Pattern NAME_PART =
            Pattern.compile("(?i)(UTC|GMT)[-+][\\d:]+|(UTC|GMT)|(?<![a-z])[a-z]{3,4}(?![a-z])");

    private LocalTimes() {}

    static Stream<Doubt> abbreviation(Evidence evidence) {
        ZoneId zone = evidence.plan.times().zone();
        Evidence.Entry open = evidence.read().stream()
                .filter(entry -> meanings(entry, zone).size() > 1)
                .findFirst()
                .orElse(null);
        if (open == null) {
            return Stream.empty();
        }
        List<Zones.Meaning> meanings = meanings(open, zone);
        long local = open.reading().millis() + millisOf(meanings.get(0).offset());
        // The records whose zone is plain show which meaning is likeliest.
        long near = evidence.read().stream()
                .filter(entry -> meanings(entry, zone).size() <= 1)
                .findFirst()
                .orElse(open)
                .reading()
                .millis();
        return Doubt.of(
                false,
                "the abbreviation in " + quote(String.valueOf(open.time()))
                        + " has several meanings, and is read as UTC"
                        + meanings.get(0).offset(),
                meanings.stream()
                        .sorted(Comparator.comparingLong(
                                meaning -> Math.abs(local - millisOf(meaning.offset()) - near)))
                        .map(meaning -> Advice.of("for UTC" + meaning.offset(), ReadOption.TIME_ZONE, meaning.zone()))
                        .toList());
    }

    private static List<Zones.Meaning> meanings(Evidence.Entry entry, ZoneId zone) {
        String time = entry.time();
        return time == null || !time.contains(" ") || OFFSET.matcher(time).find()
                ? List.of()
                : Zones.meaningsIn(time, zone);
    }

    private static long millisOf(ZoneOffset offset) {
        return 1000L * offset.getTotalSeconds();
    }

    static Stream<Doubt> zoneField(Evidence evidence) {
        List<String> fields = evidence.timeNames();
        if (!evidence.canWriteTime()
                || evidence.read().stream().limit(1).allMatch(entry -> localTimeOf(evidence, entry) == null)) {
            return Stream.empty();
        }
        ZoneId own = evidence.plan.times().zone();
        ZoneId named = NAME_PART
                .matcher(String.join(" ", fields))
                .results()
                .map(word -> Zones.named(word.group().toUpperCase(Locale.ROOT), own))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (named != null) {
            return own.normalized().equals(ZoneOffset.UTC) && !named.equals(ZoneOffset.UTC)
                    ? Doubt.warning(
                            "the times are read in UTC, but the name " + quote(fields.get(0)) + " gives another zone",
                            Advice.of("for that zone", ReadOption.TIME_ZONE, named.getId()))
                    : Stream.empty();
        }
        return evidence.otherNames().stream()
                .filter(name -> holdsOtherZones(evidence, name))
                .limit(1)
                .flatMap(name -> {
                    String start = "datetime(" + Cel.joined(fields) + ", ";
                    List<Advice> advice = new ArrayList<>(
                            List.of(Clocks.replacingTime("if they are local,", fields, start + Cel.field(name) + ")")));
                    // JavaScript's getTimezoneOffset counts minutes to the west.
                    if (Names.leaf(name).equals("timezoneoffset")
                            && Numbers.areWithin(evidence.texts(name), -900, 900)) {
                        advice.add(
                                name.endsWith("timezoneOffset") ? 0 : 1,
                                Clocks.replacingTime(
                                        "if it counts westwards, as JavaScript's does,",
                                        fields,
                                        start + "-" + Cel.field(name) + ")"));
                    }
                    advice.add(Clocks.replacingTime("if they are in UTC,", fields, start + "\"UTC\")"));
                    return Doubt.of(
                            false,
                            "the times have no zone and are read in "
                                    + evidence.plan.times().zone().getId().replaceFirst("^Z$", "UTC") + ", but "
                                    + quote(name) + " seems to give one",
                            advice);
                });
    }

    private static boolean holdsOtherZones(Evidence evidence, String name) {
        if (!LOOSE_NAME.matcher(Names.leaf(name)).matches()
                && !SURE_NAME.matcher(Names.leaf(name)).matches()) {
            return false;
        }
        ZoneId own = evidence.plan.times().zone();
        boolean takesNumbers = SURE_NAME.matcher(Names.leaf(name)).matches();
        boolean differs = false;
        for (Evidence.Entry entry : evidence.read()) {
            String text = entry.text(name);
            Instant time = entry.reading().time();
            ZoneId zone = takesNumbers ? Zones.namedOrCounted(text, own) : Zones.named(text, own);
            if (zone == null && !text.isEmpty()) {
                return false;
            }
            differs |= zone != null
                    && time != null
                    && !zone.getRules().getOffset(time).equals(own.getRules().getOffset(time));
        }
        return differs;
    }

    static Stream<Doubt> clockChange(Evidence evidence) {
        ZoneId zone = evidence.plan.times().zone();
        return evidence.read().stream()
                .filter(entry -> !zone.getRules().isFixedOffset()
                        && isNearChange(entry.reading().time(), zone))
                .flatMap(entry -> {
                    LocalDateTime local = localTimeOf(evidence, entry);
                    ZoneOffsetTransition change =
                            local == null ? null : zone.getRules().getTransition(local);
                    return change == null
                            ? Stream.empty()
                            : Doubt.warning(
                                    "the time " + quote(String.valueOf(entry.time()))
                                            + (change.isOverlap()
                                                    ? " occurs twice in " + zone
                                                            + " and is read as the earlier, so positions an hour apart may share a window"
                                                    : " does not occur in " + zone + ", whose clocks skip that hour")
                                            + "; export the times with their offsets",
                                    fixed(change.getOffsetBefore()),
                                    fixed(change.getOffsetAfter()));
                })
                .limit(1);
    }

    private static boolean isNearChange(@Nullable Instant time, ZoneId zone) {
        return time != null
                && !zone.getRules()
                        .getOffset(time.minusSeconds(7200))
                        .equals(zone.getRules().getOffset(time.plusSeconds(7200)));
    }

    private static Advice fixed(ZoneOffset offset) {
        return Advice.of(
                "if all are in UTC" + offset.getId().replace("Z", "") + ",", ReadOption.TIME_ZONE, offset.getId());
    }

    /** Null if the record's time says itself which instant it is. */
    private static @Nullable LocalDateTime localTimeOf(Evidence evidence, Evidence.Entry entry) {
        TimeStyle style = evidence.plan.times();
        String text = Objects.requireNonNullElse(entry.time(), "");
        try {
            Instant inUtc = new TimeParser(style.withZone(ZoneOffset.UTC)).parse(text);
            return inUtc.equals(new TimeParser(style.withZone(NOBODYS)).parse(text))
                    ? null
                    : LocalDateTime.ofInstant(inUtc, ZoneOffset.UTC);
        } catch (BadRecord e) {
            return null;
        }
    }
}
