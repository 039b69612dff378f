package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.internal.settings.Tiling;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts the ids that a subtask holds for each key's window, by the tile that each is in, so that the limit on points bounds
 * them too. Without tiles all are in one.
 */
final class HeldIds {
    /** For the ids that lie in an excluded area. They are not clustered, so there may be any number. */
    static final Tiling.Tile EXCLUDED = new Tiling.Tile(Long.MIN_VALUE, Long.MIN_VALUE);

    private record Address(String key, long window) {}

    private static final class Count {
        final Map<Tiling.Tile, Long> byTile = new HashMap<>();
        long held;
        boolean full;
    }

    private final long limit;
    private final Map<Address, Count> counts = new HashMap<>();

    HeldIds(long limit) {
        this.limit = limit;
    }

    /** One past the limit is still held, so that a later stage sees that the window is too large and refuses all of it. */
    boolean isFull(String key, long window) {
        Count count = counts.get(new Address(key, window));
        return count != null && count.full;
    }

    boolean isAnyFull() {
        return counts.values().stream().anyMatch(count -> count.full);
    }

    /** Notes an id that has come to a tile, from another or from nowhere, and returns whether the window is now full. */
    boolean move(String key, long window, Tiling.@Nullable Tile from, Tiling.Tile to) {
        Count count = counts.computeIfAbsent(new Address(key, window), unused -> new Count());
        if (from == null) {
            count.held++;
        } else {
            count.byTile.computeIfPresent(from, (unused, ids) -> ids == 1 ? null : ids - 1);
        }
        count.full |= count.byTile.merge(to, 1L, Long::sum) > limit && !to.equals(EXCLUDED);
        return count.full;
    }

    void remove(String key, long window) {
        counts.computeIfPresent(new Address(key, window), (unused, count) -> --count.held == 0 ? null : count);
    }
}
