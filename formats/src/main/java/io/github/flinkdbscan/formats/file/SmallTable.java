package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.FieldNames;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Utf8;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a table of settings whole, in any form that an input file may have. */
public final class SmallTable {
    /** A row's values by the names of the wanted columns. One that is absent is empty. */
    public record Line(long number, Map<String, String> cells) {
        public String get(String column) {
            return cells.getOrDefault(column, "");
        }
    }

    private SmallTable() {}

    /** Throws for a column that no row has, a row that can't be read, and more rows than the limit. The encoding is the input's, and counts unless the table is UTF-8, as one that this program wrote is. */
    public static List<Line> read(Path path, @Nullable Charset encoding, List<String> columns, int limit)
            throws IOException {
        if (!Files.isRegularFile(path)) {
            throw new IOException(Files.exists(path) ? "it is not a plain file" : "there is no such file");
        }
        if (Files.size(path) == 0) {
            throw new IOException("the file is empty; a table with no rows needs its header");
        }
        InputOptions options = InputOptions.of(
                FieldChoice.usual().needing(false, false).with(ReadOption.COORDINATES, columns),
                encoding == null || Utf8.isValid(FileFormats.first(Encoding.unzipped(path), Limits.MESSAGE_BYTES))
                        ? null
                        : encoding);
        FileFormats.Recognised found =
                FileFormats.recognise(new Source(path.toString(), path, null), options, note -> {});
        Collector lines = new Collector(columns);
        StopReading.readUntil(
                rows -> found.format().read(found.content(), rows),
                Rows::outlines,
                lines,
                () -> lines.problem != null || lines.all.size() > limit);
        if (lines.problem != null) {
            throw new IOException(lines.problem);
        }
        if (lines.all.size() > limit) {
            throw new IOException("it has more than the limit of " + limit + " rows");
        }
        // A table in which no line looks like a row would otherwise pass for an empty one.
        boolean hasRows = !lines.all.isEmpty()
                || new String(FileFormats.first(found.content().text(), Limits.RECORD_BYTES), StandardCharsets.UTF_8)
                                .lines()
                                .filter(line -> !line.isBlank())
                                .count()
                        > 1;
        for (String column : columns) {
            if (hasRows && lines.all.stream().noneMatch(line -> line.cells().containsKey(column))) {
                throw new IOException(
                        "it has no column '" + column + "'; its header must name " + String.join(", ", columns));
            }
        }
        return lines.all;
    }

    private static final class Collector implements RowSink {
        private final List<String> columns;
        private final List<Line> all = new ArrayList<>();
        private @Nullable String problem;

        Collector(List<String> columns) {
            this.columns = columns;
        }

        @Override
        public void row(Row row, long line, int index, byte @Nullable [] raw) {
            FieldNames names = new FieldNames(row.shape().names());
            Map<String, String> cells = new HashMap<>();
            for (String column : columns) {
                List<Integer> fields = names.matching(column);
                if (fields.size() > 1) {
                    problem = "it has several columns named '" + column + "'";
                }
                fields.forEach(field -> cells.put(column, Objects.requireNonNullElse(row.text(field), "")));
            }
            if (cells.values().stream().anyMatch(Utf8::isDamaged)) {
                problem = "line " + line
                        + " is not valid text; save it as UTF-8, or name the encoding that it shares with the input with "
                        + ReadOption.ENCODING;
            }
            all.add(new Line(line, cells));
        }

        @Override
        public void reject(BadRecord bad, long line, int index, byte @Nullable [] raw) {
            problem = "line " + line + ": " + bad.detail();
        }
    }
}
