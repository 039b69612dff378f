package io.github.flinkdbscan.engine.internal;

import java.util.Arrays;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * How to start sorting a batch: a k-d tree over a small sample that cuts space into buckets of like population.
 *
 * <p>One grid over the whole batch runs out of bits when there are outliers or many dimensions. Medians don't. The
 * plan steers speed alone: any order gives the same labels.
 */
public final class BucketPlan {

    public static final int MAX_BUCKETS = 4096;

    private static final int SAMPLES_PER_BUCKET = 16;

    /** A part of the sample this large is worth a task of its own. */
    private static final int PARALLEL_SAMPLES = 2048;

    /** The low bits of a key, which hold a slot of the sample. */
    private static final int SLOT = MAX_BUCKETS * SAMPLES_PER_BUCKET - 1;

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

    /** The slots of the sample, in the order of the tree. Above each slot is what it was last ordered by. */
    private final long[] keys;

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
        keys = new long[indexes.length];
        Arrays.setAll(keys, slot -> slot);
        divide(1, 0, indexes.length);
    }

    /** A power of two, so a bucket has from half to all of the wanted points, until there would be too many buckets. */
    public static int bucketsFor(int count, int wantedPoints) {
        return Math.min(MAX_BUCKETS, Integer.highestOneBit(Math.max(1, count / (wantedPoints / 2))));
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
        setKeys(from, to, axis);
        select(from, to, middle);
        splitValues[node] = valueAt(middle, axis);
        splits[2 * node] = axis;
        splits[2 * node + 1] = indexes[slotAt(middle)];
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
            for (int place = from, step = stepOfAFewDozen(from, to); place < to; place += step) {
                low = Math.min(low, valueAt(place, axis));
                high = Math.max(high, valueAt(place, axis));
            }
            double length = (high - low) * stretch[axis];
            if (length > greatest) {
                longest = axis;
                greatest = axes.keyed() && axis == 0 ? Double.POSITIVE_INFINITY : length;
            }
        }
        return longest;
    }

    /**
     * Makes keys that order these points by (value, index) in one comparison. The slot takes the place of a value's last bits.
     * So that values far from zero still differ in the other bits, the one nearest to zero is subtracted from them all.
     */
    private void setKeys(int from, int to, int axis) {
        double origin = valueAt(from, axis);
        for (int place = from, step = stepOfAFewDozen(from, to); place < to; place += step) {
            origin = Math.abs(valueAt(place, axis)) < Math.abs(origin) ? valueAt(place, axis) : origin;
        }
        for (int place = from; place < to; place++) {
            // Flipping the other bits of a negative number makes the bits sort as numbers do.
            // The shift leaves room to subtract one key from another.
            long bits = Double.doubleToRawLongBits(valueAt(place, axis) - origin);
            keys[place] = ((bits ^ (bits >> 63 & Long.MAX_VALUE)) >> 1 & ~SLOT) | slotAt(place);
        }
    }

    /** Quickselect. Its partition has no branch, since the processor would guess half of them wrong. */
    private void select(int from, int to, int wanted) {
        while (to - from > 1) {
            // A pivot from a fixed place would take quadratic time on a track, whose points come in order.
            int chosen = ThreadLocalRandom.current().nextInt(from, to);
            long pivot = keys[chosen];
            keys[chosen] = keys[to - 1];
            int smaller = from;
            for (int place = from; place < to - 1; place++) {
                long key = keys[place];
                keys[place] = keys[smaller];
                keys[smaller] = key;
                smaller += (int) ((key - pivot) >>> 63);
            }
            keys[to - 1] = keys[smaller];
            keys[smaller] = pivot;
            from = smaller <= wanted ? Math.min(smaller + 1, wanted) : from;
            to = smaller >= wanted ? Math.max(smaller, wanted + 1) : to;
        }
    }

    private static int stepOfAFewDozen(int from, int to) {
        return (to - from) / 32 + 1;
    }

    private int slotAt(int place) {
        return (int) keys[place] & SLOT;
    }

    private double valueAt(int place, int axis) {
        return sample[slotAt(place) * dimensions + axis];
    }
}
