package io.github.flinkdbscan.formats.expression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * An expression with its names in backticks taken out, since CEL has those only after a dot and only of some characters.
 *
 * @param text with as many underscores in the place of each, so that every place stays what it was
 * @param names by their places, in code points from 0
 */
record QuotedNames(String text, Map<Integer, String> names) {
    static QuotedNames of(String source) throws Misspelt {
        int[] points = source.codePoints().toArray();
        Map<Integer, String> names = new HashMap<>();
        for (int at = 0; at < points.length; at++) {
            if (points[at] == '"' || points[at] == '\'') {
                at = endOfString(points, at);
            } else if (points[at] == '`') {
                int end = at + 1;
                while (end < points.length && points[end] != '`') {
                    end++;
                }
                if (end == points.length || end == at + 1) {
                    throw new Misspelt(at, "a backtick needs a field's name and another backtick after it");
                }
                if (isJoined(points, at - 1) || (isJoined(points, end + 1) && points[end + 1] != '.')) {
                    throw new Misspelt(at, "put the field's whole path between the backticks");
                }
                names.put(at, new String(points, at + 1, end - at - 1));
                Arrays.fill(points, at, end + 1, '_');
                at = end;
            }
        }
        return new QuotedNames(new String(points, 0, points.length), names);
    }

    private static boolean isJoined(int[] points, int at) {
        return at >= 0
                && at < points.length
                && (points[at] == '.' || points[at] == '_' || Character.isLetterOrDigit(points[at]));
    }

    /** Three quotes need no care of their own: they are an empty string and the start of another. */
    private static int endOfString(int[] points, int start) {
        boolean raw = start > 0 && Character.toLowerCase(points[start - 1]) == 'r';
        int at = start + 1;
        while (at < points.length && points[at] != points[start]) {
            at += points[at] == '\\' && !raw ? 2 : 1;
        }
        return at;
    }
}
