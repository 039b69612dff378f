package io.github.flinkdbscan.operator.internal.block;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;

/** Collects records and rows for a {@link Chunk}. If any point comes without a row, the chunk has no table. */
public final class ChunkBuilder<T> {
    private final TypeSerializer<T> serializer;
    private final DataOutputSerializer records = new DataOutputSerializer(256);
    private final DataOutputSerializer table = new DataOutputSerializer(128);
    private int count;
    private int rows;
    private boolean lacksRows;

    public ChunkBuilder(TypeSerializer<T> serializer) {
        this.serializer = serializer;
    }

    /** Returns the length of the record's bytes. Its row is still to be added. */
    public int add(T record) throws IOException {
        int before = records.length();
        serializer.serialize(record, records);
        count++;
        return records.length() - before;
    }

    /** The same for a record that this builder's serializer has written before. */
    public void add(byte[] from, int offset, int length) throws IOException {
        records.write(from, offset, length);
        count++;
    }

    public void addWithoutRow(T record) throws IOException {
        add(record);
        rows++;
        lacksRows = true;
    }

    /** Returns where to write it. */
    public DataOutputView addRow() {
        rows++;
        return table;
    }

    public void addAll(Chunk<T> chunk) throws IOException {
        records.write(chunk.bytesAs(serializer));
        table.write(chunk.table());
        count += chunk.count();
        rows += chunk.rows();
        lacksRows |= chunk.rows() > 0 && !chunk.hasTable();
    }

    public boolean isEmpty() {
        return count == 0 && rows == 0;
    }

    /** In bytes. */
    public int size() {
        return records.length() + table.length();
    }

    public Chunk<T> build() {
        return new Chunk<>(
                serializer,
                count,
                records.getCopyOfBuffer(),
                rows,
                lacksRows ? Chunk.NO_TABLE : table.getCopyOfBuffer());
    }

    public void clear() {
        records.clear();
        table.clear();
        count = 0;
        rows = 0;
        lacksRows = false;
    }
}
