package io.github.flinkdbscan.engine;

import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Which coordinates a space allows. */
final class Ranges {
    private Ranges() {}

    /** Whether a run of points has no problem, found at the speed of memory. */
    static boolean allFit(Space space, double[] coordinates, int from, int to) {
        int end = to * space.dimensions();
        int i = from * space.dimensions();
        if (space.isGps()) {
            int step = space.dimensions();
            while (i < end
                    && Math.abs(coordinates[i]) <= 90
                    && coordinates[i + 1] >= -180
                    && coordinates[i + 1] <= 360) {
                i += step;
            }
            if (i < end || step == 2) {
                return i == end;
            }
            i = from * step;
        }
        // Adding 1 to an exponent of all ones, and no other, carries into the sign.
        long carried = 0;
        for (; i < end; i++) {
            carried |= (Double.doubleToRawLongBits(coordinates[i]) & Long.MAX_VALUE) + (1L << 52);
        }
        return carried >= 0;
    }

    /** What is wrong with the point that starts at {@code offset}, or null if nothing is. */
    static @Nullable String problemWith(Space space, double[] coordinates, int offset) {
        if (space.isGps()) {
            double lat = coordinates[offset];
            double lon = coordinates[offset + 1];
            if (!(lat >= -90 && lat <= 90)) {
                return "latitude " + lat + " is outside -90..90";
            }
            if (!(lon >= -180 && lon <= 360)) {
                return "longitude " + lon + " is outside -180..360";
            }
        }
        for (int axis = space.isGps() ? 2 : 0; axis < space.dimensions(); axis++) {
            if (!Double.isFinite(coordinates[offset + axis])) {
                return "coordinate " + (axis + 1) + " is " + coordinates[offset + axis] + ", not a finite number";
            }
        }
        return null;
    }

    /** The coordinates with every angle in 0..360, 360 excluded. They are copied only if one is not. */
    static double[] withAnglesWrapped(Space space, double[] coordinates) {
        double[] wrapped = coordinates;
        List<Condition> conditions = space.conditions();
        for (int i = 0; i < conditions.size(); i++) {
            int axis = space.positionAxes() + i;
            if (conditions.get(i).angular() && !allWrapped(coordinates, axis, space.dimensions())) {
                wrapped = wrapped == coordinates ? coordinates.clone() : wrapped;
                wrap(wrapped, axis, space.dimensions());
            }
        }
        return wrapped;
    }

    private static boolean allWrapped(double[] coordinates, int axis, int step) {
        AtomicBoolean all = new AtomicBoolean(true);
        Blocks.forEach(coordinates.length / step, (from, to) -> {
            for (int i = from * step + axis; i < to * step; i += step) {
                if (coordinates[i] < 0 || coordinates[i] >= 360) {
                    all.set(false);
                    return;
                }
            }
        });
        return all.get();
    }

    private static void wrap(double[] coordinates, int axis, int step) {
        Blocks.forEach(coordinates.length / step, (from, to) -> {
            for (int i = from * step + axis; i < to * step; i += step) {
                double angle = Math.abs(coordinates[i]) < 360 ? coordinates[i] : coordinates[i] % 360;
                // A tiny negative angle rounds to 360 when that is added.
                coordinates[i] = angle >= 0 ? angle : angle + 360 < 360 ? angle + 360 : 0;
            }
        });
    }
}
