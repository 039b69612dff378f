package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the user said of the input. Whatever is null is found out from the input itself. */
public record InputOptions(
        FieldChoice fields,
        TimeStyle times,
        @Nullable Family format,
        @Nullable Character delimiter,
        List<String> columns,
        @Nullable Decimal decimal,
        @Nullable Charset encoding,
        boolean rejectZero,
        boolean rawRejects) {
    /** The two families of text, which alone can be taken for each other. */
    public enum Family {
        JSON,
        CSV
    }

    /** For an input of this format, before anything has been found out about it. */
    public ReadPlan plan(Format rows) {
        return new ReadPlan(
                rows, fields, null, times, Objects.requireNonNullElse(decimal, Decimal.PLAIN), rejectZero, rawRejects);
    }
}
