package io.github.flinkdbscan.formats.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.github.flinkdbscan.formats.fields.FieldNames;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a row of a table.
 *
 * @param delimiter a space stands for any run of spaces and tabs
 * @param names the columns' names, or their numbers
 * @param named whether the names come from a header
 * @param skippedLines a file's title and header
 * @param ragged whether rows may be shorter than the names, or, with no header, of any width
 * @param followsHeaders whether a later header names the columns anew, as in files that were joined
 */
public record DelimitedRows(
        char delimiter, List<String> names, boolean named, boolean ragged, int skippedLines, boolean followsHeaders)
        implements Format {
    private static final char HARD_SPACE = '\u00A0';
    private static final Pattern WORD = Pattern.compile("\"((?:[^\"]++|\"\")*+)\"|[^ \\t]+");

    public static List<String> numbered(int columns) {
        return IntStream.rangeClosed(1, columns).mapToObj(String::valueOf).toList();
    }

    @Override
    public String describe() {
        String name = delimiter == ' ' ? "spaces" : delimiter == '\t' ? "tabs" : "'" + delimiter + "'";
        return "a table split by " + name + ", rows from line " + (skippedLines + 1);
    }

    @Override
    public void read(Content file, Rows rows) throws IOException {
        DelimitedRows[] current = {this};
        try (InputStream in = file.text()) {
            new TableFraming(delimiter, skippedLines)
                    .forEach(
                            in,
                            (record, line) -> {
                                DelimitedRows layout = current[0];
                                List<String> header = layout.otherHeaderIn(record);
                                if (header == null) {
                                    rows.readApart(record.length, own -> layout.readRow(record, line, own));
                                } else {
                                    current[0] = withHeader(header);
                                    rows.startMessage(line);
                                    rows.reject(
                                            BadRecord.malformed(
                                                            "the row is another header, with other columns; the rows after it are read by it")
                                                    .withoutPosition(),
                                            record);
                                }
                            },
                            comment -> current[0] = current[0].afterComment(comment));
        }
    }

    private void readRow(byte[] record, long line, Rows rows) {
        rows.startMessage(line);
        try {
            read(record, 0, rows);
        } catch (BadRecord e) {
            rows.reject(e, record);
        }
    }

    private DelimitedRows withHeader(List<String> header) {
        return new DelimitedRows(delimiter, header, true, ragged, skippedLines, true);
    }

    /** A comment may say anything, so it is a header only if it has every column's name. */
    private DelimitedRows afterComment(String comment) {
        try {
            List<String> fields = followsHeaders ? fields(comment, delimiter) : List.of();
            return followsHeaders && fields.containsAll(names) ? withHeader(fields) : this;
        } catch (BadRecord e) {
            return this;
        }
    }

    @Override
    public void read(byte[] record, int from, Rows rows) throws BadRecord {
        add(fieldsOf(record, from), record, rows);
    }

    /** Its names, if the row is a header with other columns than these. */
    private @Nullable List<String> otherHeaderIn(byte[] record) {
        if (!followsHeaders || hasPlainNumber(record)) {
            return null;
        }
        try {
            List<String> fields = fieldsOf(record, 0);
            boolean isHeader = fields.stream().noneMatch(field -> !field.isEmpty() && startsNumber(field.charAt(0)))
                    && !fields.equals(names)
                    && new FieldNames(fields).isHeaderLike(new FieldNames(names));
            return isHeader ? fields : null;
        } catch (BadRecord e) {
            return null;
        }
    }

    /** Tells nearly every row from a header without splitting it, since that is left to other threads. */
    private boolean hasPlainNumber(byte[] record) {
        boolean quoted = false;
        for (int at = 0; at < record.length; at++) {
            boolean startsField = !quoted && (at == 0 || record[at - 1] == delimiter);
            quoted ^= record[at] == '"';
            int first = startsField && quoted && at + 1 < record.length ? record[at + 1] : record[at];
            if (startsField && first > 0 && startsNumber((char) first)) {
                return true;
            }
        }
        return false;
    }

    private static boolean startsNumber(char first) {
        return Character.isDigit(first) || first == '-';
    }

    private List<String> fieldsOf(byte[] record, int from) throws BadRecord {
        if (record.length > Limits.RECORD_BYTES) {
            throw Limits.recordTooLong();
        }
        int start = Utf8.afterMark(record, from);
        return fields(new String(record, start, record.length - start, StandardCharsets.UTF_8), delimiter);
    }

    private void add(List<String> fields, byte[] record, Rows rows) throws BadRecord {
        // Empty cells at the end come and go harmlessly. Anything else means that the columns have shifted.
        boolean shifted = fields.size() > names.size()
                ? fields.subList(names.size(), fields.size()).stream().anyMatch(field -> !field.isEmpty())
                : fields.size() < names.size() && !ragged;
        if (shifted && (named || !ragged)) {
            throw BadRecord.malformed("the row has " + fields.size() + " fields, and the "
                    + (named ? "header " : "others ") + names.size());
        }
        List<String> columns = named || fields.size() <= names.size() ? names : numbered(fields.size());
        rows.add(
                tree -> {
                    tree.open(null, Nest.OBJECT);
                    for (int column = 0; column < columns.size(); column++) {
                        if (column < fields.size()) {
                            tree.text(columns.get(column), fields.get(column));
                        } else {
                            tree.value(columns.get(column), null);
                        }
                    }
                    tree.close();
                },
                record);
    }

    /** The fields of a line, unquoted and trimmed. */
    public static List<String> fields(String line, char delimiter) throws BadRecord {
        if (delimiter == ' ') {
            return WORD.matcher(line.strip())
                    .results()
                    .map(word ->
                            word.group(1) == null ? word.group() : word.group(1).replace("\"\"", "\""))
                    .toList();
        }
        if (line.indexOf('"') >= 0) {
            return quotedFields(withoutTrailingSpace(line, delimiter), delimiter);
        }
        List<String> fields = new ArrayList<>();
        boolean hardSpaces = line.indexOf(HARD_SPACE) >= 0;
        for (int from = 0; from <= line.length(); ) {
            int to = line.indexOf(delimiter, from);
            to = to < 0 ? line.length() : to;
            String field = line.substring(from, to);
            fields.add(hardSpaces ? trim(field) : field.strip());
            from = to + 1;
        }
        return fields;
    }

    /** A tab at the end of a row of tabs is an empty cell. */
    private static String withoutTrailingSpace(String line, char delimiter) {
        return line.substring(0, Math.max(line.stripTrailing().length(), line.lastIndexOf(delimiter) + 1));
    }

    private static List<String> quotedFields(String line, char delimiter) throws BadRecord {
        if (Quotes.of(line, delimiter) != Quotes.CLOSED) {
            throw BadRecord.malformed("a quoted field is not closed properly");
        }
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(line)) {
            List<CsvRecord> rows = reader.stream().toList();
            if (rows.size() != 1) {
                throw BadRecord.malformed("the record holds " + rows.size() + " rows");
            }
            return rows.get(0).getFields().stream().map(DelimitedRows::trim).toList();
        } catch (IOException | CsvParseException e) {
            throw BadRecord.malformed("the row is not valid CSV");
        }
    }

    private static String trim(String field) {
        return field.replace(HARD_SPACE, ' ').strip();
    }

    /** How a line stands as to quotes, which tells whether its row goes on in the next. */
    public enum Quotes {
        CLOSED,
        OPEN,
        BROKEN;

        public static Quotes of(String line, char delimiter) {
            boolean fieldStart = true;
            for (int at = 0; at < line.length(); at++) {
                if (fieldStart && line.charAt(at) == '"') {
                    at = line.indexOf('"', at + 1);
                    while (at >= 0 && line.startsWith("\"\"", at)) {
                        at = line.indexOf('"', at + 2);
                    }
                    if (at < 0) {
                        return OPEN;
                    }
                    int next = line.indexOf(delimiter, at);
                    if (!line.substring(at + 1, next < 0 ? line.length() : next).isBlank()) {
                        return BROKEN;
                    }
                }
                fieldStart = line.charAt(at) == delimiter || (fieldStart && line.charAt(at) == ' ');
            }
            return CLOSED;
        }
    }

    @Override
    public boolean hasTypes() {
        return false;
    }
}
