package io.github.flinkdbscan.jobs.tune;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.file.InputFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** How widely sensor points vary along each axis, by a measure that outliers don't move. */
public final class Spreads {
    private static final int SAMPLE = 20_000;

    /** Of a normal distribution, in standard deviations. */
    private static final double QUARTILES_APART = 1.349;

    /** Axes that are closer than this may well share a unit, as the sides of a floor do. */
    private static final double UNLIKE = 4;

    private static final double NEARLY_ALL = 0.95;

    private Spreads() {}

    /** 0 for an axis that is constant. */
    static double[] of(double[] coordinates, int dimensions) {
        return IntStream.range(0, dimensions)
                .mapToDouble(axis -> {
                    double[] values = IntStream.range(0, coordinates.length / dimensions)
                            .mapToDouble(point -> coordinates[point * dimensions + axis])
                            .sorted()
                            .toArray();
                    // A sensor with few levels may have equal quartiles; then ever more of its tails count.
                    for (int tail = values.length / 4; values.length > 0; tail /= 2) {
                        double range = values[values.length - 1 - tail] - values[tail];
                        if (range > 0 || tail == 0) {
                            return range / QUARTILES_APART;
                        }
                    }
                    return 0;
                })
                .toArray();
    }

    /** Scales to two digits, or none if the axes are alike. */
    static List<Double> suggested(List<Points> windows) {
        if (windows.isEmpty() || windows.get(0).space().isGps()) {
            return List.of();
        }
        double[] spreads = of(
                windows.stream()
                        .flatMapToDouble(window -> Arrays.stream(window.coordinates()))
                        .toArray(),
                windows.get(0).space().dimensions());
        DoubleSummaryStatistics range =
                Arrays.stream(spreads).filter(spread -> spread > 0).summaryStatistics();
        return range.getCount() < 2 || range.getMax() < UNLIKE * range.getMin() || !Double.isFinite(range.getMax())
                ? List.of()
                : Arrays.stream(spreads)
                        .mapToObj(spread -> spread == 0
                                ? 1.0
                                : BigDecimal.valueOf(spread)
                                        .round(new MathContext(2))
                                        .doubleValue())
                        .toList();
    }

    /** Says so if, at the start of a file, one axis makes nearly all of the distance between points. */
    public static Optional<String> advice(InputFile file, List<Double> scale) throws IOException {
        Space space = file.plan().space();
        // A scale of ones says that the axes share a unit.
        if (space.isGps() || space.dimensions() == 1 || Set.copyOf(scale).equals(Set.of(1.0))) {
            return Optional.empty();
        }
        double[] spreads = of(
                file.head(SAMPLE).stream()
                        .flatMapToDouble(reading -> Arrays.stream(reading.position()))
                        .toArray(),
                space.dimensions());
        double[] squares = IntStream.range(0, spreads.length)
                .mapToDouble(axis -> Math.pow(spreads[axis] / (scale.isEmpty() ? 1 : scale.get(axis)), 2))
                .toArray();
        double total = Arrays.stream(squares).sum();
        return IntStream.range(0, squares.length)
                .filter(axis -> squares[axis] > NEARLY_ALL * total && squares[axis] < total)
                .mapToObj(axis -> String.format(
                        Locale.ROOT,
                        "'%s' makes %.0f%% of the squared distance between points, so the other axes hardly count; if their units differ, let 'tune' suggest a --scale",
                        file.plan().fields().position().get(axis),
                        Math.floor(100 * squares[axis] / total)))
                .findFirst();
    }
}
