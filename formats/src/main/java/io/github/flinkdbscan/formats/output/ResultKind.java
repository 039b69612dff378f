package io.github.flinkdbscan.formats.output;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.reading.Reject;
import java.util.List;
import java.util.function.BiFunction;

/** One kind of result, as a JSON record and as the columns of a table. */
public record ResultKind<T>(boolean gps, BiFunction<JsonRecords, T, byte[]> json, List<Column<T>> columns) {
    public static ResultKind<Reject> rejects(List<ReadPlan> inputs, Sources sources) {
        TableColumns<Reject> columns = new TableColumns<>();
        columns.add(true, "reason", Column.Kind.JSON, reject -> reject.reason().word());
        columns.add(true, "detail", Column.Kind.TEXT, Reject::detail);
        boolean ofFiles = sources.topic() == null;
        columns.add(
                ofFiles,
                "source_file",
                Column.Kind.TEXT,
                reject -> sources.files().get(reject.origin().part()));
        columns.add(
                ofFiles,
                "source_line",
                Column.Kind.WHOLE,
                reject -> reject.origin().line());
        columns.add(!ofFiles, "source_topic", Column.Kind.TEXT, reject -> sources.topic());
        columns.add(
                !ofFiles,
                "source_partition",
                Column.Kind.WHOLE,
                reject -> reject.origin().part());
        columns.add(
                !ofFiles,
                "source_offset",
                Column.Kind.WHOLE,
                reject -> reject.origin().offset());
        columns.add(
                true,
                "record",
                Column.Kind.TEXT,
                reject -> reject.raw() == null ? null : JsonRecords.shown(reject.raw()));
        columns.add(
                inputs.stream().anyMatch(input -> input.each() != null),
                "source_index",
                Column.Kind.WHOLE,
                reject -> reject.origin().index() < 0 ? null : reject.origin().index());
        return new ResultKind<>(
                inputs.get(0).fields().gps(), (records, reject) -> records.reject(reject, sources), columns.toList());
    }
}
