package io.github.flinkdbscan.jobs.file;

import io.github.flinkdbscan.jobs.decode.BadRecord;
import io.github.flinkdbscan.jobs.decode.Binding;
import io.github.flinkdbscan.jobs.decode.Decimal;
import io.github.flinkdbscan.jobs.decode.DelimitedRows;
import io.github.flinkdbscan.jobs.decode.DelimitedRows.Quotes;
import io.github.flinkdbscan.jobs.decode.FieldChoice;
import io.github.flinkdbscan.jobs.decode.InputOptions;
import io.github.flinkdbscan.jobs.decode.WrittenTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a table's delimiter, its header and its first row from its first lines. */
final class TableLayout {
    /** In the order in which they win a tie: a file with semicolons may have as many decimal commas. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

    /** Rows of another width are taken for damaged, unless more than one in this many are so. */
    private static final int RAGGED_ONE_IN = 20;

    final TableFraming framing;
    final DelimitedRows format;

    private final List<String> lines;
    private final char delimiter;

    TableLayout(List<String> head, InputOptions options) {
        lines = wholeRows(head);
        delimiter = options.delimiter() == null ? findDelimiter() : options.delimiter();
        int numbers = rows().map(this::fields).anyMatch(fields -> numbersIn(fields) >= 2) ? 2 : 1;
        int width = commonest(rows().map(this::fields)
                        .filter(fields -> numbersIn(fields) >= numbers)
                        .map(List::size))
                .getKey();
        int firstRow = IntStream.range(0, lines.size())
                .filter(line -> isRow(line, width))
                .findFirst()
                .orElse(lines.size());
        int header = findHeader(options.fields(), firstRow, width);
        // Rows above the header, as in files joined in the wrong order, are read too; the header is then one reject.
        boolean rowsAbove = IntStream.range(firstRow, header)
                .anyMatch(line -> isRow(line, width)
                        && fields(lines.get(line)).size() == width
                        && numbersIn(fields(lines.get(line))) >= 2);
        framing = new TableFraming(
                delimiter,
                header < 0 || rowsAbove
                        ? firstRow
                        : header + (int) lines.get(header).lines().count());
        // Where columns go by number, a short line of words above the rows may as well be a title.
        boolean named = header >= 0
                && (names(header).size() >= width || !options.fields().isByNumber());
        List<String> given = options.columns().isEmpty() && named ? names(header) : options.columns();
        List<String> names = given.isEmpty() ? DelimitedRows.numbered(width) : given;
        // Some programs leave off the empty cells at the end of a row, and spaces split a label of several words.
        List<Integer> widths = IntStream.range(0, lines.size())
                .filter(line -> isRow(line, width))
                .mapToObj(line -> fields(lines.get(line)).size())
                .toList();
        boolean ragged = RAGGED_ONE_IN
                        * widths.stream()
                                .filter(size -> given.isEmpty() ? size != width : size < given.size())
                                .count()
                > widths.size();
        format = new DelimitedRows(delimiter, names, !given.isEmpty(), delimiter == ' ' ? given.isEmpty() : ragged);
    }

    /** The line that names the wanted fields, or else the last line of words above the rows; -1 if there is neither. */
    private int findHeader(FieldChoice choice, int firstRow, int width) {
        int header = IntStream.range(0, lines.size())
                .filter(line -> namesTheFields(line, choice))
                .findFirst()
                .orElse(-1);
        for (int line = firstRow - 1; header < 0 && line >= 0; line--) {
            List<String> names = names(line);
            boolean fits = lines.get(line).startsWith("#")
                    ? names.size() == width && !choice.isByNumber()
                    : names.size() >= width - 1;
            header = fits && names.stream().anyMatch(name -> !name.isEmpty()) && numbersIn(names) == 0 ? line : -1;
        }
        return header;
    }

