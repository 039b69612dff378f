package io.github.flinkdbscan.engine.internal.cases;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Sphere;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Inputs that broke other implementations of DBSCAN. {@code HardCasesTest} has the right answer to each. */
public enum HardCase {
    BORDER_BETWEEN_CLUSTERS,
    BORDER_TIE,
    CORE_WITHOUT_BORDERS,
    EXACTLY_EPS_APART,
    LARGE_COORDINATES,
    OVERFLOWING_DIFFERENCES,
    WHOLE_CELLS,
    EIGHT_WIDE_DIMENSIONS,
    CELL_CORNERS,
    LATTICE,
    DENSE_BLOBS,
    MILLION_COPIES,
    HEAPS_AROUND_EPS,
    TINY_BATCHES,
    HUGE_WEIGHTS,
    LAUNCH_BOUNDARIES,
    ANTIMERIDIAN_AND_POLES,
    GPS_AROUND_EPS,
    GPS_LATTICE;

    private static final Space PLANE = Space.sensors(2);

    /** The batches of the case, which are made anew at each call. */
    public List<Request> batches() {
        double most = Double.MAX_VALUE;
        return switch (this) {
            case BORDER_BETWEEN_CLUSTERS -> List.of(onLine(4, -1.9, -1.8, -1.7, -0.9, 0.1, 1, 1.8, 1.9, 2));
            case BORDER_TIE -> List.of(onLine(4, 2, 2, 1, 0, -1, -2, -2));
            case CORE_WITHOUT_BORDERS -> List.of(star());
            case EXACTLY_EPS_APART -> List.of(batch(PLANE, 5, 2, 0, 0, 3, 4, 6, Math.nextUp(8.0)));
            case LARGE_COORDINATES ->
                List.of(
                        batch(PLANE, 1, 4, uniform(1, 1200, 6_450_000, 6_450_025)),
                        batch(PLANE, 0.01, 4, uniform(2, 1200, 1e9, 1e9 + 0.25)));
            case OVERFLOWING_DIFFERENCES ->
                List.of(batch(
                        PLANE, 1, 2, most, most, most, most, -most, most, -most, -most, 0, 0, -0.0, Double.MIN_VALUE));
            case WHOLE_CELLS -> List.of(cellEdges());
            case EIGHT_WIDE_DIMENSIONS -> List.of(pairsInEightDimensions());
            case CELL_CORNERS ->
                List.of(batch(Space.sensors(8), 1, 2, values(8 * 100, i -> (i >> 3) * 0.999 / Math.sqrt(8))));
            case LATTICE -> List.of(batch(PLANE, 1, 4, knots(4, 20_000, 0, 150, 1)));
            case DENSE_BLOBS -> List.of(twelveBlobs());
            case MILLION_COPIES ->
                List.of(batch(PLANE, 1, 5, new double[2_000_000]), batch(PLANE, 1, 1_000_001, new double[2_000_000]));
            case HEAPS_AROUND_EPS -> List.of(twoHeaps(1), twoHeaps(Math.nextUp(1.0)));
            case TINY_BATCHES -> List.of(onLine(1), onLine(1, 7), onLine(2, 7), onLine(1, 9, 5, 5.5));
            case HUGE_WEIGHTS -> List.of(hugeWeights());
            case LAUNCH_BOUNDARIES ->
                IntStream.of(15, 16, 17, 127, 128, 129, 255, 256, 257, 4095, 4097, 65_535, 65_536, 65_537, 4_194_305)
                        .mapToObj(HardCase::rows)
                        .toList();
            case ANTIMERIDIAN_AND_POLES ->
                List.of(
                        batch(Space.gps(), 23_000, 2, 0, 179.9, 0, -179.9, 0, 180.2),
                        batch(Space.gps(), 20, 3, values(720, i -> i % 2 == 0 ? 89.99 : (i >> 1) - 180)),
                        batch(Space.gps(), 20_100_000, 2, 90, 0, -90, 0));
            case GPS_AROUND_EPS -> List.of(gpsPairs(500 - 1e-6), gpsPairs(500 + 1e-6));
            case GPS_LATTICE ->
                List.of(batch(
                        Space.gps(), Math.toRadians(1e-3) * Sphere.RADIUS_METRES, 4, knots(6, 4000, -30, 30, 1e-3)));
        };
    }

