package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.Arrays;

/** A batch's places in the order of a {@link BucketPlan}, each bucket in {@link KdOrder}, under a tree that splits where they do. */
final class SortedPoints {
    private static final int POINTS_PER_BUCKET = 2048;

    /** By position, one point after another. */
    final double[] places;

    /** The input index of each position. */
    final int[] indexes;

    final Node root;

    private final int dimensions;
    private final Conditions conditions;

    SortedPoints(Points points, DbscanParameters parameters, Linking linking) {
        int count = points.count();
        double[] input = MetricCoordinates.of(points);
        dimensions = MetricCoordinates.dimensions(points.space());
        conditions = new Conditions(points.space());
        indexes = new int[count];
        double radius = MetricCoordinates.radius(points.space(), parameters.eps());
        places = new double[input.length];
        BucketPlan plan = new BucketPlan(Batch.of(points, parameters), BucketPlan.bucketsFor(count, POINTS_PER_BUCKET));
        int blockSize = Math.max(Blocks.SIZE, 32 * plan.buckets());
        short[] buckets = new short[count];
        int[][] next = new int[(count - 1) / blockSize + 1][plan.buckets()];
        Blocks.forEach(
                count, blockSize, (from, to) -> findBuckets(plan, input, from, to, buckets, next[from / blockSize]));
        int[] starts = new int[plan.buckets() + 1];
        for (int bucket = 0, total = 0; bucket < plan.buckets(); starts[++bucket] = total) {
            for (int[] block : next) {
                int size = block[bucket];
                block[bucket] = total;
                total += size;
            }
        }
        Blocks.forEach(count, blockSize, (from, to) -> {
            int[] free = next[from / blockSize];
            for (int index = from; index < to; index++) {
                put(free[buckets[index]]++, input, index, index);
            }
        });
        Node[] level = new Node[plan.buckets()];
        Blocks.forEach(plan.buckets(), 4, (from, to) -> {
            for (int bucket = from; bucket < to; bucket++) {
                level[bucket] = sortBucket(starts[bucket], starts[bucket + 1], radius, parameters.minPoints(), linking);
            }
        });
        for (int width = level.length / 2; width > 0; width /= 2) {
            for (int i = 0; i < width; i++) {
                level[i] = join(level[2 * i], level[2 * i + 1]);
            }
        }
        root = level[0];
    }

    /** Descends a level at a time over many points, so that their look-ups overlap. */
    private void findBuckets(BucketPlan plan, double[] input, int from, int to, short[] buckets, int[] sizes) {
        int[] nodes = new int[256];
        for (int first = from; first < to; first += nodes.length) {
            int length = Math.min(nodes.length, to - first);
            Arrays.fill(nodes, 1);
            for (int level = 0; level < plan.depth; level++) {
                for (int i = 0; i < length; i++) {
                    int node = nodes[i];
                    double above = plan.splitValues[node] - input[(first + i) * dimensions + plan.splits[2 * node]];
                    int right = (int) (Double.doubleToRawLongBits(above) >>> 63);
                    if (above == 0) {
                        right = first + i >= plan.splits[2 * node + 1] ? 1 : 0;
                    }
                    nodes[i] = 2 * node + right;
                }
            }
            for (int i = 0; i < length; i++) {
                buckets[first + i] = (short) (nodes[i] - sizes.length);
                sizes[nodes[i] - sizes.length]++;
            }
        }
    }

    private Node sortBucket(int from, int to, double radius, int minPoints, Linking linking) {
        double[] staged = Arrays.copyOfRange(places, from * dimensions, to * dimensions);
        int[] stagedIndexes = Arrays.copyOfRange(indexes, from, to);
        KdOrder order = new KdOrder(staged, conditions, from, radius, minPoints, linking);
        Node subtree = order.sort();
        for (int place = 0; place < stagedIndexes.length; place++) {
            put(from + place, staged, order.slotAt(place), stagedIndexes[order.slotAt(place)]);
        }
        return subtree;
    }

    private Node join(Node left, Node right) {
        return new Node(left.first, right.end, left, right, dimensions);
    }

    private void put(int position, double[] source, int slot, int index) {
        indexes[position] = index;
        for (int axis = 0; axis < dimensions; axis++) {
            places[position * dimensions + axis] = source[slot * dimensions + axis];
        }
    }
}
