package io.github.flinkdbscan.engine.internal;

import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;

/**
 * How to start sorting a batch: a k-d tree over a small sample that cuts space into buckets of like population.
 *
 * <p>One grid over the whole batch runs out of bits when there are outliers or many dimensions. Medians don't. The
 * plan steers speed alone: any order gives the same labels.
 */
public final class BucketPlan {

    public static final int MAX_BUCKETS = 4096;

    private static final int POINTS_PER_BUCKET = 2048;
    private static final int SAMPLES_PER_BUCKET = 16;

    /** A part of the sample this large is worth a task of its own. */
    private static final int PARALLEL_SAMPLES = 4096;

    public final int depth;

    /** By node, from 1, with children at 2n and 2n + 1. A point goes right if its (value, index) is no less. */
    public final double[] splitValues;

    /** By node: the axis, then the index that breaks a tie, so that copies of one point spread over buckets. */
    public final int[] splits;

    private final Axes axes;
    private final int dimensions;
    private final double[] stretch;
    private final int[] indexes;
    private final double[] sample;

    public BucketPlan(Batch batch, int buckets) {
        axes = batch.axes();
        dimensions = axes.places();
        Conditions conditions = new Conditions(axes);
        double radius = batch.radius();
        stretch = IntStream.range(0, dimensions)
                .mapToDouble(axis -> conditions.stretch(axis, radius))
                .toArray();
        depth = Integer.numberOfTrailingZeros(buckets);
        indexes = batch.sampleIndexes(buckets * SAMPLES_PER_BUCKET);
        sample = batch.placesOf(indexes);
        splitValues = new double[buckets];
        splits = new int[2 * buckets];
        divide(1, 0, indexes.length);
    }

    public static int bucketsFor(int count) {
        return Math.min(MAX_BUCKETS, Integer.highestOneBit(Math.max(1, count / (POINTS_PER_BUCKET / 2))));
    }

    public int buckets() {
        return 1 << depth;
    }

    private void divide(int node, int from, int to) {
        if (node >= buckets()) {
            return;
        }
        int axis = longestAxis(from, to);
        int middle = (from + to) >>> 1;
        select(from, to - 1, middle, axis);
        splitValues[node] = sample[middle * dimensions + axis];
        splits[2 * node] = axis;
        splits[2 * node + 1] = indexes[middle];
        if (to - from >= PARALLEL_SAMPLES) {
            ForkJoinTask.invokeAll(
                    ForkJoinTask.adapt(() -> divide(2 * node, from, middle)),
                    ForkJoinTask.adapt(() -> divide(2 * node + 1, middle, to)));
        } else {
            divide(2 * node, from, middle);
            divide(2 * node + 1, middle, to);
        }
    }

    /** Judged from a few dozen of the sample. Batches that share a call are parted first. */
    private int longestAxis(int from, int to) {
        int longest = 0;
        double greatest = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int slot = from; slot < to; slot += (to - from) / 32 + 1) {
                low = Math.min(low, sample[slot * dimensions + axis]);
                high = Math.max(high, sample[slot * dimensions + axis]);
            }
            double length = (high - low) * stretch[axis];
            if (length > greatest) {
                longest = axis;
                greatest = axes.keyed() && axis == 0 ? Double.POSITIVE_INFINITY : length;
            }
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
