package io.github.flinkdbscan.engine;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What coordinates mean: latitude and longitude in degrees, or the 1 to 8 Euclidean axes of sensor points; and after those
 * one value for each {@link Condition}.
 */
public final class Space implements Serializable {
    /** The radius of the sphere on which GPS distances are measured. */
    public static final double EARTH_RADIUS_METRES = 6_371_008.8;

    private static final long serialVersionUID = 1L;
    private static final int MAX_DIMENSIONS = 8;
    private static final int MAX_CONDITIONS = 4;

    private final boolean gps;
    private final int dimensions;
    private final Condition[] conditions;

    private Space(boolean gps, int dimensions, Condition... conditions) {
        this.conditions = conditions;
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

    /** With one more condition, of at most four. Each point has its value as one more coordinate, after the others. */
    public Space within(Condition condition) {
        if (conditions.length == MAX_CONDITIONS) {
            throw new IllegalArgumentException("there are more than the limit of " + MAX_CONDITIONS + " conditions");
        }
        Condition[] all = Arrays.copyOf(conditions, conditions.length + 1);
        all[conditions.length] = Objects.requireNonNull(condition);
        return new Space(gps, dimensions + 1, all);
    }

    /** The conditions, in the order of their values. */
    public List<Condition> conditions() {
        return List.of(conditions);
    }

    /** The space of the position alone. */
    public Space position() {
        return conditions.length == 0 ? this : new Space(gps, positionAxes());
    }

    int positionAxes() {
        return dimensions - conditions.length;
    }

    /** Whether points are latitude and longitude. */
    public boolean isGps() {
        return gps;
    }

    /** The coordinates of one point: two for GPS, and one more for each condition. */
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
        return other instanceof Space space
                && gps == space.gps
                && dimensions == space.dimensions
                && Arrays.equals(conditions, space.conditions);
    }

    @Override
    public int hashCode() {
        return (gps ? 0 : dimensions) ^ (conditions.length == 0 ? 0 : Arrays.hashCode(conditions));
    }

    @Override
    public String toString() {
        return (gps ? "GPS" : positionAxes() + "D") + (conditions.length == 0 ? "" : " within " + conditions());
    }
}
