package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records of one key that are stored under one start: a tumbling window, or one slide of a sliding one. */
final class Pane<T> implements StoredWindow<T> {
    private final WindowStore<T> store;
    private final ChunkReader<T> reader;
    private final WindowStore.Address address;
    private final WindowHeader header;
    private final Map<Integer, List<T>> decoded = new HashMap<>();

    /** Whether a chunk that is read stays decoded for one more reading. */
    boolean keeping;

    /** Its key must be current, now and whenever it is read. */
    Pane(WindowStore<T> store, ChunkReader<T> reader, WindowStore.Address address) throws Exception {
        this.store = store;
        this.reader = reader;
        this.address = address;
        header = store.close(address);
    }

    @Override
    public String key() {
        return address.key();
    }

    @Override
    public long start() {
        return address.window();
    }

    @Override
    public long count() {
        return header.records();
    }

    @Override
    public boolean isWithin(long limit) {
        return header.complete() && header.records() <= limit;
    }

    @Override
    public int chunks() {
        return header.chunks();
    }

    @Override
    public Chunk<T> chunk(int index) throws Exception {
        return store.read(address, index);
    }

    @Override
    public List<T> records(int index, @Nullable Chunk<T> chunk) throws Exception {
        // Some stages read a window twice. A small one is decoded once and let go as it is read the second time.
        List<T> records = decoded.remove(index);
        if (records == null) {
            records = reader.records(chunk == null ? chunk(index) : chunk);
            if (keeping) {
                decoded.put(index, records);
            }
        }
        return records;
    }

    @Override
    public List<StoredWindow<T>> panes() {
        return List.of(this);
    }

    @Override
    public int firstNewChunk() {
        return 0;
    }
}
