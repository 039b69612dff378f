package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.formats.file.SmallTable;
import io.github.flinkdbscan.formats.output.Column;
import io.github.flinkdbscan.formats.output.TextTable;
import io.github.flinkdbscan.formats.value.Decimal;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The table of {@code --key-settings}. */
final class KeySettingsFile {
    private static final int MAX_KEYS = 100_000;
    private static final List<String> COLUMNS = List.of("key", "eps", "min_points");

    private KeySettingsFile() {}

    /** An empty cell has the value of the flags. Throws {@link IllegalArgumentException} naming the line that is wrong. */
    static Map<String, DbscanParameters> read(
            Path file, @Nullable Charset encoding, boolean gps, DbscanParameters flags) {
        Map<String, DbscanParameters> byKey = new HashMap<>();
        String where = "--key-settings " + file + ": ";
        try {
            List<SmallTable.Line> lines = SmallTable.read(file, encoding, COLUMNS, MAX_KEYS);
            boolean pointMayGroup = pointMayMarkThousands(
                    lines.stream().map(line -> line.get("eps").strip()).toList(), gps);
            for (SmallTable.Line line : lines) {
                if (line.cells().values().stream().allMatch(String::isBlank)) {
                    continue;
                }
                where = "--key-settings " + file + ", line " + line.number() + ": ";
                String key = TextTable.withoutApostrophe(line.get("key"));
                DbscanParameters own = new DbscanParameters(
                        line.get("eps").isBlank() ? flags.eps() : eps(line.get("eps"), gps, pointMayGroup),
                        line.get("min_points").isBlank() ? flags.minPoints() : count(line.get("min_points")));
                if (key.isEmpty() || byKey.put(key, own) != null) {
                    throw new IllegalArgumentException(
                            key.isEmpty() ? "the key is empty" : "the key '" + key + "' is there twice");
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException(where + e.getMessage(), e);
        }
        return byKey;
    }

    /** A spreadsheet may save 5000 as 5.000. That is likely beside a decimal comma, or among whole metres. */
    private static boolean pointMayMarkThousands(List<String> cells, boolean gps) {
        boolean wholeMetres = gps
                && cells.stream().anyMatch(cell -> cell.matches("\\d+"))
                && cells.stream().allMatch(cell -> cell.matches("\\d*") || Decimal.isAmbiguous(cell));
        return wholeMetres || cells.stream().anyMatch(cell -> cell.contains(","));
    }

    private static double eps(String cell, boolean gps, boolean pointMayGroup) {
        boolean comma = cell.contains(",");
        if ((comma || pointMayGroup) && cell.strip().matches("[1-9]\\d{0,2}[.,]\\d{3}(?!\\d).*")) {
            throw new IllegalArgumentException("the " + (comma ? "comma" : "point") + " in " + cell
                    + " could be decimal or mark thousands; write it without one, or with a fourth decimal");
        }
        return Units.distance("eps", cell.replace(',', '.'), gps);
    }

    private static int count(String cell) {
        if (!cell.strip().matches("\\d{1,9}([.,]0{1,2})?")) {
            throw new IllegalArgumentException("min_points '" + cell + "' is not a whole number");
        }
        return Integer.parseInt(cell.strip().replaceFirst("[.,].*", ""));
    }

    /** Writes a row for each key, with the eps that was found for it. */
    static void write(SortedMap<String, BigDecimal> epsByKey, int minPoints, char delimiter, OutputStream out)
            throws IOException {
        TextTable<Map.Entry<String, BigDecimal>> table = new TextTable<>(
                List.of(
                        new Column<>(COLUMNS.get(0), Column.Kind.TEXT, Map.Entry::getKey),
                        new Column<>(
                                COLUMNS.get(1),
                                Column.Kind.REAL,
                                row -> row.getValue().toPlainString()),
                        new Column<>(COLUMNS.get(2), Column.Kind.WHOLE, row -> minPoints)),
                delimiter,
                out);
        for (Map.Entry<String, BigDecimal> row : epsByKey.entrySet()) {
            table.write(row);
        }
        table.finish();
    }
}
