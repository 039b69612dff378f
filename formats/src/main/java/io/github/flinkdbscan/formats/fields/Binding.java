package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.JsonTree;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of the fields of one shape of record plays which part. An index of -1 means that none does. */
public final class Binding {
    final PositionReader position;

    /** The ways to the time, each of one field or several. The first that has a value counts. */
    final List<int[]> times = new ArrayList<>();

    /** The ways to the id, likewise. */
    final List<int[]> ids;

    final int[] key;
    final int weight;
    final int[] within;

    /** The kept fields, by their names as JSON strings. Null if none was asked for. */
    final @Nullable Map<String, Integer> keep;

    private final FieldNames names;
    private final boolean hasPattern;

    /** Throws if a field that is needed is missing or is there twice. */
    Binding(FieldChoice asked, InferredFields found, FieldNames names, TimeStyle style) throws BadRecord {
        hasPattern = style.isPattern();
        this.names = names;
        position = new PositionReader(asked, found, names);
        for (List<String> way : asked.time().isEmpty() ? found.times() : List.<List<String>>of()) {
            int[] fields = way.stream().mapToInt(this::chosen).toArray();
            if (Arrays.stream(fields).allMatch(field -> field >= 0)) {
                times.add(fields.length == 1 ? withDate(fields[0], found) : fields);
            } else if (times.isEmpty() && !found.transit() && !Names.isOfEnvelope(way.get(0))) {
                otherTime(found).ifPresent(times::add);
            }
        }
        if (!asked.time().isEmpty()) {
            addGivenTime(asked.time());
        }
        if (times.isEmpty() && asked.timeNeeded()) {
            throw found.times().isEmpty()
                    ? names.noneLike("the time", ReadOption.TIME)
                    : BadRecord.missing("the record has no time in "
                            + Names.shown(found.times().get(0), " and ") + "; see " + ReadOption.TIME);
        }
        ids = asked.id() != null
                ? givenId(asked)
                : Arrays.stream(foundIds(found))
                        .mapToObj(field -> new int[] {field})
                        .toList();
        key = names.given(KeyFields.in(names, asked.key()), ReadOption.KEY);
        within = names.given(asked.within(), ReadOption.WITHIN);
        weight = asked.weight() == null ? -1 : names.given(asked.weight(), ReadOption.WEIGHT);
        keep = asked.keepsAny() ? kept(asked) : null;
    }

    private List<int[]> givenId(FieldChoice asked) throws BadRecord {
        List<String> parts = KeyFields.in(names, asked.id());
        boolean lacking = parts.stream().anyMatch(name -> names.matching(name).isEmpty());
        return lacking && !asked.idNeeded() ? List.of() : List.of(names.given(parts, ReadOption.ID));
    }

    private Map<String, Integer> kept(FieldChoice asked) throws BadRecord {
        Map<String, Integer> kept = new LinkedHashMap<>();
        for (String name : asked.keep()) {
            kept.put(JsonTree.quoted(name), optional(name, ReadOption.KEEP));
        }
        if (asked.keepsAll()) {
            names.own().forEach((name, field) -> kept.putIfAbsent(JsonTree.quoted(name), field));
        }
        return kept;
    }

    public List<String> positionTexts(Row row) {
        return position.texts(row);
    }

    /** All that the input's decimal sign applies to, or that shows it. */
    public List<String> numberTexts(Row row) {
        // A number that an expression gave shows nothing of the input.
        return IntStream.concat(Arrays.stream(position.fields), Arrays.stream(within))
                .mapToObj(row::value)
                .filter(String.class::isInstance)
                .map(text -> String.valueOf(text).strip())
                .toList();
    }

    String nameOf(int field) {
        return Names.shown(names.name(field));
    }

    /** The time as its format gave it, or the text that its parts make; null if it has no value. */
    public @Nullable Object time(Row row) {
        for (int[] fields : times) {
            Object first = row.value(fields[0]);
            if (fields.length == 1 && !isBlank(first)) {
                return first instanceof Nest ? Objects.requireNonNullElse(TimeParts.of(row, fields[0]), first) : first;
            }
            if (fields.length > 1 && Arrays.stream(fields).noneMatch(field -> isBlank(row.value(field)))) {
                List<String> parts = Arrays.stream(fields)
                        .mapToObj(field -> String.valueOf(row.text(field)))
                        .toList();
                return hasPattern ? String.join(" ", parts) : TimeParts.joined(parts);
            }
        }
        return null;
    }

    /** The fields that hold the position: one for both degrees, or one for each coordinate. */
    public List<String> positionNames() {
        return namesOf(position.fields);
    }

