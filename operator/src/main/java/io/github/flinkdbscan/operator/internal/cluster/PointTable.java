package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The table of a chunk of points: for each, the coordinates that are clustered, its weight, a hash of its id, and the length
 * of its record. With these a point is cut into tiles and clustered without being decoded. A tile's state holds them, so the
 * layout is part of the format.
 */
public final class PointTable<T> {
    private static final int WEIGHT = 0;
    private static final int ID_HASH = 4;

    /** Twice one more than the record's length, or 0 in a halo; plus 1 on an edge. */
    private static final int MARKS = 8;

    private static final int AFTER_COORDINATES = 12;
    private static final VarHandle DOUBLES = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    /** For the length of a record that is not there. */
    public static final int IN_HALO = -1;

    final RecordFields<T> fields;
    final int dimensions;

    /** Whether one id can be in a window twice. */
    final boolean idsRepeat;

    private final int width;

    public PointTable(RecordFields<T> fields) {
        this.fields = fields;
        dimensions = fields.spec().engineSpace().dimensions();
        idsRepeat = fields.id() != null && !fields.spec().latestPerId();
        width = dimensions * Double.BYTES + AFTER_COORDINATES;
    }

    /** Adds a record with its row. */
    public void add(T record, boolean edge, ChunkBuilder<T> chunk) throws IOException {
        addRow(
                fields.measured(record),
                fields.weightOf(record),
                idHashOf(record),
                marks(chunk.add(record), edge),
                chunk);
    }

    public void addToHalo(double[] position, int weight, boolean edge, ChunkBuilder<T> chunk) throws IOException {
        addRow(position, weight, 0, marks(IN_HALO, edge), chunk);
    }

    private static void addRow(double[] position, int weight, int idHash, int marks, ChunkBuilder<?> chunk)
            throws IOException {
        DataOutputView row = chunk.addRow();
        for (double coordinate : position) {
            row.writeDouble(coordinate);
        }
        row.writeInt(weight);
        row.writeInt(idHash);
        row.writeInt(marks);
    }

    /** Adds a row of another chunk, for a record of this length. */
    public void copyRow(Chunk<T> from, int row, int recordBytes, boolean edge, ChunkBuilder<T> to) throws IOException {
        DataOutputView copy = to.addRow();
        copy.write(from.table(), row * width, width - Integer.BYTES);
        copy.writeInt(marks(recordBytes, edge));
    }

    private static int marks(int recordBytes, boolean edge) {
        return 2 * (recordBytes + 1) + (edge ? 1 : 0);
    }

    int idHashOf(T record) {
        return idsRepeat ? RepeatedIds.hashOf(fields.idOf(record)) : 0;
    }

    public void readPosition(Chunk<T> chunk, int row, double[] to, int offset) {
        for (int axis = 0; axis < dimensions; axis++) {
            to[offset + axis] = (double) DOUBLES.get(chunk.table(), row * width + axis * Double.BYTES);
        }
    }

    int weight(Chunk<T> chunk, int row) {
        return intOf(chunk, row, WEIGHT);
    }

    int idHash(Chunk<T> chunk, int row) {
        return intOf(chunk, row, ID_HASH);
    }

    /** As it was packed, or {@link #IN_HALO}. */
    public int recordBytes(Chunk<T> chunk, int row) {
        return intOf(chunk, row, MARKS) / 2 - 1;
    }

    /** Whether the point is within eps of its tile and of another, so that it may link their clusters. */
    boolean isOnEdge(Chunk<T> chunk, int row) {
        return intOf(chunk, row, MARKS) % 2 == 1;
    }

    private int intOf(Chunk<T> chunk, int row, int field) {
        return (int) INTS.get(chunk.table(), (row + 1) * width - AFTER_COORDINATES + field);
    }
}