    /** Each neighbour of the centre is nearer to another core point. */
    private static Request star() {
        double[] star = {
            0, 0, 1, 0, -1, 0, 0, 1, 1.5, 0, 2.4, 0, 2.4, 0, -1.5, 0, -2.4, 0, -2.4, 0, 0, 1.5, 0, 2.4, 0, 2.4
        };
        return batch(PLANE, 1, 4, star);
    }

    /** Two columns that are a whole number of a grid's cells apart. */
    private static Request cellEdges() {
        double cell = 1 / Math.sqrt(2);
        double[] edges = IntStream.range(0, 40)
                .boxed()
                .flatMapToDouble(i -> DoubleStream.of(i % 2 * 8 * cell, (i >> 1) * cell))
                .toArray();
        return batch(PLANE, 1, 2, edges);
    }

    private static Request pairsInEightDimensions() {
        double[] pairs = uniform(3, 8 * 600, 0, 1e5);
        for (int i = 0; i < 8 * 200; i++) {
            pairs[i] = pairs[i + 8 * 200] + 0.3;
        }
        return batch(Space.sensors(8), 1, 2, pairs);
    }

    private static Request twelveBlobs() {
        SplittableRandom random = new SplittableRandom(5);
        return batch(PLANE, 1, 10, values(2 * 12 * 15_000, i -> i / 2 % 12 * 100 + random.nextDouble(3)));
    }

    private static Request twoHeaps(double gap) {
        return batch(PLANE, 1, 5, values(2 * 6_000, i -> i % 4 == 0 ? gap : 0));
    }

    private static Request hugeWeights() {
        int most = Integer.MAX_VALUE;
        return new Request(
                Points.of(PLANE, new double[] {0, 0, 0, 0, 0, 0, 5, 5}, new int[] {most, most, 2, most - 1}),
                new DbscanParameters(1, most));
    }

    /** Rows of 1,000 points half an eps apart, each row a cluster. */
    private static Request rows(int count) {
        return batch(PLANE, 1, 3, values(2 * count, i -> {
            int row = i / 2 / 1000;
            return i % 2 == 0 ? 2 * row : i / 2 % 1000 * 0.5;
        }));
    }

    /** A pair along a meridian and one along the equator, with an eps of 500 m. */
    private static Request gpsPairs(double metres) {
        double degrees = Math.toDegrees(metres / Sphere.RADIUS_METRES);
        return batch(Space.gps(), 500, 2, 44.998, 7, 44.998 + degrees, 7, 0, 134.999, 0, 134.999 + degrees);
    }

    /** Points on the first axis of a plane, with an eps of 1. */
    private static Request onLine(int minPoints, double... xs) {
        return batch(PLANE, 1, minPoints, values(2 * xs.length, i -> i % 2 == 0 ? xs[i / 2] : 0));
    }

    private static double[] uniform(long seed, int count, double from, double to) {
        return new SplittableRandom(seed).doubles(count, from, to).toArray();
    }

    /** Random whole multiples of a step. */
    private static double[] knots(long seed, int count, int from, int to, double step) {
        return new SplittableRandom(seed)
                .ints(count, from, to)
                .mapToDouble(knot -> knot * step)
                .toArray();
    }

    private static double[] values(int count, IntToDoubleFunction value) {
        double[] values = new double[count];
        Arrays.setAll(values, value);
        return values;
    }

    private static Request batch(Space space, double eps, int minPoints, double... coordinates) {
        return new Request(Points.of(space, coordinates), new DbscanParameters(eps, minPoints));
    }
}
