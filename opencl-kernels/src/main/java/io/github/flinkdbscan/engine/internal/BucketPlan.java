package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Points;
import java.util.SplittableRandom;

/**
 * How to sort a batch: a k-d tree over a small sample that cuts space into buckets of like population, and a Morton
 * grid fitted to each bucket.
 *
 * <p>One grid over the whole batch runs out of bits when there are outliers or many dimensions. Medians don't. The
 * plan steers speed alone: any order gives the same labels.
 */
public final class BucketPlan {
    public static final int KEY_BITS = 12;
    public static final int MAX_BUCKETS = 4096;

    private static final int POINTS_PER_BUCKET = 2048;
    private static final int SAMPLES_PER_BUCKET = 16;

    public final int dimensions;
    public final int depth;

    /** The sampled places, one after another. */
    public final double[] sample;

    /** By node, from 1, with children at 2n and 2n + 1. A point goes right if its (value, index) is no less. */
    public final double[] splitValues;

    /** By node: the axis, then the index that breaks a tie, so that copies of one point spread over buckets. */
    public final int[] splits;

    /** By bucket and axis: the grid's low edge, then its cells per unit. */
    public final double[] grids;

    /** By bucket and axis: the bits of the key that the cell number fills. */
    public final int[] keyMasks;

    private final int[] indexes;

    public BucketPlan(Points points) {
        int count = points.count();
        dimensions = Places.dimensions(points.space());
        int buckets = bucketsFor(count);
        depth = Integer.numberOfTrailingZeros(buckets);
        indexes = new int[Math.min(count, Math.max(64, buckets * SAMPLES_PER_BUCKET))];
        sample = new double[indexes.length * dimensions];
        // One from each stretch of the input, at random, so that a feed with a period can't bias the sample.
        SplittableRandom random = new SplittableRandom(count);
        for (int slot = 0; slot < indexes.length; slot++) {
            indexes[slot] = random.nextInt(
                    (int) ((long) count * slot / indexes.length), (int) (count * (slot + 1L) / indexes.length));
        }
        for (int slot = 0; slot < indexes.length; slot++) {
            Places.copy(points, indexes[slot], sample, slot);
        }
        splitValues = new double[buckets];
        splits = new int[2 * buckets];
        grids = new double[2 * buckets * dimensions];
        keyMasks = new int[buckets * dimensions];
        divide(1, 0, indexes.length);
    }

    public static int bucketsFor(int count) {
        return Math.min(MAX_BUCKETS, Integer.highestOneBit(Math.max(1, count / (POINTS_PER_BUCKET / 2))));
    }

    public int buckets() {
        return 1 << depth;
    }

    private void divide(int node, int from, int to) {
        double[] lows = new double[dimensions];
        double[] extents = new double[dimensions];
        for (int axis = 0; axis < dimensions; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int slot = from; slot < to; slot++) {
                double value = sample[slot * dimensions + axis];
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            lows[axis] = low;
            extents[axis] = Math.min(high - low, Double.MAX_VALUE);
        }
        if (node >= buckets()) {
            fitGrid(node - buckets(), lows, extents);
            return;
        }
        int axis = longest(extents);
        int middle = (from + to) >>> 1;
        select(from, to - 1, middle, axis);
        splitValues[node] = sample[middle * dimensions + axis];
        splits[2 * node] = axis;
        splits[2 * node + 1] = indexes[middle];
        divide(2 * node, from, middle);
        divide(2 * node + 1, middle, to);
    }

    /** Each key bit halves the axis whose cells are then longest, which keeps cells square in a flat bucket. */
    private void fitGrid(int bucket, double[] lows, double[] sides) {
        for (int bit = KEY_BITS - 1; bit >= 0; bit--) {
            int axis = longest(sides);
            sides[axis] /= 2;
            keyMasks[bucket * dimensions + axis] |= 1 << bit;
        }
        for (int axis = 0; axis < dimensions; axis++) {
            int grid = bucket * dimensions + axis;
            grids[2 * grid] = lows[axis];
            grids[2 * grid + 1] = Math.min(1 / Math.abs(sides[axis]), Double.MAX_VALUE);
        }
    }

    private static int longest(double[] extents) {
        int longest = 0;
        for (int axis = 1; axis < extents.length; axis++) {
            longest = extents[axis] > extents[longest] ? axis : longest;
        }
        return longest;
    }

    /** Hoare's selection, on (value, index). */
    private void select(int first, int last, int wanted, int axis) {
        while (first < last) {
            double value = sample[wanted * dimensions + axis];
            int index = indexes[wanted];
            int left = first;
            int right = last;
            while (left <= right) {
                while (compare(left, axis, value, index) < 0) {
                    left++;
                }
                while (compare(right, axis, value, index) > 0) {
                    right--;
                }
                if (left <= right) {
                    swap(left++, right--);
                }
            }
            first = right < wanted ? left : first;
            last = wanted < left ? right : last;
        }
    }

    private int compare(int slot, int axis, double value, int index) {
        double own = sample[slot * dimensions + axis];
        return own < value ? -1 : own > value ? 1 : indexes[slot] - index;
    }

    private void swap(int a, int b) {
        int index = indexes[a];
        indexes[a] = indexes[b];
        indexes[b] = index;
        for (int axis = 0; axis < dimensions; axis++) {
            double value = sample[a * dimensions + axis];
            sample[a * dimensions + axis] = sample[b * dimensions + axis];
            sample[b * dimensions + axis] = value;
        }
    }
}
