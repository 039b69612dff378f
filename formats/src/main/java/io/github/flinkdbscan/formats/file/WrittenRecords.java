package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.json.JsonFiles;
import io.github.flinkdbscan.formats.output.TextTable;
import io.github.flinkdbscan.formats.parquet.ParquetFile;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.table.DelimitedRows;
import io.github.flinkdbscan.formats.value.Decimal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads back a file of this project's output, in any format that it writes. Each record comes as the columns of its table would
 * have it, with numbers and times in one spelling, so that the same record is the same in every format.
 */
public final class WrittenRecords implements RowSink {
    private static final int START_BYTES = 1 << 16;
    private static final Pattern HEADER = Pattern.compile("\"?(?:key|window_start|event|reason)\"?([,\\t]).*");
    private static final Pattern AXIS = Pattern.compile("(coordinate|centroid)s?\\.(\\d)");
    private static final Pattern OF_ASSIGNMENTS =
            Pattern.compile("key|window_start|window_end|id|time|weight|within_.*|cluster|role");
    private static final Pattern EXPONENT = Pattern.compile("[eE][-+]?\\d{1,3}$");
    private static final Set<String> TIMES = Set.of("window_start", "window_end", "time", "since", "until");
    private static final Pattern LABEL = Pattern.compile("key|id|zone|record|detail|members\\.\\d+");

    /** What not every format has: kept fields, the outline, and what JSON alone says of a long reject. Nor has an older release's output the further ids of tracks, or their marks. */
    private static final Pattern NOT_EVERYWHERE = Pattern.compile(
            "(attributes|hull|geometry|record_base64|truncated|track_uid|into_uid|end_of_input)(\\..*)?");

    /** Takes a record's values by their names, without those that are empty. */
    public interface Visitor {
        void accept(Map<String, String> values) throws BadRecord;
    }

    private final Visitor visitor;
    private final Format format;
    private final boolean features;
    private Row.@Nullable Shape shape;
    private List<Column> columns = List.of();
    private @Nullable String problem;

    private record Column(int field, String name, boolean isLabel) {}

    private WrittenRecords(Format format, boolean features, Visitor visitor) {
        this.format = format;
        this.features = features;
        this.visitor = visitor;
    }

    /** Throws at the first record that can't be read, or that the visitor refuses. */
    public static void read(Path path, Visitor visitor) throws IOException {
        try {
            if (!Files.isRegularFile(path)) {
                throw new IOException(Files.exists(path) ? "it is not a plain file" : "there is no such file");
            }
            read(new StoredFile(path, Encoding.of(path, StandardCharsets.UTF_8)), visitor);
        } catch (IOException e) {
            throw new UnreadableFile(path.toString(), e);
        }
    }

    private static void read(StoredFile file, Visitor visitor) throws IOException {
        byte[] bytes = FileFormats.first(file.bytes(), START_BYTES);
        List<String> head = new String(FileFormats.first(file.text(), START_BYTES), StandardCharsets.UTF_8)
                .strip()
                .lines()
                .toList();
        if (head.isEmpty()) {
            return;
        }
        Format format = ParquetFile.starts(bytes) ? new ParquetFile() : formatOf(head);
        boolean features = format instanceof JsonFiles
                && String.join("", head).replace(" ", "").startsWith("{\"type\":\"FeatureCollection\"");
        Format whole = features ? JsonFiles.DOCUMENT : format;
        WrittenRecords records = new WrittenRecords(format, features, visitor);
        StopReading.readUntil(
                rows -> whole.read(file, rows),
                sink -> Rows.of(features ? "features" : null, sink),
                records,
                () -> records.problem != null);
        if (records.problem != null) {
            throw new IOException(records.problem);
        }
    }

    private static Format formatOf(List<String> head) throws IOException {
        Matcher header = HEADER.matcher(head.get(0));
        try {
            if (header.matches()) {
                char delimiter = header.group(1).charAt(0);
                return new DelimitedRows(
                        delimiter, DelimitedRows.fields(head.get(0), delimiter), true, false, 1, false);
            }
        } catch (BadRecord e) {
            throw new IOException("line 1: " + e.detail(), e);
        }
        JsonFiles json = JsonFiles.of(head);
        if (json == null) {
            throw new IOException("it is no output of flink-dbscan");
        }
        return json;
    }

