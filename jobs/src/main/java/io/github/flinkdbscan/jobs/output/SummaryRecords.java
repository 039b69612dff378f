package io.github.flinkdbscan.jobs.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.output.Column;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.ResultKind;
import io.github.flinkdbscan.formats.output.TableColumns;
import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.Track;
import io.github.flinkdbscan.operator.TrackEnd;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** A cluster's summary, or the end of a track, as JSON and as the row of a table. The names of the fields and columns are API. */
public final class SummaryRecords {
    private SummaryRecords() {}

    public static byte[] json(JsonRecords records, ClusterSummary summary) {
        JsonGenerator json = records.generator();
        return records.object(() -> records.outline(summary.hull()), () -> {
            records.window(summary.key(), summary.windowStart(), summary.windowEnd());
            json.writeNumberField("cluster", summary.cluster());
            json.writeNumberField("size", summary.size());
            json.writeNumberField("core_size", summary.coreSize());
            json.writeNumberField("distinct_ids", summary.distinctIds());
            if (records.isGps()) {
                json.writeObjectFieldStart("centroid");
                json.writeNumberField("lat", summary.centroid().get(0));
                json.writeNumberField("lon", summary.centroid().get(1));
                json.writeEndObject();
            } else {
                json.writeFieldName("centroid");
                records.numbers(summary.centroid());
            }
            json.writeNumberField("radius", summary.radius());
            json.writeFieldName("bounds");
            bounds(records, summary);
            if (records.isGps() && !records.writesFeatures()) {
                json.writeFieldName("hull");
                records.outline(summary.hull());
            }
            Track track = summary.track();
            if (track != null) {
                json.writeStringField("track", track.id());
                json.writeStringField("event", JsonRecords.word(track.event()));
                json.writeFieldName("from");
                json.writeArray(
                        track.from().toArray(String[]::new), 0, track.from().size());
            }
        });
    }

    public static byte[] json(JsonRecords records, TrackEnd end) {
        JsonGenerator json = records.generator();
        return records.object(() -> {
            records.window(end.key(), end.windowStart(), end.windowEnd());
            json.writeStringField("track", end.track());
            json.writeStringField("event", "ended");
            records.optional("into", end.into());
        });
    }

    /** As a GeoJSON bounding box, like the hull beside it. */
    private static void bounds(JsonRecords records, ClusterSummary summary) throws IOException {
        List<Double> bounds = summary.bounds();
        records.numbers(records.isGps() ? List.of(bounds.get(1), bounds.get(0), bounds.get(3), bounds.get(2)) : bounds);
    }

    public static ResultKind<SummaryOrEnd> kind(FieldChoice fields, boolean tracked) {
        TableColumns<SummaryOrEnd> columns = new TableColumns<>();
        JsonRecords json = JsonRecords.forFiles(fields.gps(), false);
        columns.addWindow(fields, SummaryOrEnd::key, SummaryOrEnd::windowStart, SummaryOrEnd::windowEnd);
        columns.add(true, "cluster", Column.Kind.WHOLE, result -> result.of(ClusterSummary::cluster));
        columns.add(true, "size", Column.Kind.WHOLE, result -> result.of(ClusterSummary::size));
        columns.add(true, "core_size", Column.Kind.WHOLE, result -> result.of(ClusterSummary::coreSize));
        columns.add(true, "distinct_ids", Column.Kind.WHOLE, result -> result.of(ClusterSummary::distinctIds));
        columns.addAxes(
                fields,
                "centroid_",
                "centroid_",
                (result, axis) -> result.of(cluster -> cluster.centroid().get(axis)));
        columns.add(true, "radius", Column.Kind.REAL, result -> result.of(ClusterSummary::radius));
        columns.add(
                true,
                "bounds",
                Column.Kind.JSON,
                result -> result.of(cluster -> json.text(() -> bounds(json, cluster))));
        columns.add(
                fields.gps(),
                "hull",
                Column.Kind.JSON,
                result -> result.of(cluster -> json.text(() -> json.outline(cluster.hull()))));
        columns.add(tracked, "track", Column.Kind.JSON, SummaryOrEnd::track);
        columns.add(tracked, "event", Column.Kind.JSON, SummaryOrEnd::event);
        columns.add(
                tracked,
                "from",
                Column.Kind.JSON,
                result -> result.of(cluster -> Objects.requireNonNull(cluster.track()).from().stream()
                        .map(JsonTree::quoted)
                        .collect(Collectors.joining(",", "[", "]"))));
        columns.add(
                tracked,
                "into",
                Column.Kind.JSON,
                result -> result.end() == null ? null : result.end().into());
        return new ResultKind<>(
                fields.gps(),
                (records, result) ->
                        result.cluster() == null ? json(records, result.ended()) : json(records, result.cluster()),
                columns.toList());
    }
}
