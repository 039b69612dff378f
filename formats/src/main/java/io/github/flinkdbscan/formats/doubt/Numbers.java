package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.Decimal;
import java.math.BigDecimal;
import java.util.List;

/** Looks at texts that may or may not be numbers. */
final class Numbers {
    private Numbers() {}

    /** NaN if it is none. */
    static double of(String text) {
        try {
            return Decimal.EITHER.parse(text, "value");
        } catch (BadRecord e) {
            return Double.NaN;
        }
    }

    /** Whether there are some, and each is a number from {@code least} up to but not including {@code limit}. */
    static boolean areWithin(List<String> texts, double least, double limit) {
        return !texts.isEmpty()
                && texts.stream().mapToDouble(Numbers::of).allMatch(number -> number >= least && number < limit);
    }

    static boolean isWhole(double number) {
        return number % 1 == 0;
    }

    /** With no needless zeros, and an exponent only if it is huge. */
    static String shown(double number) {
        return Math.abs(number) >= 1e15
                ? Double.toString(number)
                : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
