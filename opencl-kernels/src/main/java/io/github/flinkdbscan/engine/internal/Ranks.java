package io.github.flinkdbscan.engine.internal;

import java.util.Arrays;

/** Numbers clusters by their smallest core points. */
public final class Ranks {
    private Ranks() {}

    /** The place of each point in the contract's order. */
    public static int[] of(double[] coordinates, int dimensions) {
        Integer[] order = new Integer[coordinates.length / dimensions];
        Arrays.setAll(order, point -> point);
        Arrays.parallelSort(
                order, (a, b) -> Places.compare(coordinates, a * dimensions, coordinates, b * dimensions, dimensions));
        int[] ranks = new int[order.length];
        for (int rank = 0; rank < order.length; rank++) {
            ranks[order[rank]] = rank;
        }
        return ranks;
    }
}
