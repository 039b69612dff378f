package io.github.flinkdbscan.formats.table;

import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Lines;
import io.github.flinkdbscan.formats.table.DelimitedRows.Quotes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;

/**
 * Cuts a table into rows, without its blank rows and comments.
 *
 * @param skippedLines the title and the header
 */
record TableFraming(char delimiter, int skippedLines) {
    /** A quote that is not closed within this many lines spoils its own row, and not the rest of the file. */
    static final int MAX_LINES_IN_ROW = 100;

    /** A "#" that starts an id, as in "#12", makes no comment. */
    static boolean isComment(String line, char delimiter) {
        return line.startsWith("#")
                && (line.length() == 1
                        || line.charAt(1) == ' '
                        || line.charAt(1) == '#'
                        || line.indexOf(delimiter) < 0);
    }

    /** Gives each row with the number of its first line, and each comment after the header without its mark. */
    void forEach(InputStream in, ObjLongConsumer<byte[]> visitor, Consumer<String> comments) throws IOException {
        Lines lines = new Lines(in, Limits.RECORD_BYTES);
        List<byte[]> ahead = new ArrayList<>();
        for (long number = 1; !ahead.isEmpty() || readAhead(lines, ahead); ) {
            byte[] first = ahead.get(0);
            boolean comment = first.length > 0 && first[0] == '#' && isComment(asText(first), delimiter);
            boolean skipped = number <= skippedLines || Lines.isBlank(first, delimiter) || comment;
            if (comment && number > skippedLines) {
                comments.accept(new String(first, StandardCharsets.UTF_8).replaceFirst("^#+ *", ""));
            }
            int count = skipped ? 1 : linesInRow(lines, ahead);
            if (!skipped) {
                visitor.accept(
                        count == 1 ? first : joined(ahead.subList(0, count)).getBytes(StandardCharsets.ISO_8859_1),
                        number);
            }
            number += count;
            for (int taken = 0; taken < count; taken++) {
                ahead.remove(0);
            }
        }
    }

    private int linesInRow(Lines lines, List<byte[]> ahead) throws IOException {
        if (delimiter == ' ' || !hasQuote(ahead.get(0))) {
            return 1;
        }
        String row = asText(ahead.get(0));
        int count = 1;
        Quotes quotes = Quotes.of(row, delimiter);
        while (quotes == Quotes.OPEN
                && count < MAX_LINES_IN_ROW
                && row.length() <= Limits.RECORD_BYTES
                && (count < ahead.size() || readAhead(lines, ahead))) {
            row = joined(ahead.subList(0, ++count));
            quotes = Quotes.of(row, delimiter);
        }
        return quotes == Quotes.CLOSED ? count : 1;
    }

    private static boolean hasQuote(byte[] line) {
        for (byte next : line) {
            if (next == '"') {
                return true;
            }
        }
        return false;
    }

    private static boolean readAhead(Lines lines, List<byte[]> ahead) throws IOException {
        byte[] line = lines.next();
        return line != null && ahead.add(line);
    }

    private static String joined(List<byte[]> lines) {
        return lines.stream().map(TableFraming::asText).collect(Collectors.joining("\n"));
    }

    /** A character for each byte, which is enough to find quotes and loses nothing. */
    private static String asText(byte[] line) {
        return new String(line, StandardCharsets.ISO_8859_1);
    }
}
