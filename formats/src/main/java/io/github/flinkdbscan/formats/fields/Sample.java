package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Some of an input's records, to choose its fields by. */
final class Sample implements RowSink {
    static final int RECORDS = 1000;

    private static final int FIELDS = 300_000;
    private static final int NAMES = 20_000;
    private static final int LONGEST_TEXT = 200;

    /** One record. Those of one shape share their names. */
    record Entry(FieldNames names, List<@Nullable Object> values) {
        @Nullable
        Object value(String name) {
            int field = names.indexOf(name);
            return field < 0 ? null : values.get(field);
        }

        /** Null if it is absent or blank. */
        @Nullable
        String text(String name) {
            String text = Row.textOf(value(name));
            return text == null || text.isBlank() ? null : text;
        }
    }

    final List<Entry> entries = new ArrayList<>();

    /** Why the first record that could not be read could not. */
    @Nullable
    BadRecord firstProblem;

    long firstProblemLine;

    private final Map<Row.Shape, FieldNames> shapes = new HashMap<>();
    private final Set<String> names = new LinkedHashSet<>();
    private @Nullable FieldNames union;
    private long fields;
    private long offered;
    private boolean hasPlace;

    /** Once it has enough, it still takes a record of a new shape, since the first thousand may all have no fix. */
    @Override
    public void row(Row row, long line, int index, byte @Nullable [] raw) {
        offered++;
        Row.Shape shape = row.shape();
        if (fields > FIELDS || (entries.size() >= RECORDS && shapes.containsKey(shape))) {
            return;
        }
        FieldNames own = shapes.computeIfAbsent(shape, FieldNames::new);
        List<@Nullable Object> values = new ArrayList<>(row.size());
        for (int field = 0; field < row.size(); field++) {
            Object value = row.value(field);
            String time =
                    value instanceof Nest && FieldAliases.TIME.fits(own.name(field)) ? TimeParts.of(row, field) : null;
            values.add(time == null ? shortened(value) : time);
        }
        add(new Entry(own, values));
    }

    @Override
    public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {
        offered++;
        if (firstProblem == null) {
            firstProblem = problem;
            firstProblemLine = line;
        }
    }

    void add(Entry entry) {
        entries.add(entry);
        fields += entry.values().size();
        for (String name : entry.names().all()) {
            if (names.size() < NAMES && names.add(name)) {
                union = null;
                hasPlace |= FieldAliases.LAT.fits(name) || FieldAliases.POSITION.fits(name);
            }
        }
    }

    boolean isEnough() {
        return fields > FIELDS || offered >= (hasPlace ? RECORDS : 20 * RECORDS);
    }

    /** Every name in the sample, since one record may lack a field that the others have. */
    FieldNames names() {
        if (union == null) {
            // Columns go by the widest record, and only its own list shows two of one name.
            FieldNames widest = entries.stream()
                    .map(Entry::names)
                    .max(Comparator.comparingInt(own -> own.all().size()))
                    .orElse(new FieldNames(List.of()));
            union = widest.all().size() >= names.size() && new HashSet<>(widest.all()).containsAll(names)
                    ? widest
                    : new FieldNames(List.copyOf(names));
        }
        return union;
    }

    /** Each shape once. */
    List<FieldNames> shapes() {
        return entries.stream().map(Entry::names).distinct().toList();
    }

    /** A field's values that are not blank. */
    List<String> texts(String name) {
        return entries.stream()
                .map(entry -> entry.text(name))
                .filter(Objects::nonNull)
                .toList();
    }

    /** How many records have a value in both. */
    long together(String name, String other) {
        return entries.stream()
                .filter(entry -> entry.value(name) != null && entry.value(other) != null)
                .count();
    }

    long count(String name) {
        return together(name, name);
    }

    /** Whether two fields are different things, and not two spellings of one. */
    boolean areRivals(String name, String other) {
        return entries.stream()
                .anyMatch(entry -> entry.value(name) != null
                        && entry.value(other) != null
                        && !Objects.equals(entry.text(name), entry.text(other)));
    }

    /** Whether it takes a guess to prefer the first to the other: they stand side by side in most of its records. */
    boolean compete(String name, String other) {
        return 2 * together(name, other) >= count(name);
    }

    private static @Nullable Object shortened(@Nullable Object value) {
        if (value instanceof Nest nest) {
            return nest.array() ? Nest.ARRAY : Nest.OBJECT;
        }
        if (value instanceof byte[] bytes) {
            return Arrays.copyOf(bytes, Math.min(bytes.length, LONGEST_TEXT));
        }
        return value instanceof String text && text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) : value;
    }
}
