package io.github.flinkdbscan.operator.internal.track;

import java.time.Instant;

/**
 * A track that has not ended.
 *
 * @param footprint that of its last cluster
 * @param until the end of that cluster's window
 * @param peakSize the size of its largest cluster
 */
record LiveTrack(String id, Footprint footprint, long until, long peakSize) {
    /** The start of the first window of the track with this id. */
    static long since(String id) {
        return Instant.parse(id.substring(0, id.indexOf('#'))).toEpochMilli();
    }
}
