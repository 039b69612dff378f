package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** The part of a pane that is on the heap: its counts, its newer chunks, and the one that is being filled. */
final class CachedPane<T> {
    static final int CHUNK_BYTES = 32 << 10;
    private static final int OVERHEAD_BYTES = 768;

    final ChunkBuilder<T> tail;
    long arrived;
    boolean complete;
    int emittedSteps;

    /** The chunks before this one are in state as they will stay. */
    int written;

    /** How many chunks state has, with any early copy of the tail. */
    int inState;

    boolean headerInState;
    boolean changed;

    private final int firstCached;
    private final List<Chunk<T>> cached = new ArrayList<>();
    private long cachedBytes = OVERHEAD_BYTES;

    /** With {@code last}, the last stored chunk, that one goes on being filled. */
    CachedPane(WindowHeader stored, TypeSerializer<T> serializer, @Nullable Chunk<T> last) throws IOException {
        arrived = stored.records();
        complete = stored.complete();
        emittedSteps = stored.emittedSteps();
        inState = stored.chunks();
        headerInState = arrived > 0 || emittedSteps > 0;
        firstCached = stored.chunks() - (last == null ? 0 : 1);
        written = firstCached;
        tail = new ChunkBuilder<>(serializer);
        if (last != null) {
            tail.addAll(last);
        }
    }

    /** A chunk of some size is kept as it is, which spares a copy. */
    void add(Chunk<T> chunk) throws IOException {
        if (chunk.size() < CHUNK_BYTES / 2) {
            tail.addAll(chunk);
        } else {
            seal();
            keep(chunk);
        }
    }

    /** Ends the chunk that is being filled. */
    void seal() {
        if (!tail.isEmpty()) {
            keep(tail.build());
            tail.clear();
        }
    }

    private void keep(Chunk<T> chunk) {
        cached.add(chunk);
        cachedBytes += chunk.size();
    }

    /** Without the tail. */
    int chunks() {
        return firstCached + cached.size();
    }

    /** Null if it is only in state. */
    @Nullable
    Chunk<T> chunk(int index) {
        return index < firstCached ? null : cached.get(index - firstCached);
    }

    WindowHeader header() {
        return new WindowHeader(arrived, complete, chunks() + (tail.isEmpty() ? 0 : 1), tail.size(), emittedSteps);
    }

    long bytes() {
        return cachedBytes + tail.size();
    }
}
