package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.CompositeTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Stores a chunk, with or without its table. The records' serializer is nested in the snapshot, so a
 * user's type evolves by Flink's usual rules.
 */
public final class ChunkSerializer<T> extends TypeSerializer<Chunk<T>> {
    private static final long serialVersionUID = 1L;

    private final TypeSerializer<T> records;
    private final boolean withTables;

    ChunkSerializer(TypeSerializer<T> records, boolean withTables) {
        this.records = records;
        this.withTables = withTables;
    }

    @Override
    public void serialize(Chunk<T> chunk, DataOutputView out) throws IOException {
        chunk.write(records, withTables, out);
    }

    @Override
    public Chunk<T> deserialize(DataInputView in) throws IOException {
        return Chunk.read(records, withTables, in);
    }

    @Override
    public Chunk<T> deserialize(Chunk<T> reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        serialize(deserialize(in), out);
    }

    @Override
    public Chunk<T> copy(Chunk<T> chunk) {
        return chunk;
    }

    @Override
    public Chunk<T> copy(Chunk<T> chunk, Chunk<T> reuse) {
        return chunk;
    }

    @Override
    public Chunk<T> createInstance() {
        return new ChunkBuilder<>(records).build();
    }

    @Override
    public boolean isImmutableType() {
        return true;
    }

    @Override
    public TypeSerializer<Chunk<T>> duplicate() {
        return new ChunkSerializer<>(records.duplicate(), withTables);
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChunkSerializer<?> that
                && records.equals(that.records)
                && withTables == that.withTables;
    }

    @Override
    public int hashCode() {
        return records.hashCode();
    }

    @Override
    public TypeSerializerSnapshot<Chunk<T>> snapshotConfiguration() {
        return new Snapshot<>(this);
    }

    /** Savepoints name this class, so it must not move. */
    public static final class Snapshot<T> extends CompositeTypeSerializerSnapshot<Chunk<T>, ChunkSerializer<T>> {
        private static final int WITHOUT_TABLES = 1;
        private static final int WITH_TABLES = 2;

        private boolean withTables;

        public Snapshot() {}

        Snapshot(ChunkSerializer<T> serializer) {
            super(serializer);
            withTables = serializer.withTables;
        }

        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return withTables ? WITH_TABLES : WITHOUT_TABLES;
        }

        @Override
        protected void readOuterSnapshot(int version, DataInputView in, ClassLoader classes) {
            withTables = version == WITH_TABLES;
        }

        @Override
        protected TypeSerializer<?>[] getNestedSerializers(ChunkSerializer<T> outer) {
            return new TypeSerializer<?>[] {outer.records};
        }

        @Override
        @SuppressWarnings("unchecked")
        protected ChunkSerializer<T> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] nested) {
            return new ChunkSerializer<>((TypeSerializer<T>) nested[0], withTables);
        }
    }
}
