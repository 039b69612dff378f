package io.github.flinkdbscan.kafka.time;

import java.io.Serializable;

/**
 * How far one reader has come, or several.
 *
 * @param floor the lowest watermark of their partitions
 * @param head the newest time that they have read
 * @param partitions how many they have
 * @param idle whether all of those are idle
 */
public record ReaderProgress(long floor, Progress head, int partitions, boolean idle) implements Serializable {
    /** Of no reader at all. */
    static final ReaderProgress NOBODY = new ReaderProgress(Long.MAX_VALUE, Progress.NONE, 0, true);

    /** Of a reader that has not been heard from. It holds nobody back, but the topic can't be called quiet. */
    static final ReaderProgress UNKNOWN = new ReaderProgress(Long.MAX_VALUE, Progress.NONE, 0, false);

    ReaderProgress and(ReaderProgress other) {
        return new ReaderProgress(
                Math.min(floor, other.floor), head.max(other.head), partitions + other.partitions, idle && other.idle);
    }
}