    /** The fields that say north or south and east or west; empty unless it has both. */
    public List<String> hemisphereNames() {
        return namesOf(position.hemispheres);
    }

    public List<String> timeNames() {
        return times.isEmpty() ? List.of() : namesOf(times.get(0));
    }

    public List<String> idNames() {
        return ids.isEmpty() ? List.of() : namesOf(ids.get(0));
    }

    public List<String> keyNames() {
        return namesOf(key);
    }

    private List<String> namesOf(int[] fields) {
        return Arrays.stream(fields).anyMatch(field -> field < 0)
                ? List.of()
                : Arrays.stream(fields).mapToObj(names::name).map(Names::bare).toList();
    }

    String describeTime() {
        return describe(times);
    }

    String describeId() {
        return describe(ids);
    }

    private String describe(List<int[]> ways) {
        return ways.isEmpty()
                ? ""
                : Names.shown(Arrays.stream(ways.get(0)).mapToObj(names::name).toList(), " + ");
    }

    /** Whether the position's fields are empty, or hold their own names as a repeated header does. */
    boolean lacksPosition(Row row) {
        return Arrays.stream(position.fields).anyMatch(field -> {
            String text = Objects.requireNonNullElse(row.text(field), "").strip();
            return !(row.value(field) instanceof Nest)
                    && (Decimal.isNothing(text) || text.equalsIgnoreCase("NaN") || text.equals(names.name(field)));
        });
    }

    private static boolean isBlank(@Nullable Object value) {
        return value == null || (value instanceof String text && text.isBlank());
    }

    private void addGivenTime(List<String> given) throws BadRecord {
        int[] fields = names.given(given, ReadOption.TIME);
        times.add(fields);
        if (fields.length == 1) {
            names.matchingEnvelope(given.get(0)).forEach(field -> times.add(new int[] {field}));
        }
    }

    /** A "date" beside the chosen "time", which the sample never showed there, makes that a time of day. */
    private int[] withDate(int time, InferredFields found) {
        return names.usual(FieldAliases.TIME).stream()
                .filter(date -> TimeSearch.isDateAndTime(date, names.name(time))
                        && !found.rivals().contains(date)
                        && !Names.isOfEnvelope(date))
                .findFirst()
                .map(date -> new int[] {names.indexOf(date), time})
                .orElse(new int[] {time});
    }

    private int chosen(String name) {
        int exact = names.indexOf(name);
        List<Integer> alike = exact >= 0
                ? List.of(exact)
                : Names.isOfEnvelope(name) ? names.matchingEnvelope(name) : names.matchingOwn(name);
        return alike.size() == 1 ? alike.get(0) : -1;
    }

    private int[] foundIds(InferredFields found) {
        int[] chosen = found.ids().stream()
                .mapToInt(this::chosen)
                .filter(field -> field >= 0)
                .toArray();
        List<String> others = chosen.length > 0 || found.transit() ? List.of() : otherSpellings(FieldAliases.ID, found);
        List<String> plain =
                others.stream().filter(name -> Names.leaf(name).equals("id")).toList();

        return others.size() == 1
                ? new int[] {names.indexOf(others.get(0))}
                : plain.size() == 1 && !found.ids().isEmpty() ? new int[] {names.indexOf(plain.get(0))} : chosen;
    }

    private Optional<int[]> otherTime(InferredFields found) {
        List<String> others = otherSpellings(FieldAliases.TIME, found).stream()
                .sorted(Comparator.comparing(Names::leaf))
                .toList();
        return others.size() == 1 || (others.size() == 2 && TimeSearch.isDateAndTime(others.get(0), others.get(1)))
                ? Optional.of(others.stream().mapToInt(names::indexOf).toArray())
                : Optional.empty();
    }

    /** The least deeply nested fields with a sure name, which the sample did not show to be something else. */
    private List<String> otherSpellings(FieldAliases kind, InferredFields found) {
        List<String> all = names.usual(kind).stream()
                .filter(name -> kind.tierOf(name) <= 1
                        && !found.rivals().contains(name)
                        && !Names.isElsewhere(name)
                        && !Names.isOfEnvelope(name))
                .toList();
        Comparator<String> order = Comparator.<String>comparingInt(
                        name -> kind == FieldAliases.TIME ? kind.tierOf(name) : 0)
                .thenComparingInt(Names::depth);
        return all.stream()
                .filter(name -> order.compare(name, Collections.min(all, order)) == 0)
                .toList();
    }

    private int optional(String name, ReadOption option) throws BadRecord {
        return names.matching(name).isEmpty() ? -1 : names.given(name, option);
    }
}
