package io.github.flinkdbscan.operator;

import java.util.List;
import java.util.Objects;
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
 * @param zone the name of the zone that holds its centroid, or null if none does
 * @param members its distinct ids in order, or none unless {@link Dbscan.Builder#members} is on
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
        @Nullable Track track,
        @Nullable String zone,
        List<String> members) {

    /** Takes null for no members, as Flink gives where it has stored none. */
    public ClusterSummary {
        members = Objects.requireNonNullElse(members, List.of());
    }

    /** With no zone and no members. */
    public ClusterSummary(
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
            @Nullable Track track) {
        this(
                key,
                windowStart,
                windowEnd,
                cluster,
                size,
                coreSize,
                distinctIds,
                centroid,
                radius,
                bounds,
                hull,
                track,
                null,
                List.of());
    }

    /** Names the zone and members only where there are some, since users' tests compare this text with saved files. */
    @Override
    public final String toString() {
        return "ClusterSummary[key=" + key + ", windowStart=" + windowStart + ", windowEnd=" + windowEnd + ", cluster="
                + cluster + ", size=" + size + ", coreSize=" + coreSize
                + ", distinctIds=" + distinctIds + ", centroid=" + centroid + ", radius=" + radius + ", bounds="
                + bounds + ", hull=" + hull + ", track=" + track
                + (zone == null ? "" : ", zone=" + zone) + (members.isEmpty() ? "" : ", members=" + members) + "]";
    }
}
