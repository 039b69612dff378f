package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks the fields that a job uses out of a row. Other fields may be private, and must not reach the rejects. Not thread-safe. */
final class FieldsInUse {
    private final FieldChoice choice;
    private final List<String> names;

    // Rejects tend to come in runs of one shape, so the last one is remembered.
    private Row.@Nullable Shape shape;
    private Map<String, Integer> fields = Map.of();

    FieldsInUse(FieldChoice choice, InferredFields found) {
        this.choice = choice;
        names = Stream.of(
                        found.ids().stream(),
                        found.times().stream().flatMap(List::stream),
                        found.position().stream().map(PositionCandidate::withoutScale),
                        found.hemispheres().stream(),
                        choice.used())
                .flatMap(some -> some)
                .toList();
    }

    /** A JSON object that has those of the fields which the row has, under the row's own names. */
    byte[] of(Row row) {
        if (choice.keepsAll()) {
            return row.toJson();
        }
        StringJoiner object = new StringJoiner(",", "{", "}");
        fieldsOf(row).forEach((name, field) -> object.add(JsonTree.quoted(name) + ":" + row.json(field)));
        return object.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** The first of the fields that had bytes which could not be decoded, in words. */
    Optional<String> firstDamaged(Row row) {
        return fieldsOf(row).entrySet().stream()
                .filter(field -> Utf8.isDamaged(row.json(field.getValue())))
                .map(field -> BadRecord.quote(row.json(field.getValue()).replace("\"", "")) + " in "
                        + Names.shown(field.getKey()))
                .findFirst();
    }

    private Map<String, Integer> fieldsOf(Row row) {
        if (shape == null || !row.hasShape(shape)) {
            shape = row.shape();
            fields = find(new FieldNames(shape));
        }
        return fields;
    }

    private Map<String, Integer> find(FieldNames all) {
        Map<String, Integer> found = new LinkedHashMap<>(choice.keepsAll() ? all.own() : Map.of());
        names.stream()
                .flatMap(name -> all.matching(name).stream())
                .sorted()
                .forEach(field -> found.putIfAbsent(Names.bare(all.name(field)), field));
        return found;
    }
}
