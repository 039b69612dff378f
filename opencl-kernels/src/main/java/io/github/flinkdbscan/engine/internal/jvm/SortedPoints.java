package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Blocks;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.Places;
import java.util.Arrays;

/** A batch's places in the order of a {@link BucketPlan}, under a tree that splits where the buckets and keys do. */
final class SortedPoints {
    private static final int BINS = 1 << BucketPlan.KEY_BITS;

    /** By position, one point after another. */
    final double[] places;

    /** The input index of each position. */
    final int[] indexes;

    final Node root;

    private final int dimensions;

    SortedPoints(Points points) {
        int count = points.count();
        double[] input = Places.of(points);
        dimensions = Places.dimensions(points.space());
        indexes = new int[count];
        if (count <= 4 * Node.LEAF_SIZE) {
            Arrays.setAll(indexes, index -> index);
            places = input;
            root = subtree(0, count, 0, new int[1], 0, 1);
            return;
        }
        places = new double[input.length];
        BucketPlan plan = new BucketPlan(points);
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
                level[bucket] = sortBucket(plan, bucket, starts[bucket], starts[bucket + 1]);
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

    private Node sortBucket(BucketPlan plan, int bucket, int from, int to) {
        double[] staged = Arrays.copyOfRange(places, from * dimensions, to * dimensions);
        int[] stagedIndexes = Arrays.copyOfRange(indexes, from, to);
        int[] keys = new int[to - from];
        for (int axis = 0; axis < dimensions; axis++) {
            int grid = bucket * dimensions + axis;
            int mask = plan.keyMasks[grid];
            int[] spread = new int[1 << Integer.bitCount(mask)];
            for (int cell = 1; cell < spread.length; cell++) {
                spread[cell] = (spread[cell - 1] - mask) & mask;
            }
            double low = plan.grids[2 * grid];
            double scale = plan.grids[2 * grid + 1];
            for (int i = 0; i < keys.length; i++) {
                keys[i] |= spread[
                        Math.max(0, Math.min(spread.length - 1, (int)
                                ((staged[i * dimensions + axis] - low) * scale)))];
            }
        }
        int[] next = new int[BINS];
        for (int key : keys) {
            next[key]++;
        }
        for (int bin = 0; bin < BINS - 1; bin++) {
            next[bin + 1] += next[bin];
        }
        for (int i = 0; i < keys.length; i++) {
            put(from + --next[keys[i]], staged, i, stagedIndexes[i]);
        }
        return subtree(from, to, from, next, 0, BINS);
    }

    /** Splits between the halves of a range of bins, or in the middle once a single bin is left. */
    private Node subtree(int first, int end, int base, int[] binStarts, int firstBin, int bins) {
        if (end - first <= Node.LEAF_SIZE) {
            return new Node(first, end, null, null, dimensions);
        }
        int half = bins / 2;
        int middle = half == 0 ? (first + end) >>> 1 : base + binStarts[firstBin + half];
        if (middle == first || middle == end) {
            return subtree(first, end, base, binStarts, middle == first ? firstBin + half : firstBin, half);
        }
        return join(
                subtree(first, middle, base, binStarts, firstBin, half),
                subtree(middle, end, base, binStarts, firstBin + half, half));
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
