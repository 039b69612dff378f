package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.jobs.decode.FieldChoice;
import io.github.flinkdbscan.jobs.output.FileFormats.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of each kind of record, when it is written as a table. */
final class Columns {
    static final List<Column> REJECTS = Column.of("reason", "detail", "source/file", "source/line", "record");

    private Columns() {}

    static List<Column> assignments(List<FieldChoice> inputs) {
        FieldChoice fields = inputs.get(0);
        List<Column> columns = window(fields);
        add(columns, inputs.stream().anyMatch(input -> input.id() != null), "id");
        add(columns, inputs.stream().anyMatch(input -> !input.time().isEmpty()), "time");
        add(columns, fields.gps(), "lat", "lon");
        columns.addAll(axes(fields, "coordinate_", "/coordinates/"));
        add(columns, fields.weight() != null, "weight");
        add(columns, true, "cluster", "role");
        for (String kept : fields.keep()) {
            boolean taken = columns.stream().anyMatch(column -> column.heading().equals(kept));
            columns.add(new Column(
                    taken ? "attributes_" + kept : kept,
                    "/attributes/" + kept.replace("~", "~0").replace("/", "~1")));
        }
        return columns;
    }

    static List<Column> summaries(FieldChoice fields, boolean tracked) {
        List<Column> columns = window(fields);
        add(columns, true, "cluster", "size", "core_size", "distinct_ids");
        add(columns, fields.gps(), "centroid/lat", "centroid/lon");
        columns.addAll(axes(fields, "centroid_", "/centroid/"));
        add(columns, true, "radius", "bounds");
        add(columns, fields.gps(), "hull");
        add(columns, tracked, "track", "event", "from", "into");
        return columns;
    }

    private static List<Column> window(FieldChoice fields) {
        List<Column> columns = new ArrayList<>();
        add(columns, fields.key() != null, "key");
        add(columns, true, "window_start", "window_end");
        return columns;
    }

    private static List<Column> axes(FieldChoice fields, String heading, String pointer) {
        return IntStream.range(0, fields.gps() ? 0 : fields.position().size())
                .mapToObj(axis -> new Column(heading + (axis + 1), pointer + axis))
                .toList();
    }

    private static void add(List<Column> columns, boolean wanted, String... paths) {
        if (wanted) {
            columns.addAll(Column.of(paths));
        }
    }
}
