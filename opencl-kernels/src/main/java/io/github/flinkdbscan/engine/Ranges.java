package io.github.flinkdbscan.engine;

import org.jspecify.annotations.Nullable;

/** Which coordinates a space allows. */
final class Ranges {
    private Ranges() {}

    /** Whether a run of points has no problem, found at the speed of memory. */
    static boolean allFit(Space space, double[] coordinates, int from, int to) {
        int end = to * space.dimensions();
        int i = from * space.dimensions();
        if (space.isGps()) {
            while (i < end
                    && Math.abs(coordinates[i]) <= 90
                    && coordinates[i + 1] >= -180
                    && coordinates[i + 1] <= 360) {
                i += 2;
            }
            return i == end;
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
            return lon >= -180 && lon <= 360 ? null : "longitude " + lon + " is outside -180..360";
        }
        for (int axis = 0; axis < space.dimensions(); axis++) {
            if (!Double.isFinite(coordinates[offset + axis])) {
                return "coordinate " + (axis + 1) + " is " + coordinates[offset + axis] + ", not a finite number";
            }
        }
        return null;
    }
}
