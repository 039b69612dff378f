package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.Linking;
import java.util.Arrays;

/** Puts one bucket in k-d order, as {@code kd_order.cl} does, and makes its subtree. */
final class KdOrder {
    private static final int MOST_BINS = 128;
    private static final int SAMPLES = 16;

    private final int dimensions;
    private final Conditions conditions;
    private final double radius;
    private final int minPoints;
    private final boolean sortsDense;
    private final int first;
    private final double[] staged;

    /** By place in the bucket, the slot in {@link #staged}. */
    private final int[] slots;

    private final int[] spare;
    private final int[] next = new int[MOST_BINS];
    /** A slot, or -1. Points beyond eps of it are strays, and get a subtree of their own. */
    private int anchor;

    private int axis;
    private double low;
    private double side;

    /** The bucket's places are given one after another, and its first position in the whole batch. */
    KdOrder(double[] staged, Conditions conditions, int first, double radius, int minPoints, Linking linking) {
        sortsDense = linking == Linking.FACING;
        this.staged = staged;
        this.conditions = conditions;
        dimensions = conditions.axes();
        this.first = first;
        this.minPoints = minPoints;
        this.radius = radius;
        slots = new int[staged.length / dimensions];
        spare = new int[2 * slots.length];
        Arrays.setAll(slots, slot -> slot);
    }

    Node sort() {
        return subtree(0, slots.length, 0);
    }

    int slotAt(int place) {
        return slots[place];
    }

    /** Takes the number of cuts for which the present order is good enough. */
    private Node subtree(int from, int to, int cutsLeft) {
        if (to - from <= Node.LEAF_SIZE) {
            return new Node(first + from, first + to, null, null, dimensions);
        }
        if (cutsLeft == 0 && isDense(from, to, (to - from) / SAMPLES + 1) && isDense(from, to, 1)) {
            cutsLeft = Integer.MAX_VALUE;
        } else if (cutsLeft == 0) {
            int strays = anchor < 0 ? to : partStrays(from, to);
            if (strays < to) {
                return new Node(first + from, first + to, subtree(from, strays, 0), subtree(strays, to, 0), dimensions);
            }
            sortAlongAxis(from, to);
            cutsLeft = dimensions <= 3 && to - from > 2 * Node.LEAF_SIZE ? 2 : 1;
        }
        int middle = from + ((to - from - 1) / Node.LEAF_SIZE + 1) / 2 * Node.LEAF_SIZE;
        return new Node(
                first + from,
                first + to,
                subtree(from, middle, cutsLeft - 1),
                subtree(middle, to, cutsLeft - 1),
                dimensions);
    }

    /** Measures every step-th point, and notes their longest side. */
    private boolean isDense(int from, int to, int step) {
        double diagonal = 0;
        double longest = -1;
        boolean met = !sortsDense;
        anchor = sortsDense && step > 1 ? findAnchor(from, to, step) : -1;
        for (int tried = 0; tried < dimensions; tried++) {
            double least = Double.POSITIVE_INFINITY;
            double greatest = Double.NEGATIVE_INFINITY;
            for (int place = from; place < to; place += step) {
                if (isStray(slots[place])) {
                    continue;
                }
                double value = staged[slots[place] * dimensions + tried];
                least = Math.min(least, value);
                greatest = Math.max(greatest, value);
            }
            double length = greatest - least;
            if (tried < conditions.firstAxis) {
                diagonal += length * length;
            } else {
                met &= length <= conditions.limit(tried);
                length *= conditions.stretch(tried, radius);
            }
            if (length > longest) {
                longest = length;
                axis = tried;
                low = least;
                side = greatest - least;
            }
        }
        return side == 0 || (met && diagonal <= radius * radius / 2 && to - from >= minPoints);
    }

    /** A few points of the set that faces a dense one would spoil most of its boxes, if they were sorted in among it. */
    private int findAnchor(int from, int to, int step) {
        anchor = slots[from];
        int strays = 0;
        for (int place = from; place < to; place += step) {
            strays += isStray(slots[place]) ? 1 : 0;
        }
        return 4 * strays * step <= to - from ? anchor : -1;
    }

    private boolean isStray(int slot) {
        if (anchor < 0) {
            return false;
        }
        double sum = 0;
        for (int i = 0; i < conditions.firstAxis; i++) {
            double difference = staged[slot * dimensions + i] - staged[anchor * dimensions + i];
            sum += difference * difference;
        }
        return sum > radius * radius;
    }

    /** Moves them to the end, and returns where they start. */
    private int partStrays(int from, int to) {
        int start = to;
        for (int place = to - 1; place > from; place--) {
            int slot = slots[place];
            if (isStray(slot)) {
                slots[place] = slots[--start];
                slots[start] = slot;
            }
        }
        return start;
    }

    private void sortAlongAxis(int from, int to) {
        int bins = Math.min(MOST_BINS, to - from);
        double start = low - side / 6;
        double binsPerUnit = bins * 0.75 / side;
        Arrays.fill(next, 0, bins, 0);
        for (int place = from; place < to; place++) {
            int slot = slots[place];
            int bin = Math.max(0, Math.min(bins - 1, (int) ((staged[slot * dimensions + axis] - start) * binsPerUnit)));
            spare[2 * place] = slot;
            spare[2 * place + 1] = bin;
            next[bin]++;
        }
        for (int bin = 0, total = from; bin < bins; bin++) {
            total += next[bin];
            next[bin] = total;
        }
        for (int place = from; place < to; place++) {
            slots[--next[spare[2 * place + 1]]] = spare[2 * place];
        }
    }
}
