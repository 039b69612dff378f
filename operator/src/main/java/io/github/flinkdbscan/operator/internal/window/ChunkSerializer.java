package io.github.flinkdbscan.operator.internal.window;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.CompositeTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Stores a chunk as its count, its length and its bytes. The records' serializer is nested in the snapshot, so a
 * user's type evolves by Flink's usual rules.
 */
public final class ChunkSerializer<T> extends TypeSerializer<Chunk<T>> {
    private static final long serialVersionUID = 1L;

    private final TypeSerializer<T> records;

    ChunkSerializer(TypeSerializer<T> records) {
        this.records = records;
    }

    @Override
    public void serialize(Chunk<T> chunk, DataOutputView out) throws IOException {
        byte[] bytes = chunk.bytes;
        if (!chunk.serializer.equals(records)) {
            DataOutputSerializer migrated = new DataOutputSerializer(bytes.length + 1);
            for (T record : chunk.records(chunk.serializer.duplicate())) {
                records.serialize(record, migrated);
            }
            bytes = migrated.getCopyOfBuffer();
        }
        out.writeInt(chunk.count);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    @Override
    public Chunk<T> deserialize(DataInputView in) throws IOException {
        int count = in.readInt();
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new Chunk<>(records, count, bytes);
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
        return new Chunk<>(records, 0, new byte[0]);
    }

    @Override
    public boolean isImmutableType() {
        return true;
    }

    @Override
    public TypeSerializer<Chunk<T>> duplicate() {
        return new ChunkSerializer<>(records.duplicate());
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChunkSerializer<?> that && records.equals(that.records);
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
        private static final int VERSION = 1;

        public Snapshot() {}

        Snapshot(ChunkSerializer<T> serializer) {
            super(serializer);
        }

        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return VERSION;
        }

        @Override
        protected TypeSerializer<?>[] getNestedSerializers(ChunkSerializer<T> outer) {
            return new TypeSerializer<?>[] {outer.records};
        }

        @Override
        @SuppressWarnings("unchecked")
        protected ChunkSerializer<T> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] nested) {
            return new ChunkSerializer<>((TypeSerializer<T>) nested[0]);
        }
    }
}
