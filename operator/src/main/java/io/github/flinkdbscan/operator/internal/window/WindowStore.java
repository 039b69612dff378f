package io.github.flinkdbscan.operator.internal.window;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each key's windows in state as a header and bounded chunks. Records collect in a buffer first, so the backend
 * is touched once for a chunk and not for each record.
 */
final class WindowStore<T> {
    private static final int CHUNK_BYTES = 32 << 10;

    /** A last chunk shorter than this is extended, or frequent checkpoints would leave a chunk for every record. */
    private static final int SHORT_CHUNK_BYTES = 1 << 10;

    private static final int BUFFER_OVERHEAD_BYTES = 256;

    record Address(String key, long window) {}

    private static final class Buffer {
        final Address address;
        final DataOutputSerializer bytes = new DataOutputSerializer(64);
        long arrived;
        boolean complete;
        int chunk;
        int count;

        Buffer(Address address) {
            this.address = address;
        }
    }

    private final KeyedStateBackend<String> backend;
    private final ValueStateDescriptor<WindowHeader> headers =
            new ValueStateDescriptor<>("headers", Types.POJO(WindowHeader.class));
    private final MapStateDescriptor<Integer, Chunk<T>> chunks;
    private final TypeSerializer<T> serializer;
    private final LongConsumer setTimer;
    private final long bufferBudget;

    /** Duplicating a record's serializer takes as long as reading hundreds of records with it. */
    private final IdentityHashMap<TypeSerializer<T>, TypeSerializer<T>> readers = new IdentityHashMap<>();

    private final Map<Address, Buffer> buffers = new HashMap<>();
    private @Nullable Buffer latest;
    private long bufferedBytes;

    WindowStore(KeyedStateBackend<String> backend, TypeSerializer<T> records, long bufferBudget, LongConsumer setTimer)
            throws Exception {
        this.backend = backend;
        this.bufferBudget = bufferBudget;
        this.setTimer = setTimer;
        chunks = new MapStateDescriptor<>("chunks", IntSerializer.INSTANCE, new ChunkSerializer<>(records));
        serializer = records;
        // Registered now, so that a restore that can't read the state fails at once.
        chunks(0);
    }

    /** Counts a record of the current key, and stores it unless the window is then over the limit. */
    boolean add(long window, T record, long limit) throws Exception {
        Buffer buffer = bufferFor(window);
        buffer.complete &= ++buffer.arrived <= limit;
        if (!buffer.complete) {
            return false;
        }
        int before = buffer.bytes.length();
        serializer.serialize(record, buffer.bytes);
        buffer.count++;
        bufferedBytes += buffer.bytes.length() - before;
        if (buffer.bytes.length() >= CHUNK_BYTES) {
            flush(buffer.address);
        }
        if (bufferedBytes > bufferBudget) {
            flushAll();
            backend.setCurrentKey(buffer.address.key);
        }
        return true;
    }

    private Buffer bufferFor(long window) throws Exception {
        String key = backend.getCurrentKey();
        Buffer buffer = latest;
        if (buffer == null || buffer.address.window != window || !buffer.address.key.equals(key)) {
            Address address = new Address(key, window);
            buffer = buffers.get(address);
            if (buffer == null) {
                buffer = openBuffer(address);
            }
            latest = buffer;
        }
        return buffer;
    }

    private Buffer openBuffer(Address address) throws Exception {
        WindowHeader header = header(address.window);
        Buffer buffer = new Buffer(address);
        buffer.arrived = header.records();
        buffer.complete = header.complete();
        buffer.chunk = header.chunks();
        if (header.records() == 0) {
            setTimer.accept(address.window);
        }
        if (header.lastChunkBytes() > 0 && header.lastChunkBytes() < SHORT_CHUNK_BYTES) {
            for (T record : read(address.window, --buffer.chunk)) {
                serializer.serialize(record, buffer.bytes);
                buffer.count++;
            }
        }
        buffers.put(address, buffer);
        bufferedBytes += BUFFER_OVERHEAD_BYTES + buffer.bytes.length();
        return buffer;
    }

    /** Leaves another key current. */
    void flushAll() throws Exception {
        for (Address address : List.copyOf(buffers.keySet())) {
            backend.setCurrentKey(address.key);
            flush(address);
        }
    }

    /** The address must be of the current key. */
    void flush(Address address) throws Exception {
        Buffer buffer = buffers.remove(address);
        if (buffer == null) {
            return;
        }
        latest = null;
        bufferedBytes -= BUFFER_OVERHEAD_BYTES + buffer.bytes.length();
        if (buffer.count > 0) {
            chunks(address.window)
                    .put(buffer.chunk++, new Chunk<>(serializer, buffer.count, buffer.bytes.getCopyOfBuffer()));
        }
        setHeader(
                address.window,
                new WindowHeader(buffer.arrived, buffer.complete, buffer.chunk, buffer.bytes.length(), 0));
    }

    WindowHeader header(long window) throws Exception {
        return Objects.requireNonNullElse(headers(window).value(), WindowHeader.EMPTY);
    }

    void setHeader(long window, WindowHeader header) throws Exception {
        headers(window).update(header);
    }

    List<T> read(long window, int chunk) throws Exception {
        Chunk<T> stored = chunks(window).get(chunk);
        return stored.records(readers.computeIfAbsent(stored.serializer, TypeSerializer::duplicate));
    }

    /** By number, because clearing a map in RocksDB reads every value. */
    void remove(long window, int chunkCount) throws Exception {
        MapState<Integer, Chunk<T>> stored = chunks(window);
        for (int chunk = 0; chunk < chunkCount; chunk++) {
            stored.remove(chunk);
        }
        headers(window).clear();
    }

    private ValueState<WindowHeader> headers(long window) throws Exception {
        return backend.getPartitionedState(window, LongSerializer.INSTANCE, headers);
    }

    private MapState<Integer, Chunk<T>> chunks(long window) throws Exception {
        return backend.getPartitionedState(window, LongSerializer.INSTANCE, chunks);
    }
}
