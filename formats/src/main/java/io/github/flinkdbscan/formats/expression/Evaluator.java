package io.github.flinkdbscan.formats.expression;

import dev.cel.extensions.CelExtensions;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeBuilder;
import dev.cel.runtime.CelRuntimeFactory;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Numeral;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Evaluates one expression, for record after record. Not thread-safe. */
public final class Evaluator {
    /** The function that reads a field. */
    static final String READ = "read";

    private static final int SHOWN_FIELDS = 4;

    /** One record's values, by their places in {@link Expression#fields}. */
    public interface Fields {
        /** Of a kind that {@link Row#value} lists, or a list of those. */
        @Nullable
        Object value(int field) throws BadRecord;
    }

    private final Expression expression;
    private final Term term;
    private Fields current = field -> null;

    /** Throws {@link IllegalArgumentException} for what only the library finds wrong with the expression. */
    public Evaluator(Expression expression, Decimal decimal, TimeStyle times) {
        this.expression = expression;
        Values values = new Values(decimal, times);
        Term direct = Term.of(expression.tree.getExpr(), values);
        term = direct == null ? ofLibrary(values) : direct;
    }

    @SuppressWarnings("Immutable") // the library wants to share a program among threads, and this one is not shared
    private Term ofLibrary(Values values) {
        CelRuntimeBuilder runtime = CelRuntimeFactory.plannerRuntimeBuilder()
                .setOptions(Expression.OPTIONS)
                .addLibraries(CelExtensions.strings())
                .addFunctionBindings(CelFunctionBinding.from(READ, Long.class, field -> read(field.intValue())));
        for (Operation function : Operation.values()) {
            for (int arity : function.arities) {
                runtime.addFunctionBindings(CelFunctionBinding.from(
                        function.boundName(arity),
                        Collections.nCopies(arity, Object.class),
                        arguments -> apply(function, values, arguments)));
            }
        }
        CelRuntime.Program program;
        try {
            program = runtime.build().createProgram(expression.tree);
        } catch (CelEvaluationException e) {
            throw new IllegalArgumentException(expression.at(0, reasonOf(e).detail()), e);
        }
        return fields -> {
            current = fields;
            try {
                return program.eval();
            } catch (CelEvaluationException e) {
                throw reasonOf(e);
            }
        };
    }

    private static Object apply(Operation function, Values values, Object[] arguments) {
        try {
            return function.body.apply(values, arguments);
        } catch (BadRecord e) {
            throw new Failure(e);
        }
    }

    private Object read(int field) {
        try {
            return ofField(current.value(field));
        } catch (BadRecord e) {
            throw new Failure(e);
        }
    }

    static Object ofField(@Nullable Object value) {
        // First, since asking for an interface that a value lacks is slow.
        if (value instanceof Numeral || value instanceof String) {
            return new Cell(value.toString());
        }
        if (value instanceof List<?> elements) {
            return elements.stream().map(Evaluator::ofField).toList();
        }
        if (value instanceof Boolean
                || value instanceof Instant
                || value instanceof Long
                || (value instanceof Double number && Double.isFinite(number))) {
            return value;
        }
        String text = value instanceof Nest nest && nest.text() == null ? "{...}" : Row.textOf(value);
        return text == null ? Values.NOTHING : new Cell(text);
    }

    /** A String, Long, Double, Boolean or Instant; or null. */
    public @Nullable Object evaluate(Fields fields) throws BadRecord {
        try {
            Object result = term.valueOf(fields);
            if (result instanceof Boolean) {
                return result;
            }
            if (result instanceof List || result instanceof Duration) {
                throw BadRecord.malformed("a list or a duration can't be a field's value");
            }
            if (result instanceof Double number && number == Math.rint(number) && Math.abs(number) < 1e15) {
                return number.longValue();
            }
            return result == Values.NOTHING
                    ? null
                    : result instanceof Number || result instanceof Instant ? result : result.toString();
        } catch (BadRecord | DateTimeException | ArithmeticException e) {
            BadRecord reason = reasonOf(e);
            throw reason.reworded(expression.label() + " fails" + shown(fields) + ": " + reason.detail());
        }
    }

    private static BadRecord reasonOf(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause instanceof Failure own
                ? own.problem
                : cause instanceof BadRecord problem
                        ? problem
                        : BadRecord.malformed(BadRecord.printable(String.valueOf(cause.getMessage())));
    }

    /** Throws the reason why a field that it reads has failed, which says more than that this has too. */
    private String shown(Fields fields) throws BadRecord {
        StringJoiner shown = new StringJoiner(", ", " where ", "").setEmptyValue("");
        for (int field = 0; field < Math.min(SHOWN_FIELDS, expression.fields().size()); field++) {
            String text = Values.text(ofField(fields.value(field)));
            shown.add(BadRecord.printable(expression.fields().get(field).name()) + " is "
                    + (text.isEmpty() ? "empty" : BadRecord.quote(text)));
        }
        return shown.toString();
    }
}
