package io.github.flinkdbscan.jobs.decode;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds fields among a record's names, whatever their letter case, spaces and punctuation. */
final class FieldNames {
    /** The usual names of a field, and those that are tried if there is none of these. */
    enum Usual {
        LAT("(gps|decimal|location|position|pos)?(lat|latitude)(deg|degrees|dd|wgs84)?", ".*latitude"),
        LON("(gps|decimal|location|position|pos)?(lon|lng|long|longitude)(deg|degrees|dd|wgs84)?", ".*longitude"),
        TIME(
                "(base|event|gps|utc|fix)?(time|timestamp|datetime|date)(utc|gmt|ms|s)?|ts|tst|epoch|unixtime|recordedat",
                ".*(datetime|timestamp)|timestamp.*|t"),
        ID(
                "id|mmsi|imei|icao24|(vehicle|device|sensor|vessel|ship|taxi|bus|truck|asset|tracker|unit|driver)id",
                "vehicle|device");

        private final Pattern usual;
        private final Pattern rarer;

        Usual(String usual, String rarer) {
            this.usual = Pattern.compile(usual);
            this.rarer = Pattern.compile(rarer);
        }
    }

    private static final Pattern NUMBER = Pattern.compile("[1-9]\\d{0,5}");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern PATH = Pattern.compile("(?:[^.\\s]++\\.)++(?=[^.\\s]++$)");
    private static final int LISTED = 40;

    private final List<String> names;

    FieldNames(List<String> names) {
        this.names = names;
    }

    static boolean isNumber(String name) {
        return NUMBER.matcher(name).matches();
    }

    /** The fields that a given name could mean, by the strictest reading that finds any. */
    List<Integer> matching(String given) {
        List<Integer> found = where(given::equals);
        if (found.isEmpty() && isNumber(given)) {
            return Integer.parseInt(given) <= names.size() ? List.of(Integer.parseInt(given) - 1) : List.of();
        }
        for (String prefix : List.of("", "properties.")) {
            String wanted = plain(prefix + given);
            found = found.isEmpty() && !plain(given).isEmpty()
                    ? where(name -> plain(name).equals(wanted))
                    : found;
        }
        return found;
    }

    List<Integer> where(Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(field -> test.test(names.get(field)))
                .boxed()
                .toList();
    }

    /** The least deeply nested fields with a usual name. */
    List<Integer> usual(Usual field) {
        List<Integer> found = where(name -> field.usual.matcher(leafOf(name)).matches());
        found = found.isEmpty()
                ? where(name -> field.rarer.matcher(leafOf(name)).matches())
                : found;
        long least = found.stream().mapToLong(this::depth).min().orElse(0);
        return found.stream()
                .filter(index -> depth(index) == least && !names.contains(names.get(index) + ".0"))
                .toList();
    }

    /** The paths of the GeoJSON geometries, each with its closing dot. */
    List<String> geometries() {
        if (names.contains("geometry") && names.contains("type")) {
            return List.of("geometry.");
        }
        return names.stream()
                .filter(name -> name.equals("coordinates") || name.endsWith(".coordinates"))
                .map(name -> name.substring(0, name.length() - "coordinates".length()))
                .filter(prefix -> names.contains(prefix + "type"))
                .limit(LISTED)
                .toList();
    }

    String leaf(int field) {
        return leafOf(names.get(field));
    }

    String list(List<Integer> fields) {
        return fields.stream()
                .limit(LISTED)
                .map(field -> BadRecord.quote(names.get(field)))
                .collect(Collectors.joining(", ", "", fields.size() > LISTED ? ", ..." : ""));
    }

    String listAll() {
        return list(where(name -> true));
    }

    private long depth(int field) {
        Matcher path = PATH.matcher(names.get(field));
        return path.lookingAt()
                ? path.group().chars().filter(character -> character == '.').count()
                : 0;
    }

    private static String leafOf(String name) {
        Matcher path = PATH.matcher(name);
        return plain(path.lookingAt() ? name.substring(path.end()) : name);
    }

    private static String plain(String name) {
        return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
