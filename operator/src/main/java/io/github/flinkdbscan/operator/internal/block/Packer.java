package io.github.flinkdbscan.operator.internal.block;

import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a stage's output back until it makes blocks, one for each key and timestamp. Its owner must flush it before a watermark
 * and a checkpoint, since what it holds is in no state.
 */
public final class Packer<T> {
    private static final int BLOCK_BYTES = 32 << 10;

    /** For all blocks together. Under back pressure a checkpoint waits until this much has gone out. */
    private static final int HELD_BYTES = 2 << 20;

    private static final int OVERHEAD_BYTES = 128;

    /** A block that is being filled. */
    public static final class Draft<T> {
        public final ChunkBuilder<T> chunk;
        private final String key;
        private final long timestamp;
        private @Nullable ChunkBuilder<T> untrimmed;

        /** The most that it has held, since its buffers don't shrink. */
        private int countedBytes;

        private Draft(String key, long timestamp, TypeSerializer<T> serializer) {
            this.key = key;
            this.timestamp = timestamp;
            chunk = new ChunkBuilder<>(serializer);
        }
    }

    private final TypeSerializer<T> serializer;
    private final Windows windows;
    private final long run;
    private final ObjLongConsumer<Block<T>> output;
    private final NavigableMap<Long, Map<String, Draft<T>>> drafts = new TreeMap<>();
    private @Nullable Map<String, Draft<T>> latest;
    private long latestTimestamp;
    private long heldBytes;

    /** The output gets each block with its timestamp. */
    public Packer(TypeSerializer<T> serializer, Windows windows, long run, ObjLongConsumer<Block<T>> output) {
        this.serializer = serializer;
        this.windows = windows;
        this.run = run;
        this.output = output;
    }

    /** Add to it, and then call {@link #update}. */
    public Draft<T> draft(String key, long timestamp) {
        if (latest == null || timestamp != latestTimestamp) {
            latest = drafts.computeIfAbsent(timestamp, unused -> new HashMap<>());
            latestTimestamp = timestamp;
        }
        Draft<T> draft = latest.get(key);
        if (draft == null) {
            draft = new Draft<>(key, timestamp, serializer);
            latest.put(key, draft);
            heldBytes += OVERHEAD_BYTES;
        }
        return draft;
    }

    /** Notes how a record came, before its trimmed form is added to the draft. */
    public void keepUntrimmed(Draft<T> draft, T record, boolean differs) throws IOException {
        if (draft.untrimmed == null && differs) {
            draft.untrimmed = new ChunkBuilder<>(serializer);
            draft.untrimmed.addAll(draft.chunk.build().withoutTable());
        }
        if (draft.untrimmed != null) {
            draft.untrimmed.addWithoutRow(record);
        }
    }

    /** Sends the draft if it is full, and all of them if together they are too large. */
    public void update(Draft<T> draft) {
        int bytes = draft.chunk.size() + (draft.untrimmed == null ? 0 : draft.untrimmed.size());
        heldBytes += Math.max(0, bytes - draft.countedBytes);
        draft.countedBytes = Math.max(draft.countedBytes, bytes);
        if (draft.chunk.size() >= BLOCK_BYTES) {
            send(draft);
        }
        if (heldBytes > HELD_BYTES) {
            flushAll();
        }
    }

    private void send(Draft<T> draft) {
        if (draft.chunk.isEmpty()) {
            return;
        }
        Block<T> block = new Block<>(
                draft.key, run, draft.chunk.build(), draft.untrimmed == null ? null : draft.untrimmed.build());
        draft.chunk.clear();
        draft.untrimmed = null;

        output.accept(block, draft.timestamp);
    }

    /** Sends the blocks of the windows that a watermark closes. The others go on filling. */
    public void flushBefore(long watermark) {
        while (!drafts.isEmpty() && windows.lastMillisecond(windows.startOf(drafts.firstKey())) <= watermark) {
            latest = null;
            for (Draft<T> draft : drafts.pollFirstEntry().getValue().values()) {
                send(draft);
                heldBytes -= OVERHEAD_BYTES + draft.countedBytes;
            }
        }
    }

    public void flushAll() {
        flushBefore(Long.MAX_VALUE);
    }
}
