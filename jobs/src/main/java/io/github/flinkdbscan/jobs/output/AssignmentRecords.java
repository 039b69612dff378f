package io.github.flinkdbscan.jobs.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.output.Column;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.ResultKind;
import io.github.flinkdbscan.formats.output.TableColumns;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.operator.Assignment;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An assignment as JSON and as the row of a table. The names of the fields and columns are API. */
public final class AssignmentRecords {
    private static final SerializedString CLUSTER = new SerializedString("cluster");
    private static final SerializedString ROLE = new SerializedString("role");
    private static final Map<Role, SerializedString> ROLES =
            new EnumMap<Role, SerializedString>(Arrays.stream(Role.values())
                    .collect(Collectors.toMap(role -> role, role -> new SerializedString(JsonRecords.word(role)))));

    private AssignmentRecords() {}

    public static byte[] json(JsonRecords records, Assignment<Reading> assignment) {
        JsonGenerator json = records.generator();
        return records.object(() -> records.pointGeometry(assignment.record().position()), () -> {
            records.window(assignment.key(), assignment.windowStart(), assignment.windowEnd());
            records.point(assignment.record());
            json.writeFieldName(CLUSTER);
            json.writeNumber(assignment.cluster());
            json.writeFieldName(ROLE);
            json.writeString(ROLES.get(assignment.role()));
        });
    }

    public static ResultKind<Assignment<Reading>> kind(List<ReadPlan> inputs) {
        FieldChoice fields = inputs.get(0).fields();
        TableColumns<Assignment<Reading>> columns = new TableColumns<>();
        columns.addWindow(fields, Assignment::key, Assignment::windowStart, Assignment::windowEnd);
        columns.add(
                inputs.stream().anyMatch(ReadPlan::hasIds),
                "id",
                Column.Kind.TEXT,
                result -> result.record().id());
        columns.add(
                inputs.stream().anyMatch(ReadPlan::hasTimes),
                "time",
                Column.Kind.TIME,
                result -> result.record().time());
        columns.addAxes(
                fields, "", "coordinate_", (result, axis) -> result.record().position()[axis]);
        columns.add(
                fields.weight() != null,
                "weight",
                Column.Kind.WHOLE,
                result -> result.record().weight());
        fields.within()
                .forEach(name -> columns.add(
                        true,
                        "within_" + name,
                        Column.Kind.REAL,
                        result -> result.record().within().get(name)));
        columns.add(true, "cluster", Column.Kind.WHOLE, Assignment::cluster);
        Map<Role, String> roles = new EnumMap<>(Role.class);
        EnumSet.allOf(Role.class).forEach(role -> roles.put(role, JsonRecords.word(role)));
        columns.add(true, "role", Column.Kind.JSON, result -> roles.get(result.role()));
        columns.addKept(fields, Assignment::record);
        return new ResultKind<>(fields.gps(), AssignmentRecords::json, columns.toList());
    }
}
