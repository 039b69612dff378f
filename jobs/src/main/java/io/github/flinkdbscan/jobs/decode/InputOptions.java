package io.github.flinkdbscan.jobs.decode;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the user said of the input. Whatever is null is found out from the input itself. */
public record InputOptions(
        FieldChoice fields,
        TimeStyle times,
        @Nullable Format format,
        @Nullable Character delimiter,
        List<String> columns,
        @Nullable Decimal decimal,
        @Nullable Charset encoding,
        boolean rejectZero) {
    /** A topic can't be inspected as a file can, so what was not said takes a default. */
    public Decoding forKafka() {
        boolean table =
                format == null ? delimiter != null || !columns.isEmpty() || fields.isByNumber() : format == Format.CSV;
        RowFormat rows = table
                ? new DelimitedRows(
                        Objects.requireNonNullElse(delimiter, ','), columns, !columns.isEmpty(), columns.isEmpty())
                : new JsonRows();
        return new Decoding(rows, fields, times, Objects.requireNonNullElse(decimal, Decimal.PLAIN), rejectZero);
    }

    /** The two families of input. */
    public enum Format {
        JSON,
        CSV
    }
}
