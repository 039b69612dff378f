package io.github.flinkdbscan.operator.internal.window;

/**
 * The stored counts of one key's window.
 *
 * @param records how many arrived; for a tile, with the points of its halo
 * @param complete false once a record was turned away for being past the limit
 * @param chunks how many chunks hold them
 * @param lastChunkBytes the length of the last chunk, or 0 if it can't be extended
 * @param emittedSteps how far its output has got
 */
public record WindowHeader(long records, boolean complete, int chunks, int lastChunkBytes, int emittedSteps) {
    static final WindowHeader EMPTY = new WindowHeader(0, true, 0, 0, 0);

    WindowHeader afterSteps(int steps) {
        return new WindowHeader(records, complete, chunks, lastChunkBytes, steps);
    }
}
