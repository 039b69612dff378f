package io.github.flinkdbscan.formats.expression;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.Ticks;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The operators and functions of an expression. An operator goes by CEL's name for it. */
@SuppressWarnings("ImmutableEnumChecker") // no body has state
enum Operation {
    EQUAL("_==_", (values, of) -> values.areEqual(of[0], of[1]), 2),
    UNEQUAL("_!=_", (values, of) -> !values.areEqual(of[0], of[1]), 2),
    LESS("_<_", (values, of) -> values.compare(of[0], of[1]) < 0, 2),
    AT_MOST("_<=_", (values, of) -> values.compare(of[0], of[1]) <= 0, 2),
    GREATER("_>_", (values, of) -> values.compare(of[0], of[1]) > 0, 2),
    AT_LEAST("_>=_", (values, of) -> values.compare(of[0], of[1]) >= 0, 2),
    IN("@in", (values, of) -> values.isAmong(of[0], of[1]), 2),
    INDEX("_[_]", (values, of) -> values.element(of[0], of[1]), 2),
    PLUS("_+_", (values, of) -> values.plus(of[0], of[1]), 2),
    MINUS("_-_", (values, of) -> values.minus(of[0], of[1]), 2),
    TIMES("_*_", (values, of) -> Arithmetic.times(values.number(of[0]), values.number(of[1])), 2),
    DIVIDED("_/_", (values, of) -> Arithmetic.divided(values.number(of[0]), values.number(of[1])), 2),
    REMAINDER("_%_", (values, of) -> Arithmetic.remainder(values.number(of[0]), values.number(of[1])), 2),
    NEGATED("-_", (values, of) -> Arithmetic.times(values.number(of[0]), -1L), 1),

    HAS("has(field)", (values, of) -> !Values.isNothing(of[0]), 1),
    STRING("string(value)", (values, of) -> Values.text(of[0]), 1),
    DOUBLE("double(value)", (values, of) -> values.number(of[0]), 1),
    INT("int(value)", (values, of) -> values.whole(of[0], RoundingMode.DOWN), 1),
    BOOL("bool(value)", (values, of) -> Values.truth(of[0]), 1),
    SIZE("size(value)", (values, of) -> Values.size(of[0]), 1),
    ABS("abs(number)", (values, of) -> Arithmetic.abs(values.number(of[0])), 1),
    FLOOR("floor(number)", (values, of) -> values.whole(of[0], RoundingMode.FLOOR), 1),
    ROUND("round(number)", (values, of) -> values.whole(of[0], RoundingMode.HALF_UP), 1),
    TIMESTAMP("timestamp(value)", (values, of) -> values.time(of[0]), 1),
    DURATION("duration('90s')", (values, of) -> Units.duration(Values.text(of[0])), 1),

    DDMM("ddmm(number) or ddmm(number, hemisphere)", Units::ddmm, 1, 2),
    DMS("dms(degrees, minutes), with the seconds and the hemisphere after them if there are any", Units::dms, 2, 3, 4),
    SEMICIRCLES(
            "semicircles(number)",
            (values, of) -> Degrees.ofSemicircles(values.number(of[0]).doubleValue()),
            1),
    DEGREES(
            "degrees(radians)",
            (values, of) -> Math.toDegrees(values.number(of[0]).doubleValue()),
            1),
    TICKS(
            "ticks(number)",
            (values, of) -> Ticks.DOTNET.toInstant(values.whole(of[0], RoundingMode.DOWN), values.zone()),
            1),
    DATETIME(
            "datetime(time, zone), datetime(date, h, m, s) or datetime(year, month, day, h, m, s); those two may end in a zone",
            Units::datetime,
            2,
            4,
            5,
            6,
            7);

    /** Takes and gives the kinds of value that {@link Values} lists. */
    interface Body {
        Object apply(Values values, Object[] arguments) throws BadRecord;
    }

    final String usage;
    final Body body;
    final int[] arities;

    Operation(String usage, Body body, int... arities) {
        this.usage = usage;
        this.body = body;
        this.arities = arities;
    }

    static @Nullable Operation named(String name) {
        return Arrays.stream(values())
                .filter(function -> function.written().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** The one with this {@link #boundName}. */
    static @Nullable Operation bound(String name, int arguments) {
        return Arrays.stream(values())
                .filter(function -> function.boundName(arguments).equals(name))
                .findFirst()
                .orElse(null);
    }

    static String listed() {
        return Arrays.stream(values())
                .filter(function -> function.usage.contains("("))
                .map(Operation::written)
                .sorted()
                .collect(Collectors.joining(", "));
    }

    private String written() {
        return usage.replaceFirst("\\(.*", "");
    }

    boolean takes(int arguments) {
        return Arrays.stream(arities).anyMatch(arity -> arity == arguments);
    }

    /** A name of its own for each number of arguments, so that the library has no overloads to choose from. */
    String boundName(int arguments) {
        return name() + arguments;
    }
}
