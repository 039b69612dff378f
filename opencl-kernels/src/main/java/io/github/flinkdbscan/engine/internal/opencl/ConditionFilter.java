package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.nio.ByteBuffer;

/**
 * How the kernels filter one condition: {@code Condition} in {@code device_batch.cl}. docs/engine.md proves the margins.
 *
 * @param limit as the definition has it
 * @param filterLimit what a filtered gap is compared with, give or take the margin
 * @param slack the part of the margin that is the same for all
 * @param relative the part that grows with a value's distance from the origin
 */
record ConditionFilter(double limit, double filterLimit, double slack, double relative, double stretch) {
    static final ConditionFilter UNUSED = new ConditionFilter(0, 0, 0, 0, 0);

    /** The coarsest grid divides a full turn. */
    private static final int COARSEST_GRID = 3;

    private static final int FINEST_GRID = -100;

    /** Float32 holds values of up to this many steps, and their differences, exactly. */
    private static final double GRID_STEPS = 0x1p23;

    /** The float64 filter is the definition itself. */
    static ConditionFilter wide(Conditions conditions, int axis, double radius) {
        return new ConditionFilter(
                conditions.limit(axis), conditions.limit(axis), 0, 0, conditions.stretch(axis, radius));
    }

    /** Whole seconds or degrees tie with a limit all the time. Values on such a grid need no margin, and so no float64 check. */
    static ConditionFilter narrow(Batch batch, Conditions conditions, int axis, double origin, double scaledRadius) {
        double limit = conditions.limit(axis);
        double stretch = Math.max(1e-30, Math.min(1e30, conditions.stretch(axis, scaledRadius)));
        Grid grid = Grid.of(batch, axis - conditions.axes() + batch.axes().inputs(), origin, conditions.isAngle(axis));
        if (grid.isExact()) {
            double step = Math.scalb(1.0, grid.exponent);
            return new ConditionFilter(limit, Math.floor(limit / step) * step, 0, 0, stretch);
        }
        return conditions.isAngle(axis)
                ? new ConditionFilter(limit, limit, 0x1p-13 + limit * 0x1p-21, 0, stretch)
                : new ConditionFilter(limit, limit, 0x1p-120 + limit * 0x1p-21, 0x1p-22, stretch);
    }

    void write(ByteBuffer frame, boolean wide) {
        frame.putDouble(limit);
        for (double value : new double[] {filterLimit, slack, relative, stretch}) {
            if (wide) {
                frame.putDouble(value);
            } else {
                frame.putFloat((float) value);
            }
        }
    }

    /** The greatest power of two that divides every value, and how far they reach from the origin. */
    private static final class Grid {
        private int exponent = COARSEST_GRID;
        private double reach;

        static Grid of(Batch batch, int input, double origin, boolean angle) {
            Grid whole = new Grid();
            whole.reach = angle ? Conditions.FULL_TURN : 0;
            double[] values = batch.coordinates();
            int step = batch.axes().inputs();
            Blocks.forEach(batch.count(), (from, to) -> {
                Grid part = new Grid();
                for (int i = from * step + input; i < to * step; i += step) {
                    if (part.add(values[i], origin) && !part.isExact()) {
                        break;
                    }
                }
                whole.add(part);
            });
            return whole;
        }

        /** Returns whether that changed anything. */
        private boolean add(double value, double origin) {
            long bits = Double.doubleToRawLongBits(value);
            int lowestBit = Math.getExponent(value) - 52 + Long.numberOfTrailingZeros(bits | 1L << 52);
            double distance = Math.abs(value - origin);
            if (distance <= reach && (lowestBit >= exponent || value == 0)) {
                return false;
            }
            exponent = value == 0 ? exponent : Math.min(exponent, lowestBit);
            reach = Math.max(reach, distance);
            return true;
        }

        private synchronized void add(Grid part) {
            exponent = Math.min(exponent, part.exponent);
            reach = Math.max(reach, part.reach);
        }

        boolean isExact() {
            return exponent >= FINEST_GRID && reach < Math.scalb(GRID_STEPS, exponent);
        }
    }
}
