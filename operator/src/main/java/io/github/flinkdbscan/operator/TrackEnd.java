package io.github.flinkdbscan.operator;

import org.jspecify.annotations.Nullable;

/**
 * A track that no cluster carries on.
 *
 * @param key the key, or null if the stream has none
 * @param windowStart the start of the first window without it, or the first by whose end it was missing for longer than
 *     {@link Dbscan.Builder#trackGap}
 * @param windowEnd the end of that window
 * @param track its id
 * @param into the track that took most of it, or null if it dispersed
 */
public record TrackEnd(
        @Nullable String key,
        long windowStart,
        long windowEnd,
        String track,
        @Nullable String into) {}
