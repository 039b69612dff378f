package io.github.flinkdbscan.operator.internal.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** A sum with no rounding, and so the same in any order: Shewchuk's expansion of non-overlapping float64 parts. */
final class ExactSum {
    /** Keeps a sum of the largest values finite. */
    private static final double SCALE = 0x1p-64;

    private double[] parts = new double[2];
    private int size;

    void add(double value) {
        addPart(value * SCALE);
    }

    /** Adds one of the values that another sum's {@link #parts} gave. */
    void addPart(double value) {
        int kept = 0;
        for (int i = 0; i < size; i++) {
            double sum = value + parts[i];
            double error = errorOf(value, parts[i], sum);
            if (error != 0) {
                parts[kept++] = error;
            }
            value = sum;
        }
        if (kept == parts.length) {
            parts = Arrays.copyOf(parts, 2 * kept);
        }
        parts[kept] = value;
        size = kept + 1;
    }

    double[] parts() {
        return Arrays.copyOf(parts, size);
    }

    double mean(long count) {
        double quick = quickMean(count);
        return Double.isNaN(quick) ? meanInDecimals(count) : quick;
    }

    /** In twice float64's precision, which is off by far less than the slack. NaN if that leaves the rounding in doubt. */
    private double quickMean(long count) {
        double high = 0;
        double low = 0;
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double sum = high + parts[i];
            low += errorOf(high, parts[i], sum);
            high = sum;
            largest = Math.max(largest, Math.abs(parts[i]));
        }
        double quotient = high / count;
        double rest = (Math.fma(-quotient, (double) count, high) + low) / count;
        double slack = Math.abs(quotient) * 0x1p-80;
        boolean sure = Math.abs(high) > largest / 4
                && slack > 1e-280
                && quotient + (rest + slack) == quotient + (rest - slack);
        return sure ? (quotient + rest) / SCALE : Double.NaN;
    }

    private static double errorOf(double a, double b, double sum) {
        double taken = sum - a;
        return (a - (sum - taken)) + (b - taken);
    }

    double meanInDecimals(long count) {
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < size; i++) {
            total = total.add(new BigDecimal(parts[i]));
        }
        return total.multiply(new BigDecimal(1 / SCALE))
                .divide(BigDecimal.valueOf(count), MathContext.DECIMAL128)
                .doubleValue();
    }
}
