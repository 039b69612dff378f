package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.expression.Evaluator;
import io.github.flinkdbscan.formats.expression.Expression;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the user's expressions to rows: it computes the fields that they define, and keeps the rows that meet their conditions. Not thread-safe. */
public final class Formulas {
    private static final int MOST = 64;
    private static final int REMEMBERED_SHAPES = 1000;
    private static final Pattern DEFINITION =
            Pattern.compile("(?s)\\s*(?:`([^`]+)`|([^=`]*[^=`!<>\\s]))\\s*=(?!=)\\s*(.*)");

    /**
     * Where the fields of one shape of row are.
     *
     * @param reads for each expression, the fields that it reads; -1 for one that the row lacks
     * @param targets for each definition, the field that it replaces or adds
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Layout(Row.Shape shape, int[][] reads, int[] targets, List<Row.Added> added) {}

    private final List<String> names;

    /** The definitions, and then the conditions. */
    private final List<Expression> expressions;

    private final List<Evaluator> evaluators = new ArrayList<>();
    private final Map<String, Row.Added> additions = new HashMap<>();
    private final Map<Row.Shape, Layout> layouts = new HashMap<>();
    private final Row computed = new Row();
    private @Nullable Layout latest;

    /** Throws {@link IllegalArgumentException}, with the place, for an expression that is not sound. */
    public Formulas(FieldChoice choice, Decimal decimal, TimeStyle times) {
        names = namesDefinedIn(choice);
        expressions = parse(choice);
        for (Expression expression : expressions) {
            evaluators.add(new Evaluator(expression, decimal, times));
        }
    }

    Formulas(ReadPlan plan) {
        this(plan.fields(), plan.decimal(), plan.times());
    }

    private static List<Expression> parse(FieldChoice choice) {
        if (choice.names(ReadOption.FIELD).size()
                        + choice.names(ReadOption.WHERE).size()
                > MOST) {
            throw new IllegalArgumentException("there are more than the limit of " + MOST + " expressions");
        }
        List<Expression> all = new ArrayList<>();
        for (String definition : choice.names(ReadOption.FIELD)) {
            all.add(new Expression(
                    ReadOption.FIELD + " " + BadRecord.quote(definition),
                    split(definition).group(3),
                    false));
        }
        for (String condition : choice.names(ReadOption.WHERE)) {
            all.add(new Expression(ReadOption.WHERE + " " + BadRecord.quote(condition), condition, true));
        }
        return all;
    }

    private static Matcher split(String definition) {
        Matcher parts = DEFINITION.matcher(definition);
        if (definition.length() > 2 * Expression.LONGEST || !parts.matches()) {
            throw new IllegalArgumentException(ReadOption.FIELD + " " + BadRecord.quote(definition)
                    + " is not NAME=EXPRESSION, of at most " + Expression.LONGEST + " characters");
        }
        return parts;
    }

    public static List<String> namesDefinedIn(FieldChoice choice) {
        return choice.names(ReadOption.FIELD).stream()
                .map(Formulas::split)
                .map(parts -> Objects.requireNonNullElse(parts.group(1), parts.group(2)))
                .toList();
    }

    /** The definitions that these fields depend on, in their order. Takes names with commas between, as the options do. */
    public static List<String> definitionsBehind(FieldChoice choice, String fields) {
        Set<String> needed = new HashSet<>();
        for (String field : fields.split(",", -1)) {
            needed.add(Names.plain(PositionCandidate.withoutScale(field)));
        }
        List<String> defined = namesDefinedIn(choice);
        List<Expression> parsed = parse(choice);
        List<String> behind = new ArrayList<>();
        for (int i = defined.size() - 1; i >= 0; i--) {
            if (needed.contains(Names.plain(defined.get(i)))) {
                behind.add(0, choice.names(ReadOption.FIELD).get(i));
                for (Expression.Field field : parsed.get(i).fields()) {
                    needed.add(Names.plain(field.name()));
                }
            }
        }
        return behind;
    }

    static List<String> namesReadIn(FieldChoice choice) {
        List<String> read = new ArrayList<>();
        for (Expression expression : parse(choice)) {
            for (Expression.Field field : expression.fields()) {
                read.add(field.name());
            }
        }
        return read;
    }

