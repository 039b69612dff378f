package io.github.flinkdbscan.formats.table;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.FieldNames;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.table.DelimitedRows.Quotes;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.PointEncodings;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a table's delimiter, its header and its first row from its first lines. */
public final class TableLayout {
    /** In the order in which they win a tie: a file with semicolons may have as many decimal commas. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

    /** Rows of another width are taken for damaged, unless more than one in this many are so. */
    private static final int RAGGED_ONE_IN = 20;

    public final DelimitedRows format;

    private final List<String> lines;
    private final char delimiter;

    public TableLayout(List<String> head, InputOptions options) {
        lines = wholeRows(head);
        delimiter = options.delimiter() == null ? findDelimiter() : options.delimiter();
        int width = findWidth();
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
        int skipped = header < 0
                ? afterPreamble(firstRow, width)
                : rowsAbove
                        ? firstRow
                        : header + (int) lines.get(header).lines().count();
        // Where columns go by number, a short line of words above the rows may as well be a title.
        boolean named = header >= 0
                && (names(header).size() >= width || !options.fields().isByNumber());
        List<String> given =
                options.columns().isEmpty() && named ? withRowNames(names(header), skipped, width) : options.columns();
        List<String> names = given.isEmpty() ? DelimitedRows.numbered(width) : given;
        // Some programs leave off the empty cells at the end of a row, and spaces split a label of several words.
        List<Integer> widths = IntStream.range(Math.min(skipped, lines.size()), lines.size())
                .filter(line -> isRow(line, width))
                .mapToObj(line -> fields(lines.get(line)).size())
                .toList();
        boolean ragged = RAGGED_ONE_IN
                        * widths.stream()
                                .filter(size -> given.isEmpty() ? size != width : size < given.size())
                                .count()
                > widths.size();
        format = new DelimitedRows(
                delimiter,
                names,
                !given.isEmpty(),
                delimiter == ' ' ? given.isEmpty() : ragged,
                skipped,
                named && options.columns().isEmpty());
    }

    /** That of most rows, by the lines that look most like rows. Of two as common, the last row's, since a preamble comes first. */
    private int findWidth() {
        int numbers = rows().map(this::fields).anyMatch(fields -> numbersIn(fields) >= 2) ? 2 : 1;
        List<Integer> widths = rows().map(this::fields)
                .filter(fields -> numbersIn(fields) >= numbers)
                .map(List::size)
                .toList();
        if (widths.isEmpty()) {
            return commonest(rows().map(line -> fields(line).size())).getKey();
        }
        Map.Entry<Integer, Long> commonest = commonest(widths.stream());
        int last = widths.get(widths.size() - 1);
        boolean titled = rows().findFirst()
                .map(this::fields)
                .filter(fields -> fields.size() == 1)
                .isPresent();
        return titled && Collections.frequency(widths, last) == commonest.getValue() ? last : commonest.getKey();
    }

    /** Under a title and with no header, lines of numbers that are not of the table's width still belong to the title. */
    private int afterPreamble(int firstRow, int width) {
        boolean titled = lines.subList(0, firstRow).stream().anyMatch(line -> !line.isBlank() && !line.startsWith("#"));
        return !titled || delimiter == ' '
                ? firstRow
                : IntStream.range(firstRow, lines.size())
                        .filter(line ->
                                isRow(line, width) && fields(lines.get(line)).size() == width)
                        .findFirst()
                        .orElse(firstRow);
    }

    /** R starts each row with its name, and gives that column no heading. It could be the last that has none, so this needs proof. */
    private List<String> withRowNames(List<String> names, int firstRow, int width) {
        List<String> texts = lines.stream()
                .skip(firstRow)
                .filter(line -> !line.isBlank() && fields(line).size() == width)
                .toList();
        List<List<String>> rows = texts.stream().map(this::fields).toList();
        if (width != names.size() + 1
                || rows.stream().allMatch(row -> row.get(width - 1).isEmpty())
                || rows.stream().map(row -> row.get(0)).distinct().count() < rows.size()) {
            return names;
        }
        int time = new FieldNames(names).usualTime();
        boolean proven = time >= 0
                ? rows.stream()
                                .anyMatch(row -> Moment.of(row.get(time + 1)) != Moment.EARLY
                                        && Moment.of(row.get(time + 1)) != Moment.UNKNOWN)
                        && rows.stream().noneMatch(row -> Moment.of(row.get(time)) == Moment.FULL)
                : IntStream.range(0, rows.size()).allMatch(row -> texts.get(row).startsWith("\"" + (row + 1) + "\""));
        return proven ? Stream.concat(Stream.of("row.name"), names.stream()).toList() : names;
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
        // A long preamble can outnumber the rows of a short file.
        String last = rows().reduce((earlier, later) -> later).orElse("");
        return best != ' ' || numbersIn(fields(last, ' ')) >= 2
                ? best
                : DELIMITERS.stream()
                        .filter(candidate ->
                                fields(last, candidate).size() > 2 && numbersIn(fields(last, candidate)) >= 2)
                        .findFirst()
                        .orElse(best);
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
                .filter(field -> isNumeric(field) || field.matches("(?i)nan|n/?a") || WrittenTime.parse(field) != null)
                .count();
        return !TableFraming.isComment(lines.get(line), delimiter)
                && numbers >= (fields.size() == width ? 1 : Math.max(2, fields.size() / 2 + 1));
    }

    private boolean namesTheFields(int line, FieldChoice choice) {
        if (choice.isByNumber()) {
            return false;
        }
        // A comment that mentions the fields is no header if the true one follows.
        return new FieldNames(names(line)).couldServe(choice)
                && (!lines.get(line).startsWith("#")
                        || IntStream.range(line + 1, lines.size())
                                .filter(next -> !lines.get(next).startsWith("#")
                                        && !lines.get(next).isBlank())
                                .limit(1)
                                .noneMatch(next -> namesTheFields(next, choice)));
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
        return fields.stream().filter(TableLayout::isNumeric).count();
    }

    private static boolean isNumeric(String field) {
        return Decimal.isNumber(field) || Degrees.hasHemisphere(field) || PointEncodings.isGeometry(field);
    }

    /** The commonest value and its count; of equally common ones, the greatest. */
    private static Map.Entry<Integer, Long> commonest(Stream<Integer> values) {
        return values.collect(Collectors.groupingBy(value -> value, Collectors.counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElse(Map.entry(1, 0L));
    }
}
