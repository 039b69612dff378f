package io.github.flinkdbscan.kafka.time;

import java.util.Map;

/**
 * Where one reader is, which the {@link IdlenessDetector} holds against where the partitions end.
 *
 * @param partitions the reader's own
 * @param all the progress of every reader
 */
public record ReaderPositions(Map<Integer, Position> partitions, ReaderProgress all) {
    /** Before the reader has started. */
    public static final ReaderPositions NONE = new ReaderPositions(Map.of(), ReaderProgress.UNKNOWN);

    /** An offset in a partition, and since when nothing that counts has come. */
    public record Position(long offset, long since) {}
}
