package io.github.flinkdbscan.engine.internal.jvm;

/** Finds the normals of a {@link TiltedBox}. Any directions give a true box, so poor ones only cost time. */
final class Directions {
    private static final int SAMPLES = 32;

    private Directions() {}

    /** From the one in which the node's points are thinnest. They are just under 1 long and at right angles, or all 0. */
    static double[][] of(Distances geometry, Node node, double size) {
        return orthonormal(thinnestFirst(scatterOf(geometry, node, size)));
    }

    static double dotProduct(double[] a, double[] b) {
        double sum = 0;
        for (int axis = 0; axis < a.length; axis++) {
            sum += a[axis] * b[axis];
        }
        return sum;
    }

    static void subtract(double[] from, double times, double[] vector) {
        for (int axis = 0; axis < from.length; axis++) {
            from[axis] -= times * vector[axis];
        }
    }

    /** Of some of its points about their mean, in units of its size. */
    private static double[][] scatterOf(Distances geometry, Node node, double size) {
        int axes = geometry.dimensions;
        double[][] scatter = square(axes);
        double[] sums = new double[axes];
        double[] at = new double[axes];
        int taken = 0;
        for (int position = node.first; position < node.end; position += (node.end - node.first) / SAMPLES + 1) {
            for (int axis = 0; axis < axes; axis++) {
                at[axis] = (geometry.coordinate(position, axis) - node.box[2 * axis]) / size;
                sums[axis] += at[axis];
            }
            for (int row = 0; row < axes; row++) {
                subtract(scatter[row], -at[row], at);
            }
            taken++;
        }
        for (int row = 0; row < axes; row++) {
            subtract(scatter[row], sums[row] / taken, sums);
        }
        return scatter;
    }

    /** Takes out the direction of the widest scatter, again and again. */
    private static double[][] thinnestFirst(double[][] scatter) {
        int axes = scatter.length;
        double[][] directions = square(axes);
        for (int axis = 0; axis < axes; axis++) {
            directions[axis][axis] = 1;
        }
        double[][] listed = new double[axes][];
        for (int left = (1 << axes) - 1; left != 0; ) {
            int widest = Integer.numberOfTrailingZeros(left);
            for (int axis = widest + 1; axis < axes; axis++) {
                widest = (left >> axis & 1) != 0 && scatter[axis][axis] > scatter[widest][widest] ? axis : widest;
            }
            left ^= 1 << widest;
            listed[Integer.bitCount(left)] = directions[widest];
            for (int rest = left; rest != 0; rest &= rest - 1) {
                int row = Integer.numberOfTrailingZeros(rest);
                if (Math.abs(scatter[row][widest]) < 2 * scatter[widest][widest]) {
                    double share = scatter[row][widest] / scatter[widest][widest];
                    subtract(scatter[row], share, scatter[widest]);
                    subtract(directions[row], share, directions[widest]);
                }
            }
        }
        return listed;
    }

    /** Sets them at right angles. Then shortens them by what rounding left, so that together they stretch no vector. */
    private static double[][] orthonormal(double[][] normals) {
        for (int side = 0; side < normals.length; side++) {
            for (int earlier = 0; earlier < side; earlier++) {
                subtract(normals[side], dotProduct(normals[side], normals[earlier]), normals[earlier]);
            }
            scale(normals[side], 1 / Math.sqrt(dotProduct(normals[side], normals[side])));
        }
        double stretch = 0;
        for (double[] normal : normals) {
            double overlap = 0;
            for (double[] other : normals) {
                overlap += Math.abs(dotProduct(normal, other));
            }
            if (!(overlap > 0.5 && overlap < 2)) {
                return square(normals.length);
            }
            stretch = Math.max(stretch, overlap);
        }
        for (double[] normal : normals) {
            scale(normal, (1 - TiltedBox.MARGIN) / Math.sqrt(stretch));
        }
        return normals;
    }

    private static void scale(double[] vector, double factor) {
        for (int axis = 0; axis < vector.length; axis++) {
            vector[axis] *= factor;
        }
    }

    /** Row by row, because the JIT compiler leaves {@code new double[n][n]} to a slow call. */
    private static double[][] square(int size) {
        double[][] rows = new double[size][];
        for (int row = 0; row < size; row++) {
            rows[row] = new double[size];
        }
        return rows;
    }
}
