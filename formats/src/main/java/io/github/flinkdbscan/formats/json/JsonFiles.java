package io.github.flinkdbscan.formats.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Lines;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which a file holds JSON. */
public enum JsonFiles implements Format {
    /** A message to a line, so that a broken line spoils no other. */
    LINES {
        @Override
        public void read(Content file, Rows rows) throws IOException {
            try (Lines lines = new Lines(file.text(), HELD_BYTES);
                    LongLines longLines = new LongLines(file)) {
                long number = 1;
                for (byte[] line = lines.next(); line != null; line = lines.next()) {
                    long at = number++;
                    byte[] held = line;
                    long start = lines.start();
                    long length = lines.length();
                    if (length > line.length) {
                        rows.startMessage(at);
                        JsonMessages.readLongLine(
                                line, length, skipped -> longLines.open(start + skipped, length - skipped), rows);
                    } else {
                        rows.readApart(held.length, own -> {
                            own.startMessage(at);
                            JsonMessages.readLine(held, own);
                        });
                    }
                }
            }
        }
    },
    /** Arrays of records, or records one after another, laid out in any way and of any length. */
    DOCUMENT {
        @Override
        public void read(Content file, Rows rows) throws IOException {
            try (JsonDocuments documents =
                    new JsonDocuments(() -> JsonTree.FACTORY.createParser(new BoundedStrings(file.text())))) {
                documents.giveTo(rows, true);
            } catch (IOException e) {
                if (!((e.getCause() instanceof JsonProcessingException ? e.getCause() : e)
                        instanceof JsonProcessingException json)) {
                    throw e.getCause() instanceof IOException cause ? cause : e;
                }
                JsonLocation where = json.getLocation();
                throw new IOException(
                        "its JSON breaks"
                                + (where == null
                                        ? ""
                                        : " at line " + where.getLineNr() + ", column " + where.getColumnNr())
                                + ": " + JsonMessages.problemIn(json),
                        e);
            }
        }
    };

    /** A longer line is read from the file as it is parsed. */
    private static final int HELD_BYTES = 1 << 20;

    private static final Pattern DOCUMENT_START = Pattern.compile("\\{|\\[\\s*([\\[{\\]]|$)");
    private static final Pattern ONE_LINE_ARRAY = Pattern.compile("(?s)\\[\\s*[\\[{].*]");

    /** How a file's first lines are laid out, or null if they don't look like JSON. A very long one has been cut. */
    public static @Nullable JsonFiles of(List<String> head) {
        List<String> lines = head.stream()
                .map(String::trim)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        if (lines.isEmpty()) {
            return null;
        }
        String first = lines.get(0);
        boolean starts = DOCUMENT_START.matcher(first).lookingAt();
        if (starts && lines.size() > 1 && lines.stream().limit(2).allMatch(ONE_LINE_ARRAY.asMatchPredicate())) {
            return LINES;
        }
        if (starts && (first.startsWith("[") || first.equals("{") || first.length() > Limits.RECORD_BYTES / 2)) {
            // Long lines may be snapshots, of which a broken one must not spoil the rest.
            return lines.size() > 1
                            && first.startsWith("{\"")
                            && lines.get(1).startsWith("{\"")
                            && !first.endsWith(",")
                            && !first.endsWith("[")
                    ? LINES
                    : DOCUMENT;
        }
        long whole = lines.stream().filter(JsonMessages::isWholeRecord).count();
        if ((starts && JsonMessages.isWholeRecord(first) && isBalanced(first))
                || (2 * whole > lines.size() - (starts ? 1 : 0) && !first.endsWith("["))) {
            return LINES;
        }
        return starts ? DOCUMENT : null;
    }

    private static boolean isBalanced(String line) {
        return line.chars()
                        .map(character -> character == '[' ? 1 : character == ']' ? -1 : 0)
                        .sum()
                == 0;
    }

    @Override
    public String describe() {
        return this == LINES ? "JSON Lines" : "JSON";
    }
}
