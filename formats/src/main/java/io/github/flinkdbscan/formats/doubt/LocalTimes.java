package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.fields.RecordChecks;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.Zones;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules on times whose zone is in doubt. */
final class LocalTimes {

    private static final Pattern SURE_NAME =
            Pattern.compile(".*(tz|timezone|utcoffset|gmtoffset|zoneoffset|offsetutc|timeoffset).*");
    private static final Pattern LOOSE_NAME = Pattern.compile(".*(zone|offset|utc|gmt).*");

    private static final Pattern NAME_PART =
            Pattern.compile("(?i)(UTC|GMT)[-+][\\d:]+|(UTC|GMT)|(?<![a-z])[a-z]{3,4}(?![a-z])");

    private LocalTimes() {}

    static Stream<Doubt> abbreviation(Evidence evidence) {
        Evidence.Entry open = evidence.read().stream()
                .filter(entry -> meanings(entry).size() > 1)
                .findFirst()
                .orElse(null);
        if (open == null) {
            return Stream.empty();
        }
        List<Zones.Meaning> meanings = meanings(open);
        long local = open.reading().millis() + millisOf(meanings.get(0).offset());
        // The records whose zone is plain show which meaning is likeliest.
        long near = evidence.read().stream()
                .filter(entry -> meanings(entry).size() <= 1)
                .findFirst()
                .orElse(open)
                .reading()
                .millis();
        return Stream.of(RecordChecks.ofAbbreviation(
                String.valueOf(open.time()),
                meanings.stream()
                        .sorted(Comparator.comparingLong(
                                meaning -> Math.abs(local - millisOf(meaning.offset()) - near)))
                        .toList()));
    }

    private static List<Zones.Meaning> meanings(Evidence.Entry entry) {
        return entry.zoning() == null ? List.of() : entry.zoning().meanings();
    }

    private static long millisOf(ZoneOffset offset) {
        return 1000L * offset.getTotalSeconds();
    }

    static Stream<Doubt> zoneField(Evidence evidence) {
        List<String> fields = evidence.timeNames();
        if (!evidence.canWriteTime()
                || evidence.read().stream()
                        .limit(1)
                        .allMatch(entry ->
                                entry.zoning() == null || entry.zoning().written())) {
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
                    ? Stream.of(Doubt.of(
                            Rule.ZONE_FIELD,
                            "the times are read in UTC, but the name " + quote(fields.get(0)) + " gives another zone",
                            Advice.of("for that zone", ReadOption.TIME_ZONE, named.getId()),
                            Advice.of("for UTC", ReadOption.TIME_ZONE, "UTC")))
                    : Stream.empty();
        }
        return evidence.otherNames().stream()
                .filter(name -> holdsOtherZones(evidence, name))
                .limit(1)
                .flatMap(name -> {
                    String start = "datetime(" + Cel.joined(fields) + ", ";
                    List<Advice> advice = new ArrayList<>(List.of(Clocks.withField(evidence, "if they are local,", name)
                            .filter(simple ->
                                    evidence.texts(name).stream().allMatch(zone -> Zones.named(zone, own) != null))
                            .orElseGet(() -> Clocks.replacingTime(
                                    "if they are local,", fields, start + Cel.field(name) + ")"))));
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
                    advice.add(Advice.of("if they are in UTC,", ReadOption.TIME_ZONE, "UTC"));
                    return Stream.of(Doubt.of(
                            Rule.ZONE_FIELD,
                            "the times have no zone and are read in "
                                    + evidence.plan.times().zone().getId().replaceFirst("^Z$", "UTC") + ", but "
                                    + quote(name) + " seems to give one",
                            advice));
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
}
