package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.nio.charset.Charset;
import java.time.ZoneOffset;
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
        Checks checks,
        boolean rawRejects) {
    /** The two families of text, which alone can be taken for each other. */
    public enum Family {
        JSON,
        CSV
    }

    /** For a file of the product's own, or of settings: all but its fields and encoding is found out from it. */
    public static InputOptions of(FieldChoice fields, @Nullable Charset encoding) {
        return new InputOptions(
                fields, TimeStyle.in(ZoneOffset.UTC), null, null, List.of(), null, encoding, Checks.USUAL, false);
    }

    public InputOptions withChecks(Checks others) {
        return new InputOptions(fields, times, format, delimiter, columns, decimal, encoding, others, rawRejects);
    }

    /** For an input of this format, before anything has been found out about it. */
    public ReadPlan plan(Format rows) {
        return new ReadPlan(
                rows, fields, null, times, Objects.requireNonNullElse(decimal, Decimal.PLAIN), checks, rawRejects);
    }
}
