package io.github.flinkdbscan.operator.internal.block;

import org.jspecify.annotations.Nullable;

/**
 * A chunk of one window on its way to the next stage. Its timestamp says which window.
 *
 * @param key the shuffle key
 * @param run the run of the job that packed it. A checkpoint can carry it into a run with other settings
 * @param untrimmed the same records as they came, for their rejections; null if trimming changed none
 */
public record Block<T>(
        String key, long run, Chunk<T> chunk, @Nullable Chunk<T> untrimmed) {
    /** One whose meaning no restore can change. */
    public static <T> Block<T> of(String key, Chunk<T> chunk) {
        return new Block<>(key, 0, chunk, null);
    }

    public Chunk<T> asItCame() {
        return untrimmed == null ? chunk : untrimmed;
    }

    /** As it goes on from a stage that has accepted it. */
    public Block<T> acceptedFor(String nextKey) {
        return new Block<>(nextKey, run, chunk, null);
    }
}
