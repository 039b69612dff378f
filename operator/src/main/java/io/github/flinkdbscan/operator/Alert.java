package io.github.flinkdbscan.operator;

import org.jspecify.annotations.Nullable;

/**
 * News of a crowd that has lasted. Each is raised once and cleared once, under the same key and track.
 *
 * @param event whether it is raised or cleared here
 * @param key the key, or null if the stream has none
 * @param track the track that it was raised for. The crowd may have merged into another since
 * @param windowStart the start of the window in which that happened
 * @param windowEnd the end of that window
 * @param since the start of the track's first window
 * @param until the end of the last window that had the crowd, so far
 * @param peakSize the greatest size of the crowd, so far
 * @param crowd its summary in that last window
 */
public record Alert(
        Event event,
        @Nullable String key,
        String track,
        long windowStart,
        long windowEnd,
        long since,
        long until,
        long peakSize,
        ClusterSummary crowd) {
    /** What happened to an alert. */
    public enum Event {
        /** The crowd has lasted long enough. */
        RAISED,
        /** It is over. */
        CLEARED
    }
}
