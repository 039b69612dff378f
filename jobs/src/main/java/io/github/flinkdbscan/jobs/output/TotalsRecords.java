package io.github.flinkdbscan.jobs.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.output.Column;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.ResultKind;
import io.github.flinkdbscan.formats.output.TableColumns;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.WindowTotals;
import io.github.flinkdbscan.operator.Within;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * A window's totals as JSON and as the row of a table. The names of the fields and columns are API.
 *
 * @param writesAssignments whether the job writes those at all
 */
public record TotalsRecords(boolean writesAssignments, boolean latestPerId, List<Double> scale)
        implements Serializable {
    public static TotalsRecords of(ClusterSpec spec, boolean writesAssignments) {
        return new TotalsRecords(writesAssignments, spec.latestPerId(), spec.get(ClusterOption.SCALE));
    }

    public byte[] json(JsonRecords records, WindowTotals totals) {
        return json(records, totals, false);
    }

    /** {@code incomplete} says that input was lost which may have been in the window. */
    public byte[] json(JsonRecords records, WindowTotals totals, boolean incomplete) {
        JsonGenerator json = records.generator();
        return records.object(() -> {
            records.window(totals.key(), totals.windowStart(), totals.windowEnd());
            json.writeNumberField("assignments", assignments(totals));
            json.writeNumberField("points", totals.points());
            json.writeNumberField("clusters", totals.clusters());
            json.writeNumberField("noise", totals.noise());
            json.writeNumberField("eps", totals.parameters().eps());
            json.writeNumberField("min_points", totals.parameters().minPoints());
            json.writeBooleanField("borders", totals.parameters().borders());
            json.writeBooleanField("latest_per_id", latestPerId);
            if (!totals.within().isEmpty()) {
                json.writeFieldName("within");
                within(json, totals);
            }
            if (!scale.isEmpty()) {
                json.writeFieldName("scale");
                records.numbers(scale);
            }
            if (incomplete) {
                json.writeBooleanField("incomplete", true);
            }
        });
    }

    private long assignments(WindowTotals totals) {
        return writesAssignments ? totals.assignments() : 0;
    }

    private static void within(JsonGenerator json, WindowTotals totals) throws IOException {
        json.writeStartObject();
        for (Within within : totals.within()) {
            json.writeStringField(within.name(), JobSettings.limitOf(within));
        }
        json.writeEndObject();
    }

    public ResultKind<WindowTotals> kind(FieldChoice fields, boolean hasConditions) {
        TableColumns<WindowTotals> columns = new TableColumns<>();
        JsonRecords json = JsonRecords.forFiles(fields.gps(), false);
        columns.addWindow(fields, WindowTotals::key, WindowTotals::windowStart, WindowTotals::windowEnd);
        columns.add(true, "assignments", Column.Kind.WHOLE, this::assignments);
        columns.add(true, "points", Column.Kind.WHOLE, WindowTotals::points);
        columns.add(true, "clusters", Column.Kind.WHOLE, WindowTotals::clusters);
        columns.add(true, "noise", Column.Kind.WHOLE, WindowTotals::noise);
        columns.add(true, "eps", Column.Kind.REAL, totals -> totals.parameters().eps());
        columns.add(
                true,
                "min_points",
                Column.Kind.WHOLE,
                totals -> totals.parameters().minPoints());
        columns.add(
                true, "borders", Column.Kind.FLAG, totals -> totals.parameters().borders());
        columns.add(true, "latest_per_id", Column.Kind.FLAG, totals -> latestPerId);
        columns.add(
                hasConditions, "within", Column.Kind.JSON, totals -> json.text(() -> within(json.generator(), totals)));
        columns.add(!scale.isEmpty(), "scale", Column.Kind.JSON, totals -> json.text(() -> json.numbers(scale)));
        return new ResultKind<>(fields.gps(), this::json, columns.toList(), null);
    }
}
