package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.TimeParser;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** What a shape of record comes to: a binding, or why there is none. */
    private record Bound(
            Row.Shape shape,
            @Nullable Binding binding,
            @Nullable BadRecord problem,
            int vehicle,
            List<Integer> instead) {}

    private final ReadPlan plan;
    private final FieldChoice fields;
    private final InferredFields found;
    private final Space space;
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
        space = plan.space();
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
                    computed = formulas.apply(row);
                    result = computed == null
                            ? Skipped.FILTERED
                            : read(computed, origin, plan.rawRejects() ? raw : null);
                } catch (BadRecord e) {
                    result = ReadFailure.of(
                            e, origin, !plan.rawRejects() ? inUse.of(row) : raw == null ? row.toJson() : raw);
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
        try {
            return new Bound(shape, new Binding(fields, found, names, plan.times()), null, vehicle, instead);
        } catch (BadRecord e) {
            return new Bound(shape, null, e, vehicle, instead);
        }
    }

    private boolean isNoPosition(Row row) {
        Bound bound = bound(row);
        return row.value(bound.vehicle()) == null
                && bound.instead().stream().map(row::value).anyMatch(value -> value != null && !value.equals(false));
    }

    private Reading read(Row row, Origin origin, byte @Nullable [] raw) throws BadRecord {
        Binding binding = bind(row);
        double[] position = checked(binding.position.read(row, plan.decimal()));
        String id = null;
        for (int i = 0; id == null && i < binding.ids.length; i++) {
            id = label(row, binding.ids[i], "id", fields.idNeeded());
        }
        return new Reading(
                time(binding.time(row)),
                position,
                binding.weight < 0 ? 0 : weight(Row.textOf(PositionReader.scalar(row, binding.weight, "weight"))),
                key(row, binding),
                fields.idNeeded() ? required(id, "id") : id,
                attributes(row, binding),
                within(row, binding),
                origin,
                raw);
    }

    private static @Nullable String key(Row row, Binding binding) throws BadRecord {
        if (binding.key.length <= 1) {
            return binding.key.length == 0 ? null : required(label(row, binding.key[0], "key", true), "key");
        }
        List<String> values = new ArrayList<>();
        for (int field : binding.key) {
            String value = label(row, field, "key", true);
            if (value == null) {
                throw BadRecord.missing("the key's field " + binding.nameOf(field) + " has no value");
            }
            values.add(value);
        }
        return withinLimit(KeyFields.joined(values), "key");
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
        if (value instanceof Instant time) {
            return times.check(time);
        }
        return value == null
                ? null
                : value instanceof Long number ? times.parse(number) : times.parse(String.valueOf(Row.textOf(value)));
    }

    private double[] checked(double[] position) throws BadRecord {
        if (space.isGps() && (position[0] == 91 || (position[1] == 181 && Math.abs(position[0]) > 90))) {
            throw BadRecord.outOfRange(
                    "latitude " + position[0] + " is outside -90..90; AIS sends 91 when the position is not available");
        }
        String problem = space.problemWith(position);
        if (problem != null) {
            if (space.isGps() && space.problemWith(new double[] {position[1], position[0]}) == null) {
                throw BadRecord.swapped(problem + "; are " + ReadOption.LAT + " and " + ReadOption.LON + " swapped?");
            }
            boolean scaled =
                    space.isGps() && Math.abs(position[0]) > 1e5 && position[0] % 1 == 0 && position[1] % 1 == 0;
            throw BadRecord.outOfRange(problem
                    + (scaled
                            ? "; for degrees in whole numbers give the scale, as in " + ReadOption.LAT
                                    + " lat/1e7, or for semicircles " + ReadOption.FIELD + " 'lat=semicircles(lat)'"
                            : ""));
        }
        if (plan.rejectZero()
                && (space.isGps()
                        ? Degrees.isNearZero(position)
                        : Arrays.stream(position).allMatch(coordinate -> coordinate == 0))) {
            throw BadRecord.outOfRange("the position is all zeros" + (space.isGps() ? " or nearly so" : "") + ", which "
                    + ReadOption.REJECT_ZERO + " takes for no fix");
        }
        return position;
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

    /** One that points are grouped by must be whole, or two could collapse into one. */
    private static @Nullable String label(Row row, int field, String what, boolean groups) throws BadRecord {
        String text = Row.textOf(
                groups && row.text(field) == null ? PositionReader.scalar(row, field, what) : row.value(field));

        if (groups && text != null && text.indexOf('\uFFFD') >= 0) {
            throw BadRecord.malformed("the " + what + " " + BadRecord.quote(text) + " is not valid UTF-8");
        }
        return text == null || text.isEmpty() ? null : withinLimit(text, what);
    }

    private static String withinLimit(String label, String what) throws BadRecord {
        if (label.length() > MAX_LABEL) {
            throw BadRecord.tooLarge("the " + what + " is longer than the limit of " + MAX_LABEL + " characters");
        }
        return label;
    }

    private static String required(@Nullable String label, String what) throws BadRecord {
        if (label == null) {
            throw BadRecord.missing("the " + what + " has no value");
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
