package io.github.flinkdbscan.formats.option;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What the user's options say about the checks on an input.
 *
 * @param settled the rules that the user has accepted, or has answered with another option
 * @param rejectZero whether all that is near the origin counts as no fix
 * @param transcoded whether the user named the encoding, so that a record's bytes are not those of its file
 * @param angles the fields of conditions that are angles
 * @param keys the keys that have settings of their own, each under its {@link #fold}
 * @param areas the files of polygons that the job uses
 */
public record Checks(
        Set<Rule> settled,
        boolean rejectZero,
        boolean transcoded,
        Set<String> angles,
        Map<String, List<String>> keys,
        List<Areas> areas)
        implements Serializable {

    /** Every rule is in force, and the job has no conditions, key settings or areas. */
    public static final Checks USUAL = new Checks(Set.of(), false, false, Set.of(), Map.of(), List.of());

    private static final Pattern NO_DIFFERENCE = Pattern.compile("[\\s\\p{Z}]+|(?<![\\p{L}\\p{N}.])0+(?=\\d)");

    /** A file of polygons, by the boxes round some of them. A box has the least and the greatest of the first axis, and then of the second. */
    public record Areas(String file, List<double[]> boxes) implements Serializable {}

    /** Whether a doubt of this kind is still to be raised. */
    public boolean raises(Rule rule) {
        return !settled.contains(rule);
    }

    public Checks settling(Rule rule) {
        Set<Rule> more = EnumSet.of(rule);
        more.addAll(settled);
        return new Checks(more, rejectZero, transcoded, angles, keys, areas);
    }

    /** With what a job's settings add. */
    public Checks against(Set<String> keysWithSettings, List<Areas> files) {
        return new Checks(
                settled,
                rejectZero,
                transcoded,
                angles,
                keysWithSettings.stream().collect(Collectors.groupingBy(Checks::fold)),
                files);
    }

    /** A key without the differences that typing or a spreadsheet brings in: letter case, spaces, leading zeros and how accents are stored. */
    public static String fold(String key) {
        return NO_DIFFERENCE
                .matcher(Normalizer.normalize(key, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
