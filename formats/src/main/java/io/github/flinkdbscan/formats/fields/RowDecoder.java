package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Utf8;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.Zoning;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns each row into a reading or a reject, and never throws for what a row holds. Not thread-safe. */
public final class RowDecoder {
    // With these limits an assignment fits Kafka's default message size, however it is escaped.
    private static final int MAX_LABEL = 4096;
    private static final int MAX_ATTRIBUTES = 128 << 10;

    private static final int REMEMBERED_FIELDS = 100_000;
    private static final Set<Reject.Reason> FAULTS_OF_A_VALUE =
            EnumSet.of(Reject.Reason.MALFORMED, Reject.Reason.MISSING_FIELD, Reject.Reason.OUT_OF_RANGE);

    /** What a shape of record comes to: a binding, or why there is none. */
    private record Bound(
            Row.Shape shape,
            @Nullable Binding binding,
            @Nullable BadRecord problem,
            FixFlags flags,
            Resemblance resemblance,
            int vehicle,
            List<Integer> instead) {}

    private final ReadPlan plan;
    private final FieldChoice fields;
    private final InferredFields found;
    private final RecordChecks checks;
    private final TimeParser times;
    private final Formulas formulas;
    private final FieldsInUse inUse;
    private final List<String> valueNames;
    private final Map<Row.Shape, Bound> shapes = new HashMap<>();
    private long remembered;
    private @Nullable Bound latest;

    /** Takes a decoding that has been surveyed. */
    public RowDecoder(ReadPlan plan) {
        this.plan = plan;
        fields = plan.fields();
        found = Objects.requireNonNull(plan.found());
        checks = new RecordChecks(plan);
        times = new TimeParser(plan.times());
        formulas = new Formulas(plan);
        inUse = new FieldsInUse(fields, found);
        valueNames = fields.within().stream()
                .map(name -> "field " + BadRecord.quote(name))
                .toList();
    }

    /** Gives what each row comes to. {@code origins} is asked once for each, with its line and its index. */
    public RowSink into(Origins origins, Consumer<ReadResult> out) {
        return into(origins, (row, result) -> out.accept(result));
    }

    /** The same, each with its row and the fields that expressions gave it; that is null if it could not be read or computed. */
    public RowSink into(Origins origins, BiConsumer<@Nullable Row, ReadResult> out) {
        return new RowSink() {
            @Override
            public void row(Row row, long line, int index, byte @Nullable [] raw) {
                if (found.transit() && isNoPosition(row)) {
                    return;
                }
                Origin origin = origins.next(line, index);
                Row computed = null;
                ReadResult result;
                try {
                    requireValidText(row, raw);
                    computed = formulas.apply(row);
                    result = computed == null
                            ? Skipped.FILTERED
                            : read(computed, origin, plan.rawRejects() ? raw : null);
                } catch (BadRecord e) {
                    result = ReadFailure.of(
                            lacksPosition(computed == null ? row : computed, e) ? e.withoutPosition() : e,
                            origin,
                            !plan.rawRejects() ? inUse.of(row) : raw == null ? row.toJson() : raw);
                }
                out.accept(computed, result);
            }

            @Override
            public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {
                out.accept(null, ReadFailure.of(problem, origins.next(line, index), plan.shownOf(raw, problem)));
            }
        };
    }

    /** Says where a row came from. */
    public interface Origins {
        Origin next(long line, int index);
    }

    /** Tells of the last time that was read from a text. */
    public @Nullable Zoning zoning() {
        return times.zoning();
    }

    /** The binding for a row's names, which is worked out once for each shape of record. */
    public Binding bind(Row row) throws BadRecord {
        Bound bound = bound(row);
        if (bound.problem() != null) {
            throw bound.problem();
        }
        return Objects.requireNonNull(bound.binding());
    }

    private Bound bound(Row row) {
        if (latest == null || !row.hasShape(latest.shape())) {
            if (remembered > REMEMBERED_FIELDS) {
                shapes.clear();
                remembered = 0;
            }
            latest = shapes.computeIfAbsent(row.shape(), this::newlyBound);
        }
        return latest;
    }

    private Bound newlyBound(Row.Shape shape) {
        FieldNames names = new FieldNames(shape);
        remembered += names.all().size() + 1;
        int vehicle = found.transit()
                ? names.matchingOwn("vehicle").stream().findFirst().orElse(-1)
                : -1;
        List<Integer> instead = Transit.OTHERS.stream()
                .filter(other -> found.transit())
                .flatMap(other -> names.matchingOwn(other).stream())
                .toList();
        FixFlags flags = new FixFlags(names, plan);
        Resemblance resemblance = new Resemblance(shape);
        try {
            return new Bound(
                    shape, new Binding(fields, found, names, plan.times()), null, flags, resemblance, vehicle, instead);
        } catch (BadRecord e) {
            return new Bound(shape, null, e, flags, resemblance, vehicle, instead);
        }
    }

    /** Bad bytes do no harm in a field that is neither used nor written. A file may also hold the character that stands for them. */
    private void requireValidText(Row row, byte @Nullable [] raw) throws BadRecord {
        if (row.hasDamagedText()
                && plan.checks().raises(Rule.ENCODING)
                && (raw == null || plan.checks().transcoded() || !Utf8.isValid(raw))) {
            Optional<String> field = inUse.firstDamaged(row);
            if (field.isPresent()) {
                throw BadRecord.ambiguous(RecordChecks.badBytes(field.get()));
            }
        }
    }

