package io.github.flinkdbscan.formats.expression;

import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.function.LongBinaryOperator;

/** On a Long or a Double. A result stays a Long while it is whole and fits, so that long ids and ticks lose no digit; 7 / 2 is 3.5. */
final class Arithmetic {
    private Arithmetic() {}

    static Number plus(Number a, Number b) throws BadRecord {
        return exactOrNot(a, b, Math::addExact, a.doubleValue() + b.doubleValue());
    }

    static Number minus(Number a, Number b) throws BadRecord {
        return exactOrNot(a, b, Math::subtractExact, a.doubleValue() - b.doubleValue());
    }

    static Number times(Number a, Number b) throws BadRecord {
        return exactOrNot(a, b, Math::multiplyExact, a.doubleValue() * b.doubleValue());
    }

    static Number divided(Number a, Number b) throws BadRecord {
        requireNotZero(b);
        if (a instanceof Long x && b instanceof Long y && y != -1 && x % y == 0) {
            return x / y;
        }
        return finite(a.doubleValue() / b.doubleValue());
    }

    static Number remainder(Number a, Number b) throws BadRecord {
        requireNotZero(b);
        return exactOrNot(a, b, (x, y) -> x % y, a.doubleValue() % b.doubleValue());
    }

    static Number abs(Number a) throws BadRecord {
        return a.doubleValue() < 0 ? times(a, -1L) : a;
    }

    static int compare(Number a, Number b) {
        // Adding zero makes a negative zero equal to the other.
        return a instanceof Long x && b instanceof Long y
                ? Long.compare(x, y)
                : Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0);
    }

    private static Number exactOrNot(Number a, Number b, LongBinaryOperator exact, double otherwise) throws BadRecord {
        if (a instanceof Long x && b instanceof Long y && Math.abs(otherwise) < 9.2e18) {
            return exact.applyAsLong(x, y);
        }
        return finite(otherwise);
    }

    static Double finite(double number) throws BadRecord {
        if (!Double.isFinite(number)) {
            throw BadRecord.outOfRange(number + " is not a finite number");
        }
        return number;
    }

    private static void requireNotZero(Number divisor) throws BadRecord {
        if (divisor.doubleValue() == 0) {
            throw BadRecord.outOfRange("it divides by zero");
        }
    }
}
