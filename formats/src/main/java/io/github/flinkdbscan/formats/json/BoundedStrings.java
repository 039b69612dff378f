package io.github.flinkdbscan.formats.json;

import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.formats.row.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;

/**
 * JSON text in which each string is cut once it is sure to make its record too long. The parser would hold all of it, at two
 * bytes to a character, and then give up on the whole file. This way the record is one reject.
 */
final class BoundedStrings extends Reader {
    /** An escape takes six characters for one, so this is still past the limit on a record. */
    private static final int LONGEST = 7 * Limits.RECORD_BYTES;

    /** For a string that may be JSON itself, with many positions in it. */
    private static final int LONGEST_JSON = JsonTree.LONGEST_STRING - 16;

    private final Reader text;

    /** In a string, how many more characters are kept. */
    private int left;

    private boolean inString;
    private boolean atFirst;

    /** How many characters of an escape are still to come; negative just after its backslash. */
    private int escape;

    private boolean dropping;

    BoundedStrings(InputStream utf8) {
        text = new InputStreamReader(utf8, StandardCharsets.UTF_8);
    }

    @Override
    public int read(char[] into, int from, int most) throws IOException {
        int kept = 0;
        while (kept == 0 && most > 0) {
            int count = text.read(into, from, most);
            if (count < 0) {
                return -1;
            }
            for (int i = from; i < from + count; i++) {
                if (keeps(into[i])) {
                    into[from + kept++] = into[i];
                }
            }
        }
        return kept;
    }

    private boolean keeps(char next) {
        if (!inString) {
            inString = next == '"';
            atFirst = true;
            dropping = false;
            return true;
        }
        if (atFirst) {
            left = next == '{' || next == '[' ? LONGEST_JSON : LONGEST;
            atFirst = false;
        }
        if (escape != 0) {
            escape = escape > 0 ? escape - 1 : next == 'u' ? 4 : 0;
        } else if (next == '"') {
            inString = false;
            return true;
        } else {
            dropping = left <= 0;
            escape = next == '\\' ? -1 : 0;
        }
        left -= dropping ? 0 : 1;
        return !dropping;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
