package io.github.flinkdbscan.engine.internal.jvm;

import org.jspecify.annotations.Nullable;

/**
 * The space between two parallel planes that holds a node's core points, as in {@code slabs.cl}. For each of them, the normal
 * times its offset from the low corner of the node's box is from {@link #low} to {@link #high}.
 */
final class Slab {
    private static final int SAMPLES = 32;
    private static final int LEAST_POINTS = 4 * Node.LEAF_SIZE;
    private static final double MARGIN = 0x1p-46;
    private static final double LARGEST = 1e150;

    private final Distances geometry;
    private final double[] box;

    /** Just under 1 long, or 0. */
    private final double[] normal;

    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;

    private Slab(Distances geometry, Node node, double size) {
        this.geometry = geometry;
        box = node.box;
        normal = thinnestDirection(scatterOf(node, size));
        cover(node);
        low -= size * MARGIN;
        high += size * MARGIN;
    }

    /** Null for a node that is too small to gain from one, or too large to measure. Only one thread may ask for a node's at a time. */
    private static @Nullable Slab of(Distances geometry, Node node) {
        if (node.slab == null && node.end - node.first >= LEAST_POINTS) {
            double size = geometry.sizeOf(node.box);
            node.slab = size > 0 && size < LARGEST ? new Slab(geometry, node, size) : null;
        }
        return node.slab;
    }

    /** Whether their slabs show that no point of one node is a neighbour of any of the other. */
    static boolean areApart(Distances geometry, Node a, Node b) {
        Slab ofA = of(geometry, a);
        Slab ofB = ofA == null ? null : of(geometry, b);
        return ofA != null && ofB != null && (ofA.excludes(ofB) || ofB.excludes(ofA));
    }

    /** Those of a leaf's points that are within eps of a node's slab. */
    static int pointsNear(Distances geometry, int first, int mask, Node node) {
        Slab slab = of(geometry, node);
        int near = mask;
        for (int rest = mask; slab != null && rest != 0; rest &= rest - 1) {
            double height = slab.heightOf(first + Integer.numberOfTrailingZeros(rest));
            near ^= slab.excludes(height, height, 0) ? Integer.lowestOneBit(rest) : 0;
        }
        return near;
    }

    /** This normal is a multiple of the other's, which the other slab bounds, and a remainder, which its box bounds. */
    private boolean excludes(Slab other) {
        double share = 0;
        for (int axis = 0; axis < normal.length; axis++) {
            share += normal[axis] * other.normal[axis];
        }
        double least = share * (share < 0 ? other.high : other.low);
        double greatest = share * (share < 0 ? other.low : other.high);
        double size = 0;
        for (int axis = 0; axis < normal.length; axis++) {
            double side = other.box[2 * axis + 1] - other.box[2 * axis];
            double corner = normal[axis] * (other.box[2 * axis] - box[2 * axis]);
            double across = (normal[axis] - share * other.normal[axis]) * side;
            least += corner + Math.min(across, 0);
            greatest += corner + Math.max(across, 0);
            size += side;
        }
        return excludes(least, greatest, size * MARGIN);
    }

    private boolean excludes(double least, double greatest, double doubt) {
        double gap = Math.max(least - high, low - greatest) - doubt;
        return gap > 0 && gap * gap > geometry.epsSquared;
    }

    private double heightOf(int position) {
        double height = 0;
        for (int axis = 0; axis < normal.length; axis++) {
            height += normal[axis] * (geometry.coordinate(position, axis) - box[2 * axis]);
        }
        return height;
    }

    private void cover(Node node) {
        if (node.left != null && node.right != null) {
            cover(node.left);
            cover(node.right);
            return;
        }
        for (int rest = node.cores; rest != 0; rest &= rest - 1) {
            double height = heightOf(node.first + Integer.numberOfTrailingZeros(rest));
            low = height < low ? height : low;
            high = height > high ? height : high;
        }
    }

    /** Of some of its points about their mean, in units of its size. */
    private double[][] scatterOf(Node node, double size) {
        int axes = geometry.dimensions;
        double[][] scatter = new double[axes][axes];
        double[] sums = new double[axes];
        double[] at = new double[axes];
        int taken = 0;
        for (int position = node.first; position < node.end; position += (node.end - node.first) / SAMPLES + 1) {
            for (int row = 0; row < axes; row++) {
                at[row] = (geometry.coordinate(position, row) - box[2 * row]) / size;
                sums[row] += at[row];
                for (int column = 0; column <= row; column++) {
                    scatter[row][column] += at[row] * at[column];
                }
            }
            taken++;
        }
        for (int row = 0; row < axes; row++) {
            for (int column = 0; column <= row; column++) {
                scatter[row][column] -= sums[row] * sums[column] / taken;
                scatter[column][row] = scatter[row][column];
            }
        }
        return scatter;
    }

    /** Takes out the direction of the widest scatter, again and again, and keeps the one that is left. A poor one only costs time. */
    private static double[] thinnestDirection(double[][] scatter) {
        int axes = scatter.length;
        double[][] directions = new double[axes][axes];
        for (int axis = 0; axis < axes; axis++) {
            directions[axis][axis] = 1;
        }
        int left = (1 << axes) - 1;
        while (Integer.bitCount(left) > 1) {
            int widest = Integer.numberOfTrailingZeros(left);
            for (int axis = widest + 1; axis < axes; axis++) {
                widest = (left >> axis & 1) != 0 && scatter[axis][axis] > scatter[widest][widest] ? axis : widest;
            }
            left ^= 1 << widest;
            for (int rest = scatter[widest][widest] > 0 ? left : 0; rest != 0; rest &= rest - 1) {
                int row = Integer.numberOfTrailingZeros(rest);
                double share = scatter[row][widest] / scatter[widest][widest];
                for (int column = 0; column < axes; column++) {
                    scatter[row][column] -= share * scatter[widest][column];
                    directions[row][column] -= share * directions[widest][column];
                }
            }
        }
        double[] thinnest = directions[Integer.numberOfTrailingZeros(left)];
        double squares = 0;
        for (double part : thinnest) {
            squares += part * part;
        }
        for (int axis = 0; axis < axes; axis++) {
            thinnest[axis] = squares < LARGEST ? thinnest[axis] * (1 - MARGIN) / Math.sqrt(squares) : 0;
        }
        return thinnest;
    }
}
