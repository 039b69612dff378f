package io.github.flinkdbscan.formats.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the name of a zone means. An abbreviation is one offset whatever the date, and Java's own reading of them is not. */
public final class Zones {
    /** With the hours east of Greenwich. Of several meanings the commonest is first, and each has a zone that uses it. */
    private static final String TABLE = """
        UTC 0, GMT 0, WET 0, WEST 1, CET 1, CEST 2, MET 1, MEST 2, MEZ 1, MESZ 2, EET 2, EEST 3, MSK 3, TRT 3,
        WAT 1, CAT 2, SAST 2, EAT 3, IDT 3, PKT 5, NPT 5.75, ICT 7, WIB 7, WITA 8, WIT 9, SGT 8, MYT 8, HKT 8, PHT 8, JST 9, KST 9,
        AWST 8, ACST 9.5, ACDT 10.5, AEST 10, AEDT 11, NZST 12, NZDT 13, HST -10, HDT -9, AKST -9, AKDT -8, PDT -7, MST -7, MDT -6,
        EST -5, EDT -4, ADT -3, NST -3.5, NDT -2.5, COT -5, PET -5, CLT -4, CLST -3, ART -3, BRT -3,
        CST -6 America/Chicago, CST 8 Asia/Shanghai, CST -5 America/Havana, CDT -5 America/Chicago, CDT -4 America/Havana,
        PST -8 America/Los_Angeles, PST 8 Asia/Manila, IST 5.5 Asia/Kolkata, IST 2 Asia/Jerusalem, IST 1 Europe/Dublin,
        BST 1 Europe/London, BST 6 Asia/Dhaka, AST -4 America/Halifax, AST 3 Asia/Riyadh, GST 4 Asia/Dubai, GST -2 Atlantic/South_Georgia""";

    /** One meaning of an abbreviation. The zone is empty where it has no other. */
    public record Meaning(String abbreviation, ZoneOffset offset, String zone) {}

    private static final Map<String, List<Meaning>> MEANINGS = Pattern.compile(",\\s*")
            .splitAsStream(TABLE)
            .map(entry -> entry.split(" "))
            .map(words -> new Meaning(
                    words[0],
                    ZoneOffset.ofTotalSeconds((int) (3600 * Double.parseDouble(words[1]))),
                    words.length > 2 ? words[2] : ""))
            .collect(Collectors.groupingBy(Meaning::abbreviation));

    private static final Pattern WORD = Pattern.compile("(?<![\\p{L}/_])\\p{Alpha}{3,4}(?![\\p{L}/_])");
    private static final Pattern OFFSET = Pattern.compile(
            "(?:UTC|GMT)? ?([-+])(\\d\\d?):(\\d\\d)|(?:UTC|GMT)? ?([-+])([01]\\d)([0134][05])|(?:UTC|GMT) ?([-+])(\\d\\d?)()");

    /** A day in winter and one in summer, on which to see the offsets of a zone. */
    private static final List<Instant> SEASONS =
            List.of(Instant.parse("2021-01-15T00:00:00Z"), Instant.parse("2021-07-15T00:00:00Z"));

    private static final int MOST_OFFSET_HOURS = 18;

    private Zones() {}

    /** As {@link #named}, or a number east of Greenwich, in the first of hours, minutes, seconds and milliseconds that it can be. */
    public static @Nullable ZoneId namedOrCounted(String name, ZoneId own) {
        ZoneId zone = named(name, own);
        if (zone != null || !name.matches("[-+]?\\d{1,8}([.,]\\d{1,9})?")) {
            return zone;
        }
        double number = Double.parseDouble(name.replace(',', '.'));
        int unit = Math.abs(number) <= MOST_OFFSET_HOURS ? 3600 : Math.abs(number) <= 60 * MOST_OFFSET_HOURS ? 60 : 1;
        long seconds = Math.round(Math.abs(number) > 3600 * MOST_OFFSET_HOURS ? number / 1000 : number * unit);
        return Math.abs(seconds) <= 3600 * MOST_OFFSET_HOURS ? ZoneOffset.ofTotalSeconds((int) seconds) : null;
    }

    /** The meanings of the first abbreviation in a text that the user's zone leaves open; one if it is settled, and none if there is none. */
    public static List<Meaning> meaningsIn(String text, ZoneId own) {
        List<Meaning> all = WORD.matcher(text)
                .results()
                .map(word -> MEANINGS.get(word.group().toUpperCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(List.of());
        // Havana's winter is Chicago's summer, so a zone's name comes before its offsets.
        return all.stream()
                .filter(meaning -> meaning.zone().equals(own.getId()))
                .findFirst()
                .or(() -> all.stream()
                        .filter(meaning ->
                                SEASONS.stream().map(own.getRules()::getOffset).anyMatch(meaning.offset()::equals))
                        .findFirst())
                .map(List::of)
                .orElse(all);
    }

    /** Takes an abbreviation, a region such as Europe/Berlin, or an offset such as +01:00. Null for anything else, and for a bare number. */
    public static @Nullable ZoneId named(String name, ZoneId own) {
        Matcher offset = OFFSET.matcher(name);
        try {
            if (offset.matches()) {
                int first = offset.group(1) != null ? 1 : offset.group(4) != null ? 4 : 7;
                int minutes = 60 * Integer.parseInt(offset.group(first + 1))
                        + Integer.parseInt("0" + offset.group(first + 2));
                return ZoneOffset.ofTotalSeconds((offset.group(first).equals("-") ? -60 : 60) * minutes);
            }
            return MEANINGS.containsKey(name.toUpperCase(Locale.ROOT))
                    ? meaningsIn(name, own).get(0).offset()
                    : name.matches("Z|\\p{Alpha}+/.+") ? ZoneId.of(name) : null;
        } catch (DateTimeException e) {
            return null;
        }
    }
}
