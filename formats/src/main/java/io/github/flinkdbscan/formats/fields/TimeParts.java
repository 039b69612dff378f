package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.row.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Times that come in parts: in several fields, as an array, or as an object. Each becomes the text of one time. */
public final class TimeParts {
    private static final List<Pattern> NAMES = Stream.of(
                    "year|yr|yyyy|yy",
                    "month|monthvalue|mon|mo|mm",
                    "day|dayofmonth|dy|dd",
                    "hour|hours|hr|hh|hourofday",
                    "minute|minutes|min|mn|mm",
                    "second|seconds|sec|ss")
            .map(names -> Pattern.compile("(?:utc|gps)?(?:" + names + ")(?:utc)?"))
            .toList();

    private static final int HOUR = 3;
    private static final Pattern SMALL = Pattern.compile("\\d\\d?(\\.\\d+)?");
    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");

    /** Finland writes 14.05.30, and France 14h05. By itself the first could be a date, but not after one. */
    private static final Pattern CLOCK_WITHOUT_COLONS =
            Pattern.compile("\\d\\d?(\\.\\d\\d\\.\\d\\d([.,]\\d+)?|h\\d\\d)");

    private TimeParts() {}

    /** The fields for the year, the month, the day and as much of the clock as there is; empty if there are none. */
    static List<String> inColumns(FieldNames names) {
        return names.all().stream()
                .filter(name -> NAMES.get(0).matcher(Names.leaf(name)).matches() && Names.isEligible(name))
                .map(year -> following(names, year, 1))
                .filter(parts -> parts.size() >= HOUR)
                .findFirst()
                .orElse(List.of());
    }

    /** A date's field, and those beside it for the hour and what is finer. */
    static List<String> withClock(FieldNames names, String date) {
        return following(names, date, HOUR);
    }

    private static List<String> following(FieldNames names, String first, int from) {
        List<String> parts = new ArrayList<>(List.of(first));
        for (int part = from; part < NAMES.size() && parts.size() > part - from; part++) {
            Pattern wanted = NAMES.get(part);
            names.all().stream()
                    .filter(name -> wanted.matcher(Names.leaf(name)).matches()
                            && !parts.contains(name)
                            && Names.parent(name).equals(Names.parent(first))
                            && Names.isOfEnvelope(name) == Names.isOfEnvelope(first))
                    .findFirst()
                    .ifPresent(parts::add);
        }
        return parts;
    }

    /** A date, or a year, a month and a day; then a clock, or an hour and what is finer; then anything else, such as a zone. */
    public static String joined(List<String> parts) {
        boolean dateInParts = parts.size() >= HOUR
                && parts.get(0).matches("\\d{4}")
                && isSmall(parts.get(1))
                && isSmall(parts.get(2));
        int next = dateInParts ? HOUR : 1;
        StringBuilder text = new StringBuilder(
                dateInParts ? parts.get(0) + "-" + padded(parts.get(1)) + "-" + padded(parts.get(2)) : parts.get(0));
        int clock = next;
        if (parts.size() > next && isSmall(parts.get(next)) && text.indexOf(":") < 0) {
            for (; next < parts.size() && next < clock + 3 && isSmall(parts.get(next)); next++) {
                text.append(next == clock ? ' ' : ':').append(padded(parts.get(next)));
            }
            text.append(next == clock + 1 ? ":00" : "");
        }
        for (String part : parts.subList(next, parts.size())) {
            boolean needsColons = text.indexOf(":") < 0
                    && part.indexOf(':') < 0
                    && CLOCK_WITHOUT_COLONS.matcher(part).matches();
            text.append(' ').append(needsColons ? part.replaceFirst("[.h]", ":").replaceFirst("\\.", ":") : part);
        }
        return text.toString();
    }

    private static boolean isSmall(String part) {
        return SMALL.matcher(part).matches();
    }

    private static String padded(String part) {
        String number = part.replaceFirst("\\.0+$", "");
        return number.length() == 1 || number.charAt(1) == '.' ? "0" + number : number;
    }

    /** Jackson's [2025,3,18,9,30,5,123000000], or the seconds and nanoseconds of Protobuf, Firestore or Java. Null for anything else. */
    static @Nullable String of(Row row, int field) {
        Map<String, String> members = new LinkedHashMap<>();
        row.members(field).forEach((key, value) -> members.put(Names.plain(key), String.valueOf(Row.textOf(value))));
        String seconds = members.getOrDefault("seconds", members.getOrDefault("epochsecond", ""));
        String nanos = Stream.of("nanos", "nanoseconds", "nano", "6")
                .map(members::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("0");
        if (!WHOLE.matcher(nanos).matches()) {
            return null;
        }
        String fraction = "." + "0".repeat(9 - nanos.length()) + nanos;
        if (seconds.matches("\\d{9,11}")) {
            return seconds + fraction;
        }
        List<String> parts = List.copyOf(members.values());
        boolean isArray = members.containsKey("0")
                && parts.size() >= HOUR
                && parts.size() <= NAMES.size() + 1
                && parts.get(0).matches("\\d{4}")
                && parts.stream().skip(1).limit(NAMES.size() - 1).allMatch(part -> part.matches("\\d\\d?"));
        return isArray
                ? joined(parts.subList(0, Math.min(NAMES.size(), parts.size())))
                        + (parts.size() > NAMES.size() ? fraction : "")
                : null;
    }
}
