package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.util.function.BiConsumerWithException;
import org.jspecify.annotations.Nullable;

/**
 * Each id's latest position in each open window. Changes collect on the heap, and go into state only at a checkpoint or when
 * the heap's budget is spent. In state each id is a key, with a timer for each of its windows.
 */
final class LatestPositions<T> {
    private static final String STATE = "latest";
    private static final int OVERHEAD_BYTES = 300;

    /** One record in so many is serialized, to learn how large they are. */
    private static final int MEASURED_ONE_IN = 64;

    record Position<T>(long time, T record) {}

    /** Takes one id's position. */
    interface Visitor<T> {
        void accept(String id, long window, Position<T> position) throws Exception;
    }

    private final KeyedStateBackend<String> backend;
    private final ValueStateDescriptor<Tuple2<Long, T>> descriptor;
    private final TypeSerializer<T> serializer;
    private final LongConsumer setTimer;
    private final long budget;
    private final Map<Long, Map<String, Position<T>>> changed = new HashMap<>();

    /** The windows for which state may have some. */
    private final NavigableSet<Long> inState = new TreeSet<>();

    private long held;
    private long taken;
    private double usualBytes;

    /** {@code setTimer} sets a window's timer under the current key. Any of a window's timers must call {@link #takeAll}. */
    LatestPositions(
            KeyedStateBackend<String> backend,
            TypeInformation<T> type,
            TypeSerializer<T> serializer,
            long budget,
            LongConsumer setTimer) {
        this.backend = backend;
        this.serializer = serializer;
        this.budget = budget;
        this.setTimer = setTimer;
        descriptor = new ValueStateDescriptor<>(STATE, Types.<Tuple2<Long, T>>TUPLE(Types.LONG, type));
    }

    /** Must be called first. The visitor gets each id and window. If it may {@link #get} their positions, they are listed first. */
    void restore(boolean visitorGets, BiConsumerWithException<String, Long, Exception> visitor) throws Exception {
        backend.getOrCreateKeyedState(LongSerializer.INSTANCE, descriptor);
        try (Stream<Tuple2<String, Long>> stored = backend.getKeysAndNamespaces(STATE)) {
            for (Iterator<Tuple2<String, Long>> ids =
                            visitorGets ? stored.toList().iterator() : stored.iterator();
                    ids.hasNext(); ) {
                Tuple2<String, Long> id = ids.next();
                inState.add(id.f1);
                visitor.accept(id.f0, id.f1);
            }
        }
    }

    /** This and the methods below may leave another key current. */
    @Nullable
    Position<T> get(String id, long window) throws Exception {
        Position<T> position = changed.getOrDefault(window, Map.of()).get(id);
        Tuple2<Long, T> stored = position == null && inState.contains(window)
                ? stateOf(id, window).value()
                : null;
        return stored == null ? position : new Position<>(stored.f0, stored.f1);
    }

    void put(String id, long window, Position<T> position) throws IOException {
        Map<String, Position<T>> positions = changed.get(window);
        if (positions == null) {
            positions = new LinkedHashMap<>();
            changed.put(window, positions);
            setTimer.accept(window);
        }
        held += positions.put(id, position) == null ? 1 : 0;
        if (taken++ % MEASURED_ONE_IN == 0) {
            usualBytes = Math.max(bytesOf(position.record).length, usualBytes * 0.9);
        }
    }

    byte[] bytesOf(T record) throws IOException {
        return Chunk.of(serializer, List.of(record)).bytes();
    }

    /**
     * Hands over and forgets a closed window's positions that are on the heap, and then that of the id whose timer this is.
     * Returns false if it had to pause first.
     */
    boolean takeAll(String timersId, long window, BooleanSupplier mustPause, Visitor<T> visitor) throws Exception {
        inState.headSet(window).clear();
        Iterator<Map.Entry<String, Position<T>>> positions =
                changed.getOrDefault(window, Map.of()).entrySet().iterator();
        while (positions.hasNext()) {
            Map.Entry<String, Position<T>> next = positions.next();
            positions.remove();
            held--;
            take(next.getKey(), window, next.getValue(), visitor);
            if (mustPause.getAsBoolean()) {
                return false;
            }
        }
        changed.remove(window);
        Position<T> stored = get(timersId, window);
        if (stored != null) {
            take(timersId, window, stored, visitor);
        }
        return true;
    }

    private void take(String id, long window, Position<T> position, Visitor<T> visitor) throws Exception {
        if (inState.contains(window)) {
            stateOf(id, window).clear();
        }
        visitor.accept(id, window, position);
    }

    void keepWithinBudget() throws Exception {
        if (held * (OVERHEAD_BYTES + 2 * usualBytes) > budget) {
            writeAll();
        }
    }

    void writeAll() throws Exception {
        for (Map.Entry<Long, Map<String, Position<T>>> window : changed.entrySet()) {
            inState.add(window.getKey());
            for (Map.Entry<String, Position<T>> id : window.getValue().entrySet()) {
                stateOf(id.getKey(), window.getKey()).update(Tuple2.of(id.getValue().time, id.getValue().record));
                setTimer.accept(window.getKey());
            }
        }
        changed.clear();
        held = 0;
    }

    private ValueState<Tuple2<Long, T>> stateOf(String id, long window) throws Exception {
        backend.setCurrentKey(id);
        return backend.getPartitionedState(window, LongSerializer.INSTANCE, descriptor);
    }
}
