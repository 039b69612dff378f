package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to read an input's records: their format, which field is which, and how times and numbers are written.
 *
 * @param found null until a sample has been surveyed
 * @param rawRejects whether a reject shows the whole record, and not only the fields that the job uses
 */
public record ReadPlan(
        Format format,
        FieldChoice fields,
        @Nullable InferredFields found,
        TimeStyle times,
        Decimal decimal,
        Checks checks,
        boolean rawRejects)
        implements Serializable {
    public Space space() {
        return fields.space();
    }

    public @Nullable String each() {
        return found == null ? fields.each() : found.each();
    }

    public boolean hasIds() {
        return fields.id() != null || (found != null && !found.ids().isEmpty());
    }

    public boolean hasTimes() {
        return !fields.time().isEmpty() || (found != null && !found.times().isEmpty());
    }

    /** What a reject shows of a message that gave no row. Its bytes are shown only if they could not be parsed, or the user asked. */
    public byte @Nullable [] shownOf(byte @Nullable [] message, BadRecord problem) {
        return rawRejects || problem.reason() != Reject.Reason.MISSING_FIELD ? message : null;
    }

    public ReadPlan with(FieldChoice choice, @Nullable InferredFields verdict) {
        return new ReadPlan(format, choice, verdict, times, decimal, checks, rawRejects);
    }

    public ReadPlan withTimes(TimeStyle style) {
        return new ReadPlan(format, fields, found, style, decimal, checks, rawRejects);
    }

    public ReadPlan withDecimal(Decimal sign) {
        return new ReadPlan(format, fields, found, times, sign, checks, rawRejects);
    }

    public ReadPlan withChecks(Checks others) {
        return new ReadPlan(format, fields, found, times, decimal, others, rawRejects);
    }
}
