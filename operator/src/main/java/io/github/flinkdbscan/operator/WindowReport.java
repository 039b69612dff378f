package io.github.flinkdbscan.operator;

import org.jspecify.annotations.Nullable;

/**
 * The totals of one key's window.
 *
 * @param key the key, or null if the stream has none
 * @param windowStart as in {@link Assignment}
 * @param windowEnd as in {@link Assignment}
 * @param points how many records were clustered
 * @param clusters how many clusters they form
 * @param noise how many are in none
 * @param clusteringMillis the time in the engine, summed over tiles
 * @param device where the engine ran; for tiles, where it ran longest
 */
public record WindowReport(
        @Nullable String key,
        long windowStart,
        long windowEnd,
        long points,
        int clusters,
        long noise,
        double clusteringMillis,
        String device) {}
