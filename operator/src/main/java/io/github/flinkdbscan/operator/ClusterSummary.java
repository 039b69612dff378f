package io.github.flinkdbscan.operator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One cluster of one window. Weights play no part in it.
 *
 * @param key the key, or null if the stream has none
 * @param windowStart as in {@link Assignment}
 * @param windowEnd as in {@link Assignment}
 * @param cluster its number, as in its assignments
 * @param size its core and border points
 * @param coreSize its core points
 * @param distinctIds the different ids among its points; 0 without ids
 * @param centroid the mean position; for GPS on the sphere. A GPS position is always latitude, then longitude
 * @param radius the distance from the centroid to the farthest point; metres for GPS
 * @param bounds the least value on each axis, then the greatest. For GPS that is south, west, north, east, with west
 *     above east across the antimeridian
 * @param hull for GPS, a convex outline as one position after another: a point, the two ends of a line, or a closed
 *     anticlockwise ring. It has two parts if the antimeridian cuts it, and none for sensor points
 * @param track its track, or null unless tracking is on
 */
public record ClusterSummary(
        @Nullable String key,
        long windowStart,
        long windowEnd,
        int cluster,
        long size,
        long coreSize,
        long distinctIds,
        List<Double> centroid,
        double radius,
        List<Double> bounds,
        List<List<Double>> hull,
        @Nullable Track track) {}
