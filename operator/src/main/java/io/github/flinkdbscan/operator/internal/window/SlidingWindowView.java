package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the stored panes of a sliding window as one window, without copying them. It goes by the start of the newest
 * pane, which may be empty.
 */
final class SlidingWindowView<T> implements StoredWindow<T> {
    private final List<StoredWindow<T>> panes;
    private final StoredWindow<T> newest;

    /** By the number of its first chunk, each pane that has one. */
    private final NavigableMap<Integer, StoredWindow<T>> byChunk = new TreeMap<>();

    private final int chunks;

    SlidingWindowView(List<StoredWindow<T>> older, StoredWindow<T> newest) {
        this.newest = newest;
        panes = Stream.concat(older.stream(), Stream.of(newest))
                .filter(pane -> pane.count() > 0)
                .toList();
        int total = 0;
        for (StoredWindow<T> pane : panes) {
            byChunk.put(total, pane);
            total += pane.chunks();
        }
        chunks = total;
    }

    @Override
    public String key() {
        return newest.key();
    }

    @Override
    public long start() {
        return newest.start();
    }

    @Override
    public long count() {
        return panes.stream().mapToLong(StoredWindow::count).sum();
    }

    @Override
    public boolean isWithin(long limit) {
        return count() <= limit && panes.stream().allMatch(pane -> pane.isWithin(limit));
    }

    @Override
    public int chunks() {
        return chunks;
    }

    @Override
    public Chunk<T> chunk(int index) throws Exception {
        Map.Entry<Integer, StoredWindow<T>> pane = paneWith(index);
        return pane.getValue().chunk(index - pane.getKey());
    }

    @Override
    public List<T> records(int index, @Nullable Chunk<T> chunk) throws Exception {
        Map.Entry<Integer, StoredWindow<T>> pane = paneWith(index);
        return pane.getValue().records(index - pane.getKey(), chunk);
    }

    private Map.Entry<Integer, StoredWindow<T>> paneWith(int chunk) {
        return Objects.requireNonNull(byChunk.floorEntry(chunk));
    }

    @Override
    public List<StoredWindow<T>> panes() {
        return panes;
    }

    @Override
    public int firstNewChunk() {
        return chunks - newest.chunks();
    }
}