    @Override
    public void row(Row row, long line, int index, byte @Nullable [] raw) {
        if (shape == null || !row.hasShape(shape)) {
            shape = row.shape();
            columns = columnsOf(shape.names());
        }
        try {
            Map<String, String> values = new LinkedHashMap<>();
            for (Column column : columns) {
                Object value = row.value(column.field);
                String text = value instanceof Nest && !column.isLabel ? null : Row.textOf(value);
                if (text != null && !text.isBlank()) {
                    values.put(
                            column.name,
                            spelt(column, format instanceof DelimitedRows ? TextTable.withoutApostrophe(text) : text));
                }
            }
            visitor.accept(values);
        } catch (BadRecord e) {
            reject(e, line, index, raw);
        }
    }

    @Override
    public void reject(BadRecord bad, long line, int index, byte @Nullable [] raw) {
        problem = "line " + line + ": " + bad.detail();
    }

    /** What follows an assignment's role is no part of the clustering: its kept fields, track and source. A label that is itself JSON stays one text. */
    private List<Column> columnsOf(List<String> names) {
        List<Column> found = new ArrayList<>();

        String inside = "\0";
        for (int field = 0; field < names.size(); field++) {
            String path = names.get(field);
            String name = features ? path.replaceFirst("^properties\\.", "") : path;
            boolean isLabel = LABEL.matcher(name).matches();
            boolean isParent = field + 1 < names.size() && names.get(field + 1).startsWith(path + ".");
            if ((features && name.equals(path)) || name.startsWith(inside) || (isParent && !isLabel)) {
                continue;
            }
            inside = isLabel ? name + "." : inside;
            Matcher axis = AXIS.matcher(name);
            if (axis.matches()) {
                found.add(new Column(field, axis.group(1) + "_" + (Integer.parseInt(axis.group(2)) + 1), false));
            } else if (!NOT_EVERYWHERE.matcher(name).matches()) {
                found.add(new Column(field, name.replaceFirst("^(centroid|within|source)\\.", "$1_"), isLabel));
            }
            if (name.equals("role")) {
                break;
            }
        }
        return withNumberedAxes(found);
    }

    /** A flat file calls a sensor's axes as its input did. They are the columns of no other name. */
    private static List<Column> withNumberedAxes(List<Column> columns) {
        boolean ofAssignments = columns.stream().anyMatch(column -> column.name.equals("role"));
        List<Column> axes = columns.stream()
                .filter(column -> ofAssignments
                        ? !OF_ASSIGNMENTS.matcher(column.name).matches()
                        : column.name.startsWith("centroid_"))
                .toList();
        List<String> names = axes.stream()
                .map(axis -> axis.name.replaceFirst("^centroid_", ""))
                .toList();
        if (names.equals(List.of("lat", "lon"))) {
            return columns;
        }
        return columns.stream()
                .map(column -> axes.contains(column)
                        ? new Column(
                                column.field,
                                (ofAssignments ? "coordinate_" : "centroid_") + (axes.indexOf(column) + 1),
                                false)
                        : column)
                .toList();
    }

    /** A table has no spaces round a value, and Parquet no time finer than a microsecond. */
    private static String spelt(Column column, String text) throws BadRecord {
        if (TIMES.contains(column.name)) {
            try {
                return Instant.parse(text).truncatedTo(ChronoUnit.MICROS).toString();
            } catch (DateTimeException e) {
                throw BadRecord.malformed("the " + column.name + " " + BadRecord.quote(text) + " is no time");
            }
        }
        if (column.isLabel || !Decimal.isSimple(EXPONENT.matcher(text).replaceFirst(""))) {
            return text.replace('\u00A0', ' ').strip();
        }
        double number = Double.parseDouble(text);
        return number == Math.rint(number) && Math.abs(number) < 1e15
                ? String.valueOf((long) number)
                : String.valueOf(number);
    }
}
