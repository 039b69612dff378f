package io.github.flinkdbscan.formats.output;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.reading.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the columns of one kind of result. */
public final class TableColumns<T> {
    /** A result's value on one axis. */
    public interface Axis<T> {
        @Nullable
        Object of(T result, int axis);
    }

    private final List<Column<T>> all = new ArrayList<>();

    public List<Column<T>> toList() {
        return List.copyOf(all);
    }

    public void add(boolean wanted, String heading, Column.Kind kind, Function<T, @Nullable Object> value) {
        if (wanted) {
            all.add(new Column<>(heading, kind, value));
        }
    }

    public void addWindow(
            FieldChoice fields, Function<T, @Nullable Object> key, ToLongFunction<T> start, ToLongFunction<T> end) {
        add(fields.key() != null, "key", Column.Kind.TEXT, key);
        add(
                true,
                "window_start",
                Column.Kind.TIME,
                result -> start.applyAsLong(result) == Long.MIN_VALUE
                        ? null
                        : Instant.ofEpochMilli(start.applyAsLong(result)));
        add(
                true,
                "window_end",
                Column.Kind.TIME,
                result -> start.applyAsLong(result) == Long.MIN_VALUE
                        ? null
                        : Instant.ofEpochMilli(end.applyAsLong(result)));
    }

    public void addAxes(FieldChoice fields, String gpsPrefix, String sensorPrefix, Axis<T> value) {
        IntStream.range(0, fields.gps() ? 2 : fields.position().size())
                .forEach(axis -> add(
                        true,
                        fields.gps() ? gpsPrefix + (axis == 0 ? "lat" : "lon") : sensorPrefix + (axis + 1),
                        Column.Kind.REAL,
                        result -> value.of(result, axis)));
    }

    /** One for each kept field. A name that a column has already gets a prefix. */
    public void addKept(FieldChoice fields, Function<T, Reading> reading) {
        Attributes attributes = new Attributes();
        for (String kept : fields.keep()) {
            boolean taken = all.stream().anyMatch(column -> column.heading().equals(kept));
            add(
                    true,
                    taken ? "attributes_" + kept : kept,
                    Column.Kind.TEXT,
                    result -> attributes.get(reading.apply(result), kept));
        }
    }
}
