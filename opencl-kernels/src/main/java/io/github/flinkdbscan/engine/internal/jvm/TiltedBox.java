package io.github.flinkdbscan.engine.internal.jvm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A box whose sides follow a node's core points, as in {@code tilted_boxes.cl}. For each of them and each side, the side's
 * normal times the point's offset from the low corner of the upright box is from {@link #lows} to {@link #highs}.
 */
final class TiltedBox {
    static final double MARGIN = 0x1p-44;

    private static final int LEAST_POINTS = Node.LEAF_SIZE / 2;
    private static final double LARGEST = 1e150;

    private final Distances geometry;
    private final double[] upright;
    private final double[][] normals;
    private final double[] lows;
    private final double[] highs;

    private TiltedBox(Distances geometry, Node node, double size) {
        this.geometry = geometry;
        upright = node.box;
        normals = Directions.of(geometry, node, size);
        lows = new double[normals.length];
        highs = new double[normals.length];
        Arrays.fill(lows, Double.POSITIVE_INFINITY);
        Arrays.fill(highs, Double.NEGATIVE_INFINITY);
        cover(node);
        for (int side = 0; side < normals.length; side++) {
            lows[side] -= size * MARGIN;
            highs[side] += size * MARGIN;
        }
    }

    /** Null for a node that is too small to gain from one, or too large to measure. Two threads may fit the same one, which does no harm. */
    private static @Nullable TiltedBox of(Distances geometry, Node node) {
        if (node.tilted == null && node.end - node.first >= LEAST_POINTS) {
            double size = geometry.sizeOf(node.box);
            node.tilted = size > 0 && size < LARGEST ? new TiltedBox(geometry, node, size) : null;
        }
        return node.tilted;
    }

    /** Whether their tilted boxes show that no point of one node is a neighbour of any of the other. */
    static boolean areApart(Distances geometry, Node a, Node b) {
        TiltedBox ofA = of(geometry, a);
        TiltedBox ofB = ofA == null ? null : of(geometry, b);
        return ofA != null && ofB != null && (ofA.excludes(ofB) || ofB.excludes(ofA));
    }

    /** Those of a leaf's points that are within eps of a node's tilted box. */
    static int pointsNear(Distances geometry, int first, int mask, Node node) {
        TiltedBox box = of(geometry, node);
        int near = mask;
        for (int rest = mask; box != null && rest != 0; rest &= rest - 1) {
            near ^= box.excludes(first + Integer.numberOfTrailingZeros(rest)) ? Integer.lowestOneBit(rest) : 0;
        }
        return near;
    }

    private boolean excludes(int position) {
        double sum = 0;
        for (int side = 0; side < normals.length && sum <= geometry.epsSquared; side++) {
            double height = heightOf(position, normals[side]);
            sum += gapSquared(side, height, height);
        }
        return sum > geometry.epsSquared;
    }

    private boolean excludes(TiltedBox other) {
        double[] remainder = new double[normals.length];
        double doubt = geometry.sizeOf(other.upright) * MARGIN;
        double sum = 0;
        for (int side = 0; side < normals.length && sum <= geometry.epsSquared; side++) {
            // The normal is a sum of multiples of the other's, which its sides bound, and a remainder, which its
            // upright box bounds.
            double[] normal = normals[side];
            System.arraycopy(normal, 0, remainder, 0, normal.length);
            double least = -doubt;
            double greatest = doubt;
            for (int theirs = 0; theirs < normals.length; theirs++) {
                double share = Directions.dotProduct(normal, other.normals[theirs]);
                least += share * (share < 0 ? other.highs : other.lows)[theirs];
                greatest += share * (share < 0 ? other.lows : other.highs)[theirs];
                Directions.subtract(remainder, share, other.normals[theirs]);
            }
            for (int axis = 0; axis < normal.length; axis++) {
                double corner = normal[axis] * (other.upright[2 * axis] - upright[2 * axis]);
                double across = Math.abs(remainder[axis]) * (other.upright[2 * axis + 1] - other.upright[2 * axis]);
                least += corner - across;
                greatest += corner + across;
            }
            sum += gapSquared(side, least, greatest);
        }
        return sum > geometry.epsSquared;
    }

    private double gapSquared(int side, double least, double greatest) {
        double gap = least > highs[side] ? least - highs[side] : greatest < lows[side] ? lows[side] - greatest : 0;
        return gap * gap;
    }

    private double heightOf(int position, double[] normal) {
        double height = 0;
        for (int axis = 0; axis < normal.length; axis++) {
            height += normal[axis] * (geometry.coordinate(position, axis) - upright[2 * axis]);
        }
        return height;
    }

    private void cover(Node node) {
        if (node.left != null && node.right != null) {
            cover(node.left);
            cover(node.right);
            return;
        }
        for (int side = 0; side < normals.length; side++) {
            double low = lows[side];
            double high = highs[side];
            for (int rest = node.cores; rest != 0; rest &= rest - 1) {
                double height = heightOf(node.first + Integer.numberOfTrailingZeros(rest), normals[side]);
                low = height < low ? height : low;
                high = height > high ? height : high;
            }
            lows[side] = low;
            highs[side] = high;
        }
    }
}