    /** Refuses an expression that reads a field which is none of these. If it asks whether a record has the field, that is only a warning. */
    void requireFieldsIn(FieldNames input, Consumer<String> warnings) throws UnknownField {
        for (int i = 0; i < expressions.size(); i++) {
            FieldNames known = new FieldNames(
                    Stream.concat(input.all().stream(), names.stream().limit(i))
                            .distinct()
                            .toList());
            for (Expression.Field field : expressions.get(i).fields()) {
                if (known.matching(field.name()).isEmpty()) {
                    String problem = expressions
                            .get(i)
                            .at(
                                    field.place(),
                                    "the first records have no field " + BadRecord.quote(field.name())
                                            + "; their fields are " + known.listAll()
                                            + (field.optional()
                                                    ? ""
                                                    : ". If only some records have it, test it with has()"));
                    if (!field.optional()) {
                        throw new UnknownField(problem);
                    }
                    warnings.accept(problem);
                }
            }
        }
    }

    /**
     * The row with its defined fields, which holds until the next call; or null if it is not wanted. A row that is not wanted
     * is no reject, though a definition may fail on it.
     */
    public @Nullable Row apply(Row row) throws BadRecord {
        if (expressions.isEmpty()) {
            return row;
        }
        Layout layout = layoutOf(row);
        Row result = names.isEmpty() ? row : computed;
        BadRecord failure = null;
        if (!names.isEmpty()) {
            computed.copy(row, layout.added);
        }
        for (int i = 0; i < names.size(); i++) {
            try {
                computed.set(layout.targets[i], evaluate(i, layout, computed));
            } catch (BadRecord e) {
                // It stands for the value, so that whatever reads the field fails for the same reason.
                computed.set(layout.targets[i], e);
                failure = failure == null ? e : failure;
            }
        }
        for (int i = names.size(); i < expressions.size(); i++) {
            try {
                if (Boolean.FALSE.equals(evaluate(i, layout, result))) {
                    return null;
                }
            } catch (BadRecord e) {
                failure = failure == null ? e : failure;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return result;
    }

    /** The row that {@link #apply} has just not wanted, with its defined fields. */
    Row unwanted(Row row) {
        for (int field = 0; field < computed.size(); field++) {
            if (computed.value(field) instanceof BadRecord) {
                computed.set(field, null);
            }
        }
        return names.isEmpty() ? row : computed;
    }

    private @Nullable Object evaluate(int expression, Layout layout, Row row) throws BadRecord {
        int[] reads = layout.reads[expression];
        return evaluators.get(expression).evaluate(field -> {
            Object value = row.value(reads[field]);
            if (value instanceof BadRecord failure) {
                throw failure;
            }
            return value instanceof Nest nest && nest.array()
                    ? new ArrayList<>(row.members(reads[field]).values())
                    : value;
        });
    }

    private Layout layoutOf(Row row) throws BadRecord {
        if (latest != null && row.hasShape(latest.shape)) {
            return latest;
        }
        Row.Shape shape = row.shape();
        Layout layout = layouts.get(shape);
        if (layout == null) {
            if (layouts.size() * (long) row.size() > 100L * REMEMBERED_SHAPES || layouts.size() > REMEMBERED_SHAPES) {
                layouts.clear();
            }
            layout = layOut(shape);
            layouts.put(shape, layout);
        }
        latest = layout;
        return layout;
    }

    /** An expression sees the input's fields and those that were defined before it. */
    private Layout layOut(Row.Shape shape) throws BadRecord {
        List<String> all = new ArrayList<>(shape.names());
        List<Row.Added> added = new ArrayList<>();
        int[][] reads = new int[expressions.size()][];
        int[] targets = new int[names.size()];
        for (int i = 0; i < expressions.size(); i++) {
            FieldNames known = new FieldNames(List.copyOf(all), shape.columns());
            List<Expression.Field> fields = expressions.get(i).fields();
            reads[i] = new int[fields.size()];
            for (int field = 0; field < fields.size(); field++) {
                String name = fields.get(field).name();
                reads[i][field] = known.matching(name).isEmpty()
                        ? -1
                        : known.given(name, i < names.size() ? ReadOption.FIELD : ReadOption.WHERE);
            }
            if (i < names.size()) {
                List<Integer> replaced = known.matchingOwn(names.get(i));
                targets[i] = replaced.isEmpty() ? all.size() : known.single(replaced, names.get(i), ReadOption.FIELD);
                if (replaced.isEmpty()) {
                    all.add(names.get(i));
                    added.add(additions.computeIfAbsent(names.get(i), Row.Added::new));
                }
            }
        }
        return new Layout(shape, reads, targets, added);
    }
}
