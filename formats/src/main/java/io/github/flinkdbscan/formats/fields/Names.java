package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a field's name says of it. */
public final class Names {
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern PATH = Pattern.compile("(?:[^.\\s]++\\.)++(?=[^.\\s]++$)");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Pattern LONGITUDE_FIRST =
            Pattern.compile(".*(lon|lng|long|longitude)(lat|latitude).*|(pos|position|point)?xy");
    private static final Pattern ELEMENT = Pattern.compile("(?<=\\.)\\d+(?=\\.)");

    /** A field under such a word is of the network that carried the record, or of the record's past. */
    private static final Pattern NEVER = Pattern.compile("gateways?|gws?|rx|receivers?|before|old|prev|previous");

    /** And under these it may be of some other place, so it is taken only where there is no better. */
    private static final Pattern ELSEWHERE = Pattern.compile(
            "dest|destination|target|origin|home|next|start|end|from|to|pickup|dropoff|stop|station|base|depot|center|centre|waypoint");

    private Names() {}

    public static String plain(String name) {
        return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    static boolean isOfEnvelope(String name) {
        return name.startsWith(Row.ENVELOPE);
    }

    public static String bare(String name) {
        return isOfEnvelope(name) ? name.substring(Row.ENVELOPE.length()) : name;
    }

    /** The last step of its path, without case or punctuation. */
    public static String leaf(String name) {
        return plain(bare(name).substring(parent(name).length()));
    }

    /** Empty for a record's own field. */
    public static String parent(String name) {
        Matcher path = PATH.matcher(bare(name));
        return path.lookingAt() ? path.group().substring(0, path.end() - 1) : "";
    }

    static int depth(String name) {
        String parent = parent(name);
        return parent.isEmpty()
                ? 0
                : 1 + (int) parent.chars().filter(character -> character == '.').count();
    }

    /** Whether it is a field of an element of an array. */
    static boolean isInArray(String name) {
        return ELEMENT.matcher(bare(name)).find();
    }

    /** Finds the indexes in a path that lead to a field of an element. */
    static Matcher indexesIn(String name) {
        return ELEMENT.matcher(name);
    }

    /** Whether it could be the record's own position, time or id, if the user does not say. */
    public static boolean isEligible(String name) {
        return !isInArray(name) && !hasWord(name, NEVER);
    }

    public static boolean isElsewhere(String name) {
        return hasWord(name, ELSEWHERE);
    }

    /** As "lonlat" or "lng_lat" does. */
    public static boolean putsLongitudeFirst(String name) {
        return LONGITUDE_FIRST.matcher(leaf(name)).matches();
    }

    /** Whether it names a vehicle or a device, where a plain "id" may name anything. */
    public static boolean isOfVehicle(String name) {
        return FieldAliases.ID.fits(name) && FieldAliases.ID.tierOf(name) != 1;
    }

    /** In lower case, split at punctuation, at digits and in camel case. */
    public static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** How many steps of their paths two fields share. */
    static int closeness(String name, String other) {
        List<String> steps = List.of(parent(name).split("\\.", -1));
        List<String> others = List.of(parent(other).split("\\.", -1));
        int shared = 0;
        while (shared < Math.min(steps.size(), others.size())
                && !steps.get(shared).isEmpty()
                && steps.get(shared).equals(others.get(shared))) {
            shared++;
        }
        return shared;
    }

    static String shown(String name) {
        String bare = bare(name);
        return (FieldNames.isNumber(bare) ? "column " + bare : BadRecord.quote(bare))
                + (isOfEnvelope(name) ? " of the envelope" : "");
    }

    static String shown(Collection<String> names, String between) {
        return names.stream().map(Names::shown).collect(Collectors.joining(between));
    }

    private static boolean hasWord(String name, Pattern words) {
        return words(name).stream().anyMatch(words.asMatchPredicate());
    }
}
