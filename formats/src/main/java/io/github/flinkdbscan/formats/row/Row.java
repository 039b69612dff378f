package io.github.flinkdbscan.formats.row;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One record as named values. Nesting is flat here, under dotted paths. A row is used again for the next record. */
public final class Row {
    /** Starts the names of the envelope's fields, which follow the element's own. */
    public static final String ENVELOPE = "../";

    /** The only member of an object that just gives a value its type. */
    private static final Pattern WRAPPER =
            Pattern.compile("double|float|int|long|string|boolean|bytes|\\$\\w+|.+Value");

    private FieldPath[] paths = new FieldPath[16];
    private @Nullable Object[] values = new Object[16];
    private int size;

    /** The names of a row, as a key that is quick to compare. */
    public static final class Shape {
        private final FieldPath[] paths;

        private Shape(FieldPath[] paths) {
            this.paths = paths;
        }

        public List<String> names() {
            return Arrays.stream(paths).map(path -> path.name).toList();
        }

        /** The fields that a column number can mean. */
        public int[] columns() {
            return IntStream.range(0, paths.length)
                    .filter(field -> paths[field].depth == 1 && !paths[field].name.startsWith(ENVELOPE))
                    .toArray();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Shape shape && Arrays.equals(paths, shape.paths);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(paths);
        }
    }

    /** The name of a field that is added to rows. */
    public static final class Added {
        private final FieldPath path;

        public Added(String name) {
            path = FieldPath.root("").add(name);
        }
    }

    /** Makes this a copy of another row, with further fields that have no value yet. */
    public void copy(Row other, List<Added> further) {
        clear();
        addAll(other);
        for (Added added : further) {
            add(added.path, null);
        }
    }

    public void set(int field, @Nullable Object value) {
        values[field] = value;
    }

    /** The values of an object or an array, by their keys or indexes. Empty for any other field. */
    public Map<String, @Nullable Object> members(int field) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (int member = field + 1, end = end(field); member < end; member = end(member)) {
            members.put(paths[member].key, value(member));
        }
        return members;
    }

    /** Whether any of its texts had bytes that could not be decoded. */
    public boolean hasDamagedText() {
        for (int field = 0; field < size; field++) {
            if (values[field] instanceof String text && Utf8.isDamaged(text)) {
                return true;
            }
        }
        return false;
    }

    public Shape shape() {
        return new Shape(Arrays.copyOf(paths, size));
    }

    public boolean hasShape(Shape shape) {
        return Arrays.equals(paths, 0, size, shape.paths, 0, shape.paths.length);
    }

    public int size() {
        return size;
    }

    /**
     * A {@code String}, {@link Numeral}, {@code Number}, {@code Boolean}, {@code Instant}, {@code byte[]} or {@link Nest};
     * or null, also for the field -1. A wrapper such as <code>{"double": 1.5}</code> gives what it wraps.
     */
    public @Nullable Object value(int field) {
        Object value = field < 0 ? null : values[field];
        return value instanceof Nest nest && !nest.array() ? unwrapped(field) : value;
    }

    private @Nullable Object unwrapped(int field) {
        int end = end(field);
        for (int member = field + 1; member < end; member = end(member)) {
            String key = paths[member].key;
            if (key.equals("value")
                    || (member == field + 1
                            && end(member) == end
                            && WRAPPER.matcher(key).matches())) {
                Object inner = value(member);
                return inner instanceof Nest ? values[field] : inner;
            }
        }
        return values[field];
    }

    /** Null for a null, an object or an array. */
    public @Nullable String text(int field) {
        return textOf(value(field));
    }

    public static @Nullable String textOf(@Nullable Object value) {
        if (value instanceof Nest nest) {
            return nest.text();
        }
        if (value instanceof byte[] bytes) {
            // Hexadecimal if it is no text, so that two such ids can't collapse into one.
            return Utf8.isValid(bytes)
                    ? new String(bytes, StandardCharsets.UTF_8)
                    : HexFormat.of().formatHex(bytes);
        }
        return value == null ? null : value instanceof BigDecimal number ? number.toPlainString() : value.toString();
    }

    /** The field as JSON, whatever its kind. */
    public String json(int field) {
        StringBuilder json = new StringBuilder();
        if (field < 0) {
            return "null";
        }
        append(field, json);
        return json.toString();
    }

    /** The whole row as JSON, for a reject. */
    public byte[] toJson() {
        StringBuilder json = new StringBuilder();
        appendMembers(0, size, false, json);
        return json.toString().getBytes(StandardCharsets.UTF_8);
    }

    private void append(int field, StringBuilder json) {
        Object value = values[field];
        String text = textOf(value);
        if (text == null && value instanceof Nest nest) {
            appendMembers(field + 1, end(field), nest.array(), json);
        } else if (text == null
                || value instanceof Boolean
                || ((value instanceof Numeral || value instanceof Number)
                        && Character.isDigit(text.charAt(text.length() - 1)))) {
            json.append(text);
        } else {
            json.append(JsonTree.quoted(text));
        }
    }

    private void appendMembers(int from, int to, boolean array, StringBuilder json) {
        json.append(array ? '[' : '{');
        for (int member = from; member < to; member = end(member)) {
            FieldPath path = paths[member];
            json.append(member == from ? "" : ",")
                    .append(array ? "" : JsonTree.quoted(path.depth == 1 ? path.name : path.key) + ":");
            append(member, json);
        }
        json.append(array ? ']' : '}');
    }

    /** The first field that is not inside this one. */
    private int end(int field) {
        int end = field + 1;
        while (end < size && paths[end].depth > paths[field].depth) {
            end++;
        }
        return end;
    }

    void add(FieldPath path, @Nullable Object value) {
        if (size == paths.length) {
            paths = Arrays.copyOf(paths, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        paths[size] = path;
        values[size++] = value;
    }

    void addAll(Row other) {
        for (int field = 0; field < other.size; field++) {
            add(other.paths[field], other.values[field]);
        }
    }

    void clear() {
        size = 0;
    }
}
