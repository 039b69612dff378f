package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.jspecify.annotations.Nullable;

/** Keeps each id's latest record until its window closes, and within the limit on points. An id here is its shuffle key. */
final class LatestPerId<T> {
    private static final Tiling.Tile ONLY_TILE = new Tiling.Tile(0, 0);

    /** What became of a record. It supersedes an earlier one of its id, or is superseded by a later one. */
    enum Outcome {
        FIRST,
        ONE_SUPERSEDED,
        TOO_LARGE
    }

    /** Takes the records that stand, each with its timestamp. See {@code GatherOperator.Overlap.RESENT}. */
    interface Sender<T> {
        void send(T record, long timestamp) throws IOException;
    }

    private final Settings<T> settings;
    private final Windows windows;
    private final @Nullable Tiling tiling;
    private final KeyedStateBackend<String> backend;
    private final LatestPositions<T> positions;
    private final Exclusions<T> exclusions;
    private final Sender<T> sender;
    private final HeldIds held;

    /** For an id that overfilled a tile in one slide of a sliding window: the start of that slide, and its record. */
    private final ValueStateDescriptor<Tuple2<Long, T>> overflow;

    LatestPerId(
            Settings<T> settings,
            @Nullable Tiling tiling,
            KeyedStateBackend<String> backend,
            TypeInformation<T> type,
            LatestPositions<T> positions,
            Exclusions<T> exclusions,
            Sender<T> sender)
            throws Exception {
        this.settings = settings;
        this.tiling = tiling;
        this.backend = backend;
        this.positions = positions;
        this.exclusions = exclusions;
        this.sender = sender;
        windows = settings.spec().windows();
        overflow = new ValueStateDescriptor<>("overflow", Types.<Tuple2<Long, T>>TUPLE(Types.LONG, type));
        held = new HeldIds(settings.spec().maxPoints());
        positions.restore(windows.isSliding() || hasPlaces(), this::countRestored);
    }

    /** Adds a record to a block on its way here, whose table has the times. */
    static <T> void pack(T record, long time, ChunkBuilder<T> chunk) throws IOException {
        chunk.add(record);
        chunk.addRow().writeLong(time);
    }

    static LongBuffer timesIn(Chunk<?> chunk) {
        return ByteBuffer.wrap(chunk.table()).asLongBuffer();
    }

    static String idOf(String key, @Nullable String id) {
        return key.length() + "/" + key + id;
    }

    private static String keyIn(String id) {
        int start = id.indexOf('/') + 1;
        return id.substring(start, start + Integer.parseInt(id, 0, start - 1, 10));
    }

    /** Only the ids of a window's last slide count towards the limit: if they pass it, every window with that slide is refused. */
    private void countRestored(String id, long window) throws Exception {
        if (!windows.isSliding() && !hasPlaces()) {
            held.move(keyIn(id), window, null, ONLY_TILE);
            return;
        }
        LatestPositions.Position<T> last = Objects.requireNonNull(positions.get(id, window));
        if (windows.startOf(last.time()) == window) {
            held.move(keyIn(id), window, null, tileOf(last.record()));
        }
    }

    /** Whether an id counts towards a limit by where it is. */
    private boolean hasPlaces() {
        return tiling != null || exclusions.isInUse();
    }

    private Tiling.Tile tileOf(T record) {
        if (exclusions.covers(record)) {
            return HeldIds.EXCLUDED;
        }
        return tiling == null
                ? ONLY_TILE
                : tiling.forKey(settings.spec(), settings.fields().keyOf(record))
                        .ownerOf(settings.fields().measured(record));
    }

    boolean isAnyWindowFull() {
        return held.isAnyFull();
    }

    /** Takes a record that it may keep. */
    Outcome offer(T record, long time, long window) throws Exception {
        String key = settings.fields().keyOf(record);
        String id = idOf(key, settings.fields().idOf(record));
        LatestPositions.Position<T> last = positions.get(id, window);
        LatestPositions.Position<T> rival = last != null && windows.startOf(last.time()) == window ? last : null;
        // The ids of a full window stay where they are, or it could fall below the limit again.
        boolean counts = rival == null || hasPlaces();
        if (counts && held.isFull(key, window)) {
            return Outcome.TOO_LARGE;
        }
        if (rival == null || isLater(record, time, rival)) {
            positions.put(id, window, new LatestPositions.Position<>(time, record));
            if (counts
                    && held.move(key, window, rival == null ? null : tileOf(rival.record()), tileOf(record))
                    && carriesOverflow()) {
                overflowOf(id, window).update(Tuple2.of(window, record));
            }
            positions.keepWithinBudget();
        }
        return rival == null ? Outcome.FIRST : Outcome.ONE_SUPERSEDED;
    }

    private boolean isLater(T record, long time, LatestPositions.Position<T> rival) throws IOException {
        return time == rival.time()
                ? Arrays.compareUnsigned(positions.bytesOf(record), positions.bytesOf(rival.record())) > 0
                : time > rival.time();
    }

    /** Sends an id's position in a window that has closed. It stands in each window that holds it, until a later one comes. */
    void close(String id, long window, LatestPositions.Position<T> last) throws Exception {
        long first = windows.startOf(last.time());
        if (first == window) {
            held.remove(keyIn(id), window);
        }
        if (!exclusions.covers(last.record())) {
            sender.send(last.record(), first == window ? windows.lastMillisecond(window) : window);
        } else if (first == window) {
            exclusions.count(last.record());
        }
        long next = windows.end(window);
        if (windows.isInNext(first, window) && positions.get(id, next) == null) {
            positions.put(id, next, last);
        }
        if (carriesOverflow()) {
            repeatOverflow(id, window);
        }
    }

    private boolean carriesOverflow() {
        return hasPlaces() && windows.isSliding();
    }

    /**
     * The later windows that hold a full slide lack the records that it turned away, and its ids may have left the tile since.
     * So each of them is sent enough copies of one position to be refused too. The id has a position in each already.
     */
    private void repeatOverflow(String id, long window) throws Exception {
        Tuple2<Long, T> full = overflowOf(id, window).value();
        if (full == null) {
            return;
        }
        overflowOf(id, window).clear();
        for (long copies = full.f0 == window ? 0 : settings.spec().maxPoints() + 1L; copies > 0; copies--) {
            sender.send(full.f1, window);
        }
        long next = windows.end(window);
        if (windows.isInNext(full.f0, window) && overflowOf(id, next).value() == null) {
            overflowOf(id, next).update(full);
        }
    }

    private ValueState<Tuple2<Long, T>> overflowOf(String id, long window) throws Exception {
        backend.setCurrentKey(id);
        return backend.getPartitionedState(window, LongSerializer.INSTANCE, overflow);
    }
}