    /** Whether a record that has failed had no position to lose, under the chosen names or any others. */
    private boolean lacksPosition(Row row, BadRecord failure) {
        Bound bound = bound(row);
        Binding binding = bound.binding();
        boolean lacks = binding != null
                ? FAULTS_OF_A_VALUE.contains(failure.reason()) && binding.lacksPosition(row)
                : failure.reason() == Reject.Reason.MISSING_FIELD;
        return lacks && !bound.resemblance().ofPosition(row);
    }

    private boolean isNoPosition(Row row) {
        Bound bound = bound(row);
        return row.value(bound.vehicle()) == null
                && bound.instead().stream().map(row::value).anyMatch(value -> value != null && !value.equals(false));
    }

    private Reading read(Row row, Origin origin, byte @Nullable [] raw) throws BadRecord {
        bound(row).flags().check(row);
        Binding binding = bind(row);
        double[] position = checks.position(binding.position.read(row, plan.decimal()));
        String id = null;
        for (int i = 0; id == null && i < binding.ids.size(); i++) {
            id = label(row, binding.ids.get(i), "id", fields.idNeeded());
        }
        return new Reading(
                time(binding.time(row)),
                position,
                binding.weight < 0 ? 0 : weight(Row.textOf(PositionReader.scalar(row, binding.weight, "weight"))),
                binding.key.length == 0
                        ? null
                        : checks.key(required(label(row, binding.key, "key", true), "key", row, binding, binding.key)),
                fields.idNeeded()
                        ? required(id, "id", row, binding, binding.ids.isEmpty() ? new int[0] : binding.ids.get(0))
                        : id,
                attributes(row, binding),
                within(row, binding),
                origin,
                raw);
    }

    private NamedValues within(Row row, Binding binding) throws BadRecord {
        if (binding.within.length == 0) {
            return NamedValues.NONE;
        }
        double[] numbers = new double[binding.within.length];
        for (int i = 0; i < numbers.length; i++) {
            String what = valueNames.get(i);
            Object value = PositionReader.scalar(row, binding.within[i], what);
            numbers[i] = value instanceof Number number
                    ? number.doubleValue()
                    : plan.decimal().parse(Row.textOf(value), what);
            if (!Double.isFinite(numbers[i])) {
                throw BadRecord.outOfRange("the " + what + " is " + numbers[i] + ", not a finite number");
            }
            checks.value(fields.within().get(i), numbers[i]);
        }
        return new NamedValues(fields.within(), numbers);
    }

    private @Nullable Instant time(@Nullable Object value) throws BadRecord {
        if (value == null && fields.timeNeeded()) {
            throw BadRecord.missing("the time has no value");
        }
        if (value instanceof Nest) {
            throw BadRecord.malformed("the time is an object or an array; name a field inside it");
        }
        if (value == null) {
            return null;
        }
        if (value instanceof Instant time) {
            return checks.time(times.check(time), value, null);
        }
        Instant time =
                value instanceof Long number ? times.parse(number) : times.parse(String.valueOf(Row.textOf(value)));
        return checks.time(time, value, times.zoning());
    }

    private long weight(@Nullable String text) throws BadRecord {
        String number = plan.decimal().checked(text, "weight");
        try {
            long weight = new BigDecimal(number).longValueExact();
            if (weight >= 1) {
                return weight;
            }
        } catch (ArithmeticException | NumberFormatException e) {
            // reported below
        }
        throw BadRecord.outOfRange("the weight " + BadRecord.quote(number) + " is not a whole number from 1");
    }

    /** The values of these fields as one text; null if any has none. If points are grouped by it, an object or an array is refused. */
    private static @Nullable String label(Row row, int[] parts, String what, boolean groups) throws BadRecord {
        if (parts.length == 1) {
            String text = Row.textOf(
                    groups && row.text(parts[0]) == null
                            ? PositionReader.scalar(row, parts[0], what)
                            : row.value(parts[0]));
            return text == null || text.isEmpty() ? null : withinLimit(text, what);
        }
        List<String> values = new ArrayList<>();
        for (int part : parts) {
            String value = label(row, new int[] {part}, what, groups);
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return withinLimit(KeyFields.joined(values), what);
    }

    private static String withinLimit(String label, String what) throws BadRecord {
        if (label.length() > MAX_LABEL) {
            throw BadRecord.tooLarge("the " + what + " is longer than the limit of " + MAX_LABEL + " characters");
        }
        return label;
    }

    private static String required(@Nullable String label, String what, Row row, Binding binding, int[] parts)
            throws BadRecord {
        if (label == null) {
            String part = Arrays.stream(parts)
                    .filter(field -> parts.length > 1
                            && Objects.requireNonNullElse(row.text(field), "").isEmpty())
                    .mapToObj(field -> "'s field " + binding.nameOf(field))
                    .findFirst()
                    .orElse("");
            throw BadRecord.missing("the " + what + part + " has no value");
        }
        return label;
    }

    private @Nullable String attributes(Row row, Binding binding) throws BadRecord {
        if (binding.keep == null) {
            return null;
        }
        StringJoiner object = new StringJoiner(",", "{", "}");
        binding.keep.forEach((name, field) -> object.add(name + ":" + row.json(field)));
        if (object.length() > MAX_ATTRIBUTES) {
            throw BadRecord.tooLarge("the kept fields are longer than the limit of " + MAX_ATTRIBUTES + " characters");
        }
        return object.toString();
    }
}
