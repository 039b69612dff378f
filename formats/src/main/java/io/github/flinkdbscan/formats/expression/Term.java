package io.github.flinkdbscan.formats.expression;

import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An expression of nothing but fields, constants and our own {@link Operation}s, such as a comparison or a sum. The library would only
 * pass their values along, which takes it half as long as the record took to parse, so these are evaluated without it.
 */
interface Term {
    Object valueOf(Evaluator.Fields fields) throws BadRecord;

    /** Takes what {@link Translation} made. Null if it needs the library. */
    static @Nullable Term of(CelExpr translated, Values values) {
        return switch (translated.getKind()) {
            case CONSTANT -> ofConstant(translated.constant());
            case CALL -> ofCall(translated.call(), values);
            default -> null;
        };
    }

    private static @Nullable Term ofConstant(CelConstant constant) {
        Object value = switch (constant.getKind()) {
            case INT64_VALUE -> Long.valueOf(constant.int64Value());
            case DOUBLE_VALUE -> Double.valueOf(constant.doubleValue());
            case STRING_VALUE -> constant.stringValue();
            case BOOLEAN_VALUE -> Boolean.valueOf(constant.booleanValue());
            default -> null;
        };
        return value == null ? null : fields -> value;
    }

    private static @Nullable Term ofCall(CelExpr.CelCall call, Values values) {
        if (call.function().equals(Evaluator.READ)) {
            int field = (int) call.args().get(0).constant().int64Value();
            return fields -> Evaluator.ofField(fields.value(field));
        }
        Operation operation = Operation.bound(call.function(), call.args().size());
        List<Term> terms = call.args().stream()
                .map(argument -> of(argument, values))
                .filter(Objects::nonNull)
                .toList();
        if (operation == null || terms.size() < call.args().size()) {
            return null;
        }
        return fields -> {
            Object[] arguments = new Object[terms.size()];
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = terms.get(i).valueOf(fields);
            }
            return operation.body.apply(values, arguments);
        };
    }
}
