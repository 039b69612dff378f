package io.github.flinkdbscan.jobs.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.output.Column;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.ResultKind;
import io.github.flinkdbscan.formats.output.TableColumns;
import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusterSummary;
import java.time.Instant;

/** An alert as JSON and as the row of a table. The names of the fields and columns are API. */
public final class AlertRecords {
    private AlertRecords() {}

    /** A track's id has no slash, so no two alerts share one. */
    public static String kafkaKey(Alert alert) {
        return alert.key() == null ? alert.track() : alert.key() + "/" + alert.track();
    }

    public static byte[] json(JsonRecords records, Alert alert) {
        JsonGenerator json = records.generator();
        ClusterSummary crowd = alert.crowd();
        return records.object(() -> records.outline(crowd.hull()), () -> {
            json.writeStringField("event", JsonRecords.word(alert.event()));
            records.window(alert.key(), alert.windowStart(), alert.windowEnd());
            json.writeStringField("track", alert.track());
            json.writeStringField("since", Instant.ofEpochMilli(alert.since()).toString());
            if (isCleared(alert)) {
                json.writeStringField(
                        "until", Instant.ofEpochMilli(alert.until()).toString());
                json.writeNumberField("peak_size", alert.peakSize());
            }
            json.writeNumberField("size", crowd.size());
            json.writeNumberField("distinct_ids", crowd.distinctIds());
            SummaryRecords.place(records, crowd);
            SummaryRecords.details(records, crowd);
        });
    }

    private static boolean isCleared(Alert alert) {
        return alert.event() == Alert.Event.CLEARED;
    }

    public static ResultKind<Alert> kind(FieldChoice fields, ClusterSpec spec) {
        TableColumns<Alert> columns = new TableColumns<>();
        columns.add(true, "event", Column.Kind.JSON, alert -> JsonRecords.word(alert.event()));
        columns.addWindow(fields, Alert::key, Alert::windowStart, Alert::windowEnd);
        columns.add(true, "track", Column.Kind.JSON, Alert::track);
        columns.add(true, "since", Column.Kind.TIME, alert -> Instant.ofEpochMilli(alert.since()));
        columns.add(
                true,
                "until",
                Column.Kind.TIME,
                alert -> isCleared(alert) ? Instant.ofEpochMilli(alert.until()) : null);
        columns.add(
                true,
                "peak_size",
                Column.Kind.WHOLE,
                alert -> isCleared(alert) ? Long.valueOf(alert.peakSize()) : null);
        columns.add(true, "size", Column.Kind.WHOLE, alert -> alert.crowd().size());
        columns.add(
                true, "distinct_ids", Column.Kind.WHOLE, alert -> alert.crowd().distinctIds());
        SummaryRecords.addPlace(columns, fields, Alert::crowd);
        SummaryRecords.addDetails(columns, spec, Alert::crowd);
        return new ResultKind<>(fields.gps(), AlertRecords::json, columns.toList());
    }
}
