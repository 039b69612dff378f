package io.github.flinkdbscan.engine;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What coordinates mean: latitude and longitude in degrees, or 1 to 8 Euclidean axes. */
public final class Space implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_DIMENSIONS = 8;

    private final boolean gps;
    private final int dimensions;

    private Space(boolean gps, int dimensions) {
        this.gps = gps;
        this.dimensions = dimensions;
    }

    /** Latitude (-90..90) then longitude (-180..360); eps is metres along a sphere of radius 6,371,008.8 m. */
    public static Space gps() {
        return new Space(true, 2);
    }

    /** Sensor points; eps is in the coordinates' own unit. */
    public static Space euclidean(int dimensions) {
        if (dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            throw new IllegalArgumentException(dimensions + " dimensions are outside 1.." + MAX_DIMENSIONS);
        }
        return new Space(false, dimensions);
    }

    /** Whether points are latitude and longitude. */
    public boolean isGps() {
        return gps;
    }

    /** The coordinates of one point: two for GPS. */
    public int dimensions() {
        return dimensions;
    }

    /** What is wrong with the point that starts at {@code offset}, or null if nothing is. */
    public @Nullable String problemWith(double[] coordinates, int offset) {
        if (gps) {
            double lat = coordinates[offset];
            double lon = coordinates[offset + 1];
            if (!(lat >= -90 && lat <= 90)) {
                return "latitude " + lat + " is outside -90..90";
            }
            return lon >= -180 && lon <= 360 ? null : "longitude " + lon + " is outside -180..360";
        }
        for (int axis = 0; axis < dimensions; axis++) {
            if (!Double.isFinite(coordinates[offset + axis])) {
                return "coordinate " + (axis + 1) + " is " + coordinates[offset + axis] + ", not a finite number";
            }
        }
        return null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Space space && gps == space.gps && dimensions == space.dimensions;
    }

    @Override
    public int hashCode() {
        return gps ? 0 : dimensions;
    }

    @Override
    public String toString() {
        return gps ? "GPS" : dimensions + "D";
    }
}
