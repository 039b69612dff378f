package io.github.flinkdbscan.engine;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What coordinates mean: latitude and longitude in degrees, or the 1 to 8 Euclidean axes of sensor points. */
public final class Space implements Serializable {
    /** The radius of the sphere on which GPS distances are measured. */
    public static final double EARTH_RADIUS_METRES = 6_371_008.8;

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
    public static Space sensors(int dimensions) {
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

    /** What is wrong with the coordinates of one point, as a sentence, or null if it can be clustered. */
    public @Nullable String problemWith(double[] point) {
        return point.length == dimensions
                ? Ranges.problemWith(this, point, 0)
                : "it has " + point.length + " coordinates, not " + dimensions;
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