    /** Joins the lines of a row that has line breaks inside quotes, and leaves blanks to keep the others' numbers. */
    private static List<String> wholeRows(List<String> head) {
        List<String> rows = new ArrayList<>(head);
        for (int first = 0; first < rows.size(); first++) {
            for (char by : DELIMITERS) {
                String row = rows.get(first);
                int last = first;
                while (last + 1 < Math.min(rows.size(), first + TableFraming.MAX_LINES_IN_ROW)
                        && Quotes.of(row, by) == Quotes.OPEN) {
                    row += "\n" + rows.get(++last);
                }
                if (last > first && Quotes.of(row, by) == Quotes.CLOSED) {
                    Collections.fill(rows.subList(first, last + 1), "");
                    rows.set(first, row);
                }
            }
        }
        return rows;
    }

    private Stream<String> rows() {
        return lines.stream().filter(line -> !line.isBlank() && !TableFraming.isComment(line, ','));
    }

    /** The one that gives the most lines the same width. Spaces are everywhere, so they come last. */
    private char findDelimiter() {
        long rows =
                rows().filter(line -> line.chars().anyMatch(Character::isDigit)).count();
        char best = ' ';
        long bestAgreement = 0;
        for (char candidate : DELIMITERS) {
            List<Integer> widths = rows().map(line -> fields(line, candidate).size())
                    .filter(size -> size > 1)
                    .toList();
            long agreement = commonest(widths.stream()).getValue();
            // A comma must do clearly better, since a decimal comma is in every row too.
            if (2L * widths.size() > rows
                    && agreement > bestAgreement
                    && !(candidate == ',' && (isDecimalIn(best) || isDecimalIn(' ')))) {
                best = candidate;
                bestAgreement = agreement;
            }
        }
        return best;
    }

    /** Whether another delimiter cuts most rows into fields, two of them numbers, among which commas stand only in numbers. */
    private boolean isDecimalIn(char other) {
        return 2
                        * rows().map(line -> fields(line, other))
                                .filter(fields -> numbersIn(fields) >= 2
                                        && fields.stream()
                                                .allMatch(field -> !field.contains(",")
                                                        || (Decimal.isNumber(field) && !field.endsWith(","))))
                                .count()
                > rows().count();
    }

    private boolean isRow(int line, int width) {
        List<String> fields = fields(lines.get(line));
        // A row with no fix still has its time, or says so.
        long numbers = fields.stream()
                .filter(field ->
                        Decimal.isNumber(field) || field.matches("(?i)nan|n/?a") || WrittenTime.parse(field) != null)
                .count();
        return !TableFraming.isComment(lines.get(line), delimiter)
                && numbers >= (fields.size() == width ? 1 : Math.max(2, fields.size() / 2 + 1));
    }

    private boolean namesTheFields(int line, FieldChoice choice) {
        if (choice.isByNumber()) {
            return false;
        }
        try {
            new Binding(choice, names(line)).requireAllGiven();
            // A comment that mentions the fields is no header if the true one follows.
            return !lines.get(line).startsWith("#")
                    || IntStream.range(line + 1, lines.size())
                            .filter(next -> !lines.get(next).startsWith("#")
                                    && !lines.get(next).isBlank())
                            .limit(1)
                            .noneMatch(next -> namesTheFields(next, choice));
        } catch (BadRecord e) {
            return false;
        }
    }

    private List<String> names(int line) {
        return fields(lines.get(line).replaceFirst("^#+ *(?![,;|\\t])", ""));
    }

    private List<String> fields(String line) {
        return fields(line, delimiter);
    }

    private static List<String> fields(String line, char by) {
        try {
            return DelimitedRows.fields(line, by);
        } catch (BadRecord e) {
            return List.of(line);
        }
    }

    private static long numbersIn(List<String> fields) {
        return fields.stream().filter(Decimal::isNumber).count();
    }

    /** The commonest value and its count; of equally common ones, the greatest. */
    private static Map.Entry<Integer, Long> commonest(Stream<Integer> values) {
        return values.collect(Collectors.groupingBy(value -> value, Collectors.counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElse(Map.entry(1, 0L));
    }
}
