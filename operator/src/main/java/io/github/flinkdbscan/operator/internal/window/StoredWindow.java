package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records of one key's closed window, read a chunk at a time. */
public interface StoredWindow<T> {
    String key();

    long start();

    /** How many records arrived, or for a tile how many points, including any past the limit that were not stored. */
    long count();

    /** Whether all were stored, and are within this limit, which a restore may have lowered. */
    boolean isWithin(long limit);

    int chunks();

    Chunk<T> chunk(int index) throws Exception;

    default List<T> records(int index) throws Exception {
        return records(index, null);
    }

    /** The records of a chunk. One that has been read already need not be fetched again. */
    List<T> records(int index, @Nullable Chunk<T> chunk) throws Exception;

    /** The parts that it is stored in, the oldest first. Only a sliding window has several. */
    List<StoredWindow<T>> panes();

    /** The chunks before this one were in an earlier window too. */
    int firstNewChunk();

    default void forEach(Consumer<T> action) throws Exception {
        for (int index = 0; index < chunks(); index++) {
            records(index).forEach(action);
        }
    }
}
