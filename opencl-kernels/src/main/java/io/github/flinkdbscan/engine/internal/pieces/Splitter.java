package io.github.flinkdbscan.engine.internal.pieces;

import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cuts a batch with axis-parallel planes until every piece, with its halo, is small enough. */
final class Splitter {
    private static final int SAMPLE = 1024;
    private static final int CANDIDATES_PER_AXIS = 32;

    /** A cut must shed this share of the points on both sides, or the halos would multiply without end. */
    private static final double LEAST_PROGRESS = 0.02;

    private static final int MAX_COPIES_PER_POINT = 32;

    private final double[] places;
    private final int dimensions;
    /** By axis. That of an angle has no end, since no one cut divides a circle. */
    private final double[] halos;

    private final int capacity;
    private long copiesLeft;

    Splitter(Points points, double eps, int capacity) {
        this.places = MetricCoordinates.of(points);
        this.dimensions = MetricCoordinates.dimensions(points.space());
        Conditions conditions = new Conditions(points.space());
        double radius = MetricCoordinates.radius(points.space(), eps);
        this.halos = IntStream.range(0, dimensions)
                .mapToDouble(axis -> axis < conditions.firstAxis
                        ? radius
                        : conditions.isAngle(axis) ? Double.POSITIVE_INFINITY : conditions.limit(axis))
                .map(reach -> reach * ClusterMerge.HALO_IN_EPS)
                .toArray();
        this.capacity = capacity;
        this.copiesLeft = (long) points.count() * MAX_COPIES_PER_POINT;
    }

    /** Hands over each piece: the indexes of its own points, and the complements of those in its halo. */
    void forEachPiece(Consumer<int[]> action) {
        split(IntStream.range(0, places.length / dimensions).toArray(), action);
    }

    private void split(int[] members, Consumer<int[]> action) {
        if (Arrays.stream(members).noneMatch(member -> member >= 0)) {
            return;
        }
        if (members.length <= capacity) {
            copiesLeft -= members.length;
            action.accept(members);
            return;
        }
        Cut cut = bestCut(members);
        int[][] sides = new int[2][];
        IntStream.range(0, 2).parallel().forEach(side -> sides[side] = side(members, cut, side == 1));
        if (copiesLeft < 0 || Math.max(sides[0].length, sides[1].length) > members.length * (1 - LEAST_PROGRESS)) {
            throw new EngineException(members.length + " " + PiecewiseEngine.TOO_DENSE + ", and only " + capacity
                    + " fit the device's memory; allow it more memory or use the JVM engine");
        }
        split(sides[0], action);
        split(sides[1], action);
    }

    private int[] side(int[] members, Cut cut, boolean upper) {
        int[] kept = new int[members.length + 1];
        int size = 0;
        double halo = halos[cut.axis];
        // Sign bits in place of branches, which would be mispredicted for half the points.
        for (int member : members) {
            int index = member ^ (member >> 31);
            double offset = places[index * dimensions + cut.axis] - cut.at + 0.0;
            int below = (int) (Double.doubleToRawLongBits(offset) >> 63);
            int foreign = (upper ? below : ~below) | (member >> 31);
            kept[size] = index ^ foreign;
            size += (int) (~Double.doubleToRawLongBits(upper ? halo + offset : halo - offset) >>> 63);
        }
        return Arrays.copyOf(kept, size);
    }

    /** The cut with the least sum of squared sides in a sample, which favours both balance and thin halos. */
    private Cut bestCut(int[] members) {
        int[] sample = new SplittableRandom(members.length)
                .ints(SAMPLE, 0, members.length)
                .map(i -> members[i] ^ (members[i] >> 31))
                .toArray();
        Cut best = new Cut(0, 0, Long.MAX_VALUE);
        for (int axis = 0; axis < dimensions; axis++) {
            double halo = halos[axis];
            double[] values = new double[SAMPLE];
            for (int i = 0; i < SAMPLE; i++) {
                values[i] = places[sample[i] * dimensions + axis];
            }
            Arrays.sort(values);
            for (int i = 0; i < SAMPLE; i += SAMPLE / CANDIDATES_PER_AXIS) {
                // The second candidate clears a heap of points that the first would cut through.
                for (double at : new double[] {values[i], Math.nextUp(values[i] + 1.5 * halo)}) {
                    long lower = Arrays.stream(values)
                            .filter(value -> value - at <= halo)
                            .count();
                    long upper = Arrays.stream(values)
                            .filter(value -> at - value <= halo)
                            .count();
                    long cost = lower * lower
                            + upper * upper
                            + (Math.max(lower, upper) == SAMPLE ? 2L * SAMPLE * SAMPLE : 0);
                    best = cost < best.cost ? new Cut(axis, at, cost) : best;
                }
            }
        }
        return best;
    }

    private record Cut(int axis, double at, long cost) {}
}
