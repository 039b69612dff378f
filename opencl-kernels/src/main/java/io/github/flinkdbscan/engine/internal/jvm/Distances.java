package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;

/**
 * Distances between sorted points and boxes. What fails a condition is farther than eps.
 *
 * <p>Rounding is monotonic, so a distance between boxes, summed as the definition sums, bounds every pair in them
 * exactly and needs no margin. The eight axes are written out and tests read a sign bit, because short loops and
 * unpredictable branches would cost more than the arithmetic.
 */
final class Distances {
    final double epsSquared;
    /** Those of the position. A place has {@link #stride} in all. */
    final int dimensions;

    private final int stride;
    private final Conditions conditions;
    private final double[] places;

    Distances(double[] places, Space space, double eps) {
        this.places = places;
        conditions = new Conditions(space);
        dimensions = conditions.firstAxis;
        stride = conditions.axes();
        double radius = MetricCoordinates.radius(space, eps);
        epsSquared = radius * radius;
    }

    /** Fits every box below a node to all its points, or narrows it to its core points. */
    void fit(Node node, boolean coresOnly) {
        node.forChildren(child -> fit(child, coresOnly));
        if (node.left != null && node.right != null) {
            for (int i = 0; i < 2 * stride; i += 2) {
                node.box[i] = Math.min(node.left.box[i], node.right.box[i]);
                node.box[i + 1] = Math.max(node.left.box[i + 1], node.right.box[i + 1]);
            }
        } else if (!coresOnly || node.members != node.cores) {
            node.members = coresOnly ? node.cores : node.all();
            fit(node.box, node.first, node.members);
        }
    }

    void fit(double[] box, int first, int mask) {
        for (int axis = 0; axis < stride; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int rest = mask; rest != 0; rest &= rest - 1) {
                double value = places[(first + Integer.numberOfTrailingZeros(rest)) * stride + axis];
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
            box[2 * axis] = low;
            box[2 * axis + 1] = high;
        }
    }

    double coordinate(int position, int axis) {
        return places[position * stride + axis];
    }

    /** The sum of a box's sides along the axes of the position. */
    double sizeOf(double[] box) {
        double size = 0;
        for (int i = 0; i < 2 * dimensions; i += 2) {
            size += box[i + 1] - box[i];
        }
        return size;
    }

    double gapSquared(double[] a, double[] b) {
        return stride == dimensions || conditions.mayBeMet(a, 0, 2, b)
                ? gapSquared(a, 0, 2, b)
                : Double.POSITIVE_INFINITY;
    }

    /** From a box if the step is 2, and from a point if it is 1. */
    private double gapSquared(double[] from, int at, int step, double[] box) {
        double sum = gapSquared(from, at, step, box, 0);
        if (dimensions > 1) {
            sum += gapSquared(from, at, step, box, 1);
        }
        if (dimensions > 2) {
            sum += gapSquared(from, at, step, box, 2);
        }
        if (dimensions > 3) {
            sum += gapSquared(from, at, step, box, 3);
        }
        if (dimensions > 4) {
            sum += gapSquared(from, at, step, box, 4);
        }
        if (dimensions > 5) {
            sum += gapSquared(from, at, step, box, 5);
        }
        if (dimensions > 6) {
            sum += gapSquared(from, at, step, box, 6);
        }
        if (dimensions > 7) {
            sum += gapSquared(from, at, step, box, 7);
        }
        return sum;
    }

    /** Whether every point of one box is a neighbour of every point of the other. */
    boolean areWithinEps(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < 2 * dimensions && sum <= epsSquared; i += 2) {
            double span = Math.max(a[i + 1] - b[i], b[i + 1] - a[i]);
            sum += span * span;
        }
        return sum <= epsSquared && conditions.areAllMet(a, b);
    }

    /** Those of a leaf's points that may have a neighbour in a box. */
    int pointsNear(int first, int mask, double[] box) {
        int near = 0;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            near |= withinEps(gapSquared(places, (first + lane) * stride, 1, box)) << lane;
        }
        for (int rest = stride == dimensions ? 0 : near; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            near ^= (conditions.mayBeMet(places, (first + lane) * stride, 1, box) ? 0 : 1) << lane;
        }
        return near;
    }

    /** Those of a leaf's points that are neighbours of the given one. */
    int neighbours(int position, int first, int mask) {
        int found = 0;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            found |= withinEps(betweenPositions(position, first + lane)) << lane;
        }
        for (int rest = stride == dimensions ? 0 : found; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            found ^= (conditions.areMet(places, position * stride, (first + lane) * stride) ? 0 : 1) << lane;
        }
        return found;
    }

    double distanceSquared(int p, int q) {
        return stride == dimensions || conditions.areMet(places, p * stride, q * stride)
                ? betweenPositions(p, q)
                : Double.POSITIVE_INFINITY;
    }

    /** With the conditions in it, this would be too long for the JIT compiler to inline. */
    private double betweenPositions(int p, int q) {
        int a = p * stride;
        int b = q * stride;
        double sum = square(places[a + 0] - places[b + 0]);
        if (dimensions > 1) {
            sum += square(places[a + 1] - places[b + 1]);
        }
        if (dimensions > 2) {
            sum += square(places[a + 2] - places[b + 2]);
        }
        if (dimensions > 3) {
            sum += square(places[a + 3] - places[b + 3]);
        }
        if (dimensions > 4) {
            sum += square(places[a + 4] - places[b + 4]);
        }
        if (dimensions > 5) {
            sum += square(places[a + 5] - places[b + 5]);
        }
        if (dimensions > 6) {
            sum += square(places[a + 6] - places[b + 6]);
        }
        if (dimensions > 7) {
            sum += square(places[a + 7] - places[b + 7]);
        }
        return sum;
    }

    private int withinEps(double distanceSquared) {
        return (int) (~Double.doubleToRawLongBits(epsSquared - distanceSquared) >>> 63);
    }

    private static double gapSquared(double[] from, int at, int step, double[] box, int axis) {
        double low = from[at + step * axis];
        double high = from[at + step * axis + step - 1];
        return square(positive(box[2 * axis] - high) + positive(low - box[2 * axis + 1]));
    }

    private static double positive(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return Double.longBitsToDouble(bits & ~(bits >> 63));
    }

    private static double square(double value) {
        return value * value;
    }
}
