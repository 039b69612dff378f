package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.Space;
import java.util.List;

/** The conditions of a space, tested in float64 on places, which end in their values. */
public final class Conditions {
    public static final double FULL_TURN = 360;

    /** The axis of the first value, which is also the number of axes of the position. */
    public final int firstAxis;

    private final double[] limits;

    /** A full turn for an angle. A plain difference has no way round, so infinity. */
    private final double[] turns;

    public Conditions(Axes axes) {
        List<Condition> all = axes.space().conditions();
        firstAxis = axes.places() - all.size();
        // No two angles are more than half a turn apart, and so every box of them is within such a limit.
        limits = all.stream()
                .mapToDouble(one -> one.angular() && one.limit() >= FULL_TURN / 2 ? FULL_TURN : one.limit())
                .toArray();
        turns = all.stream()
                .mapToDouble(one -> one.angular() ? FULL_TURN : Double.POSITIVE_INFINITY)
                .toArray();
    }

    public Conditions(Space space) {
        this(new Axes(space, false));
    }

    /** The axes of a place. */
    public int axes() {
        return firstAxis + limits.length;
    }

    public double limit(int axis) {
        return limits[axis - firstAxis];
    }

    public boolean isAngle(int axis) {
        return turns[axis - firstAxis] == FULL_TURN;
    }

    /** What a side along an axis is multiplied by to compare it with the others: each limit is then as long as the radius. */
    public double stretch(int axis, double radius) {
        return axis < firstAxis ? 1 : Math.min(Double.MAX_VALUE, radius / limit(axis));
    }

    /** Whether the places at two offsets meet them all. */
    public boolean areMet(double[] places, int a, int b) {
        boolean met = true;
        for (int i = 0; i < limits.length; i++) {
            double gap = Math.abs(places[a + firstAxis + i] - places[b + firstAxis + i]);
            met &= isWithin(i, gap, gap);
        }
        return met;
    }

    /**
     * Whether some pair may meet them all. A box is the low and the high of each axis; {@code from} has another at an offset
     * if the step is 2, and a place if it is 1.
     */
    public boolean mayBeMet(double[] from, int at, int step, double[] box) {
        boolean met = true;
        for (int i = 0, axis = firstAxis; i < limits.length; i++, axis++) {
            double above = box[2 * axis] - from[at + step * axis + step - 1];
            double below = from[at + step * axis] - box[2 * axis + 1];
            met &= (above <= limits[i] && below <= limits[i]) || turns[i] + Math.min(above, below) <= limits[i];
        }
        return met;
    }

    /** Whether every pair from two boxes meets them all. */
    public boolean areAllMet(double[] a, double[] b) {
        for (int i = 0, low = 2 * firstAxis; i < limits.length; i++, low += 2) {
            double span = Math.max(a[low + 1] - b[low], b[low + 1] - a[low]);
            if (!isWithin(i, span, Math.max(a[low] - b[low + 1], b[low] - a[low + 1]))) {
                return false;
            }
        }
        return true;
    }

    private boolean isWithin(int condition, double direct, double back) {
        return direct <= limits[condition] || turns[condition] - back <= limits[condition];
    }
}
