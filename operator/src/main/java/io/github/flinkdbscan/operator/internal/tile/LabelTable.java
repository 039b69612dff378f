package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.IntSupplier;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The table of a chunk in a tile's last stage. A row is a kind and a number: the local label of the next record, or a line of the
 * merge's verdict. State holds them, so the layout is part of the format.
 */
final class LabelTable {
    static final byte NEW_RECORD = 0;

    /** An earlier window held the record, so it is not this one's to refuse. */
    static final byte REPEATED_RECORD = 1;

    /** The final number of the next local cluster. */
    private static final byte NUMBER = 2;

    /** Ends the verdict; 1 if some tile was over the limit. */
    private static final byte VERDICT = 3;

    private static final int WIDTH = 1 + Integer.BYTES;

    @SuppressWarnings("ArrayRecordComponent")
    record Verdict(int[] numbers, boolean refused) {}

    private LabelTable() {}

    /** The records of a tile's chunk, whose bytes stay as they are. */
    static <T> Chunk<T> labelled(Chunk<T> chunk, IntSupplier labels, boolean repeated) {
        ByteBuffer table = ByteBuffer.allocate(chunk.count() * WIDTH);
        while (table.hasRemaining()) {
            table.put(repeated ? REPEATED_RECORD : NEW_RECORD).putInt(labels.getAsInt());
        }
        return new Chunk<>(chunk.serializer(), chunk.count(), chunk.bytes(), chunk.count(), table.array());
    }

    static <T> void add(TileResult<T> result, ChunkBuilder<T> chunk) throws IOException {
        for (T record : result.records()) {
            chunk.add(record);
        }
        boolean verdict = result.records().isEmpty();
        for (int value : result.values()) {
            addRow(verdict ? NUMBER : result.refused() ? REPEATED_RECORD : NEW_RECORD, value, chunk);
        }
        if (verdict) {
            addRow(VERDICT, result.refused() ? 1 : 0, chunk);
        }
    }

    private static void addRow(byte kind, int value, ChunkBuilder<?> chunk) throws IOException {
        DataOutputView row = chunk.addRow();
        row.writeByte(kind);
        row.writeInt(value);
    }

    static byte kind(Chunk<?> chunk, int row) {
        return chunk.table()[row * WIDTH];
    }

    static int value(Chunk<?> chunk, int row) {
        return ByteBuffer.wrap(chunk.table()).getInt(row * WIDTH + 1);
    }

    static boolean hasRecord(Chunk<?> chunk, int row) {
        return kind(chunk, row) <= REPEATED_RECORD;
    }

    /** Null if the chunk has none. A verdict is never cut between two chunks. */
    static @Nullable Verdict verdictIn(Chunk<?> chunk) {
        int[] numbers = new int[Math.max(0, chunk.rows() - chunk.count() - 1)];
        for (int row = 0, found = 0; row < chunk.rows(); row++) {
            if (kind(chunk, row) == NUMBER) {
                numbers[found++] = value(chunk, row);
            } else if (kind(chunk, row) == VERDICT) {
                return new Verdict(numbers, value(chunk, row) == 1);
            }
        }
        return null;
    }
}
