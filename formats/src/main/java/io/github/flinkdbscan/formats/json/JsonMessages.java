package io.github.flinkdbscan.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Lines;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Tree;
import io.github.flinkdbscan.formats.row.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A message of JSON: an object, an array of columns, an array of records, or several of those. */
public final class JsonMessages implements Format {
    private static final long serialVersionUID = 1L;

    /** Starts each record of a GeoJSON text sequence. */
    private static final byte RECORD_SEPARATOR = 0x1E;

    private static final Pattern ONE_LINE_RECORD = Pattern.compile("(?s)\\x1E?(\\{.*}|\\[[^\\[{]*])");

    @Override
    public String describe() {
        return "JSON";
    }

    @Override
    public void read(byte[] message, int start, Rows rows) throws BadRecord {
        read(message, start, opener(message, start), rows);
    }

    /** {@code message} may be only the start of what the opener gives. */
    private static void read(byte[] message, int start, Opener opener, Rows rows) throws BadRecord {
        try {
            readOne(message, start, opener, rows);
        } catch (BadRecord e) {
            if (!readLines(message, start, rows) && !readSequence(opener, rows)) {
                throw message.length > Limits.RECORD_BYTES && !rows.takesSnapshots() ? Limits.recordTooLong() : e;
            }
        }
    }

    /** A line of a file or of a message, which may be blank or a comment. */
    static void readLine(byte[] line, Rows rows) {
        if (Lines.isBlank(line, ' ') || line[0] == '#') {
            return;
        }
        try {
            new JsonMessages().read(line, line[0] == RECORD_SEPARATOR ? 1 : 0, rows);
        } catch (BadRecord e) {
            rows.reject(e, line);
        }
    }

    /** Opens a line again, after its first so many bytes. */
    interface Rereader {
        InputStream from(int skipped) throws IOException;
    }

    /** For a line of which only the start is held. */
    static void readLongLine(byte[] start, long length, Rereader line, Rows rows) {
        if (start[0] == '#') {
            return;
        }
        try {
            if (length > Limits.MESSAGE_BYTES) {
                throw Limits.messageTooLong();
            }
            int from = Utf8.afterMark(start, start[0] == RECORD_SEPARATOR ? 1 : 0);
            read(start, from, () -> JsonTree.FACTORY.createParser(new BoundedStrings(line.from(from))), rows);
        } catch (BadRecord e) {
            rows.reject(e, start);
        }
    }

    static boolean isWholeRecord(String line) {
        return ONE_LINE_RECORD.matcher(line).matches();
    }

    private static void readOne(byte[] message, int start, Opener opener, Rows rows) throws BadRecord {
        int first = afterSpace(message, Utf8.afterMark(message, start));
        if (first < message.length
                && message[first] == '['
                && isOneOf(message, afterSpace(message, first + 1), "{[]")) {
            whole(opener, null);
            readAll(opener, rows);
        } else if (isOneOf(message, first, "{[\"")) {
            rows.add(tree -> whole(opener, tree), message);
        } else {
            throw BadRecord.malformed("the record is not a JSON object"
                    + (Utf8.isValid(message)
                            ? ""
                            : ", nor any text; a binary format needs " + ReadOption.SCHEMA + " or "
                                    + ReadOption.SCHEMA_REGISTRY));
        }
    }

    /** With no tree, only checks it. */
    private static void whole(Opener opener, @Nullable Tree tree) throws BadRecord {
        try (JsonParser parser = opener.open()) {
            parser.nextToken();
            if (tree == null) {
                check(parser);
            } else {
                JsonTree.write(parser, tree);
            }
            if (parser.nextToken() != null) {
                throw BadRecord.malformed("there is more after the record's JSON object");
            }
        } catch (IOException e) {
            throw problem(e);
        }
    }

    /** Unlike skipping, this finds every fault that reading would. */
    private static void check(JsonParser parser) throws IOException {
        int depth = 0;
        do {
            parser.finishToken();
            depth += parser.currentToken().isStructStart()
                    ? 1
                    : parser.currentToken().isStructEnd() ? -1 : 0;
        } while (depth > 0 && parser.nextToken() != null);
    }

    /** If most of its lines are whole records, each is read by itself, so that a broken one spoils no other. */
    private static boolean readLines(byte[] message, int start, Rows rows) {
        int[] counts = new int[2];
        forEachLine(message, start, line -> {
            counts[0] += Lines.isBlank(line, ' ') ? 0 : 1;
            counts[1] += !Lines.isBlank(line, ' ')
                            && line[0] != ' '
                            && isWholeRecord(new String(line, StandardCharsets.ISO_8859_1).trim())
                    ? 1
                    : 0;
        });
        if (counts[0] < 2 || 2 * counts[1] < counts[0]) {
            return false;
        }
        rows.expectSeveral();
        forEachLine(message, start, line -> readLine(line, rows));
        return true;
    }

    private static void forEachLine(byte[] message, int start, Consumer<byte[]> action) {
        for (int from = start, to = start; from < message.length; from = ++to) {
            while (to < message.length && message[to] != '\n') {
                to++;
            }
            action.accept(Arrays.copyOfRange(message, from, to));
        }
    }

    /** Records one after another, laid out in any way. */
    private static boolean readSequence(Opener opener, Rows rows) throws BadRecord {
        int records = 0;
        try (JsonParser parser = opener.open()) {
            for (; parser.nextToken() != null; records++) {
                if (!parser.currentToken().isStructStart()) {
                    return false;
                }
                check(parser);
            }
        } catch (IOException e) {
            return false;
        }
        if (records > 1) {
            readAll(opener, rows);
        }
        return records > 1;
    }

    private static void readAll(Opener opener, Rows rows) throws BadRecord {
        rows.expectSeveral();
        try (JsonDocuments documents = new JsonDocuments(opener)) {
            documents.giveTo(rows, false);
        } catch (IOException e) {
            throw problem(e);
        }
    }

    /** Bad bytes become U+FFFD, so that they spoil only the field that they are in. */
    private static Opener opener(byte[] message, int start) {
        int from = Utf8.afterMark(message, start);
        return Utf8.isAscii(message, from)
                ? () -> JsonTree.FACTORY.createParser(message, from, message.length - from)
                : message.length <= Limits.RECORD_BYTES
                        ? () -> JsonTree.FACTORY.createParser(
                                new String(message, from, message.length - from, StandardCharsets.UTF_8))
                        : () -> JsonTree.FACTORY.createParser(new InputStreamReader(
                                new ByteArrayInputStream(message, from, message.length - from),
                                StandardCharsets.UTF_8));
    }

    private static int afterSpace(byte[] bytes, int from) {
        while (isOneOf(bytes, from, " \t\r\n")) {
            from++;
        }
        return from;
    }

    private static boolean isOneOf(byte[] bytes, int at, String characters) {
        return at < bytes.length && characters.indexOf(bytes[at]) >= 0;
    }

    private static BadRecord problem(IOException e) {
        return e instanceof StreamConstraintsException
                ? Limits.tooDeep()
                : BadRecord.malformed("the record is not valid JSON: " + problemIn(e));
    }

    /** Jackson's message without its account of its own settings. */
    static String problemIn(IOException e) {
        String message =
                e instanceof JsonProcessingException json ? json.getOriginalMessage() : String.valueOf(e.getMessage());
        return message.split(" \\((?:start marker|for |consider)|: was expecting|: enable|, from `|\\n", 2)[0]
                .replaceAll("\\p{Cc}", "?");
    }
}
