package io.github.flinkdbscan.engine.internal;

import java.util.Arrays;

/** Numbers clusters by their smallest core points. */
public final class Ranks {
    private Ranks() {}

    /** The place of each point in the contract's order. */
    public static int[] of(double[] coordinates, int dimensions) {
        // The first coordinate in float32, above the point's number, leaves only ties to be compared as objects.
        long[] keys = new long[coordinates.length / dimensions];
        Arrays.setAll(keys, point -> {
            int bits = Float.floatToRawIntBits((float) coordinates[point * dimensions] + 0f);
            return (long) (bits ^ ((bits >> 31) & Integer.MAX_VALUE)) << 32 | point;
        });
        Arrays.parallelSort(keys);
        int[] ranks = new int[keys.length];
        for (int from = 0, to = 1; from < keys.length; from = to++) {
            while (to < keys.length && keys[to] >> 32 == keys[from] >> 32) {
                to++;
            }
            Integer[] tied = new Integer[to - from];
            for (int i = 0; i < tied.length; i++) {
                tied[i] = (int) keys[from + i];
            }
            Arrays.sort(
                    tied,
                    (a, b) -> MetricCoordinates.compare(
                            coordinates, a * dimensions, coordinates, b * dimensions, dimensions));
            for (int i = 0; i < tied.length; i++) {
                ranks[tied[i]] = from + i;
            }
        }
        return ranks;
    }
}
