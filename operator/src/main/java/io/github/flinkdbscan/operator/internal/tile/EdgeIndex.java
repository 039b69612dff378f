package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;

/** A hash table from a position to the first cluster seen there, in flat arrays because edges run to millions. */
final class EdgeIndex {
    private final int dimensions;
    private final int[] slots;
    private final double[] positions;
    private final int[] clusters;
    private int size;

    EdgeIndex(int dimensions, int capacity) {
        this.dimensions = dimensions;
        slots = new int[Integer.highestOneBit(capacity + 1) * 4];
        positions = new double[capacity * dimensions];
        clusters = new int[capacity];
    }

    /** The cluster that was first seen at this position, which may be the given one. */
    int putIfAbsent(double[] from, int point, int cluster) {
        int offset = point * dimensions;
        long hash = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            hash = (hash ^ Double.doubleToLongBits(from[offset + axis])) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        int slot = (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32) & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            if (MetricCoordinates.compare(positions, (slots[slot] - 1) * dimensions, from, offset, dimensions) == 0) {
                return clusters[slots[slot] - 1];
            }
        }
        System.arraycopy(from, offset, positions, size * dimensions, dimensions);
        clusters[size] = cluster;
        slots[slot] = ++size;
        return cluster;
    }
}
