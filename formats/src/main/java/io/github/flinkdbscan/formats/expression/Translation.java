package io.github.flinkdbscan.formats.expression;

import com.google.common.collect.ImmutableList;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites what the user wrote for input that has no schema. CEL would refuse to compare the text "1.5" with 2, or to divide it by
 * 60, so its operators become our own {@link Operation}s, and a field's path becomes a call that reads it.
 */
final class Translation {
    /** CEL's own methods that are offered, by what they are called on. */
    private static final Set<String> OF_TEXT = Set.of(
            "startsWith", "endsWith", "contains", "matches", "lowerAscii", "upperAscii", "substring", "split", "trim");

    private static final Set<String> OF_TIME =
            Set.of("getFullYear", "getMonth", "getDate", "getDayOfWeek", "getHours", "getMinutes", "getSeconds");

    private static final Set<String> LOGIC = Set.of("_&&_", "_||_", "!_");

    private final Map<Long, Integer> places;
    private final Map<Integer, String> quoted;
    private final List<Expression.Field> fields = new ArrayList<>();
    private long nextId;

    Translation(Map<Long, Integer> places, Map<Integer, String> quoted) {
        this.places = places;
        this.quoted = quoted;
        nextId = places.keySet().stream().mapToLong(Long::longValue).max().orElse(0) + 1;
    }

    List<Expression.Field> fields() {
        return List.copyOf(fields);
    }

    CelExpr ofWhole(CelExpr written, boolean isCondition) throws Misspelt {
        return isCondition ? truthOf(written) : of(written);
    }

    private CelExpr of(CelExpr written) throws Misspelt {
        CelExpr field = fieldOf(written, false);
        if (field != null) {
            return field;
        }
        return switch (written.getKind()) {
            case CONSTANT -> written;
            case CALL -> written.call().target().isPresent() ? ofMethod(written) : ofCall(written);
            case LIST -> CelExpr.ofList(written.id(), all(written.list().elements()), ImmutableList.of());
            default ->
                throw new Misspelt(
                        placeOf(written),
                        "an expression has fields, constants, lists, operators and functions, and this is none");
        };
    }

    private ImmutableList<CelExpr> all(List<CelExpr> written) throws Misspelt {
        ImmutableList.Builder<CelExpr> translated = ImmutableList.builder();
        for (CelExpr each : written) {
            translated.add(of(each));
        }
        return translated.build();
    }

    private CelExpr ofCall(CelExpr written) throws Misspelt {
        String name = written.call().function();
        List<CelExpr> arguments = written.call().args();
        if (LOGIC.contains(name) || name.equals("_?_:_")) {
            List<CelExpr> translated = new ArrayList<>();
            for (CelExpr argument : arguments) {
                translated.add(LOGIC.contains(name) || translated.isEmpty() ? truthOf(argument) : of(argument));
            }
            return CelExpr.ofCall(written.id(), name, ImmutableList.copyOf(translated));
        }
        Operation function = Operation.named(name);
        if (function == null) {
            throw new Misspelt(
                    placeOf(written),
                    "there is no function " + BadRecord.quote(name) + "; the functions are " + Operation.listed());
        }
        if (!function.takes(arguments.size())) {
            throw new Misspelt(placeOf(written), "write it as " + function.usage);
        }
        CelExpr asked = function == Operation.HAS ? fieldOf(arguments.get(0), true) : null;
        return call(function, asked == null ? all(arguments) : List.of(asked));
    }

    private CelExpr ofMethod(CelExpr written) throws Misspelt {
        String name = written.call().function();
        CelExpr target = of(written.call().target().orElseThrow());
        if (name.equals("size") && written.call().args().isEmpty()) {
            return call(Operation.SIZE, List.of(target));
        }
        if (!OF_TEXT.contains(name) && !OF_TIME.contains(name)) {
            throw new Misspelt(
                    placeOf(written),
                    "there is no method " + BadRecord.quote(name) + "; the methods are "
                            + Stream.concat(
                                            OF_TEXT.stream().sorted(),
                                            OF_TIME.stream().sorted())
                                    .collect(Collectors.joining(", ")));
        }
        Operation ofArguments = name.equals("substring") ? Operation.INT : Operation.STRING;
        return CelExpr.ofCall(
                written.id(),
                Optional.of(call(OF_TEXT.contains(name) ? Operation.STRING : Operation.TIMESTAMP, List.of(target))),
                name,
                all(written.call().args()).stream()
                        .map(argument -> call(ofArguments, List.of(argument)))
                        .collect(ImmutableList.toImmutableList()));
    }

    private CelExpr truthOf(CelExpr written) throws Misspelt {
        boolean certain = written.getKind() == CelExpr.ExprKind.Kind.CALL
                && written.call().function().matches("_(&&|\\|\\||[=!]=|[<>]=?)_|!_|@in");
        return certain ? of(written) : call(Operation.BOOL, List.of(of(written)));
    }

    private CelExpr call(Operation function, List<CelExpr> arguments) {
        return CelExpr.ofCall(nextId++, function.boundName(arguments.size()), ImmutableList.copyOf(arguments));
    }

    /** The call that reads the field, or null if this is no field's path. */
    private @Nullable CelExpr fieldOf(CelExpr written, boolean optional) {
        Expression.Field field = pathOf(written);
        if (field == null) {
            return null;
        }
        int number = fields.stream().map(Expression.Field::name).toList().indexOf(field.name());
        if (number < 0) {
            number = fields.size();
            fields.add(field);
        }
        if (optional) {
            fields.set(
                    number,
                    new Expression.Field(field.name(), fields.get(number).place(), true));
        }
        return CelExpr.ofCall(
                nextId++, Evaluator.READ, ImmutableList.of(CelExpr.ofConstant(nextId++, CelConstant.ofValue((long)
                        number))));
    }

    /** Of a name, {@code a.b}, {@code a[0]} or {@code a['b']}. */
    private Expression.@Nullable Field pathOf(CelExpr written) {
        return switch (written.getKind()) {
            case IDENT ->
                new Expression.Field(
                        quoted.getOrDefault(placeOf(written), written.ident().name()), placeOf(written), false);
            case SELECT -> below(written.select().operand(), written.select().field());
            case CALL -> {
                CelConstant index = written.call().function().equals("_[_]")
                        ? written.call().args().get(1).constantOrDefault()
                        : CelConstant.ofNotSet();
                yield switch (index.getKind()) {
                    case INT64_VALUE -> below(written.call().args().get(0), String.valueOf(index.int64Value()));
                    case STRING_VALUE -> below(written.call().args().get(0), index.stringValue());
                    default -> null;
                };
            }
            default -> null;
        };
    }

    private Expression.@Nullable Field below(CelExpr parent, String step) {
        Expression.Field path = pathOf(parent);
        return path == null ? null : new Expression.Field(path.name() + "." + step, path.place(), false);
    }

    private int placeOf(CelExpr written) {
        return places.getOrDefault(written.id(), 0);
    }
}
