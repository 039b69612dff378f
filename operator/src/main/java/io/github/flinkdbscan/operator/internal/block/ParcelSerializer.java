package io.github.flinkdbscan.operator.internal.block;

import java.io.IOException;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.java.typeutils.runtime.DataInputViewStream;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * Writes a parcel behind a mark of eight random bytes. What comes without the mark is a bare record, which an earlier release
 * left in flight in a checkpoint.
 */
final class ParcelSerializer<S, B> extends TypeSerializer<Object> {
    private static final long serialVersionUID = 1L;
    private static final byte[] MARK = HexFormat.of().parseHex("d7b41e6a93c5f208");
    private static final int SINGLE = 0;
    private static final int BLOCK = 1;
    private static final int BLOCK_WITH_UNTRIMMED = 2;

    private final Parcels<S, B> type;
    private final TypeSerializer<S> singles;
    private final TypeSerializer<B> packed;

    ParcelSerializer(Parcels<S, B> type, TypeSerializer<S> singles, TypeSerializer<B> packed) {
        this.type = type;
        this.singles = singles;
        this.packed = packed;
    }

    @Override
    public void serialize(Object parcel, DataOutputView out) throws IOException {
        out.write(MARK);
        Block<B> block = type.asBlock(parcel);
        if (block == null) {
            out.writeByte(SINGLE);
            singles.serialize(type.asSingle(parcel), out);
            return;
        }
        out.writeByte(block.untrimmed() == null ? BLOCK : BLOCK_WITH_UNTRIMMED);
        StringValue.writeString(block.key(), out);
        out.writeLong(block.run());
        block.chunk().write(packed, true, out);
        if (block.untrimmed() != null) {
            block.untrimmed().write(packed, false, out);
        }
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        // Byte by byte, because a bare record may be shorter than the mark.
        for (int matched = 0; matched < MARK.length; matched++) {
            byte next = in.readByte();
            if (next != MARK[matched]) {
                byte[] taken = Arrays.copyOf(MARK, matched + 1);
                taken[matched] = next;
                return singles.deserialize(puttingBack(taken, in));
            }
        }
        int kind = in.readByte();
        return kind == SINGLE
                ? singles.deserialize(in)
                : new Block<>(
                        StringValue.readString(in),
                        in.readLong(),
                        Chunk.read(packed, true, in),
                        kind == BLOCK ? null : Chunk.read(packed, false, in));
    }

    private static DataInputView puttingBack(byte[] taken, DataInputView rest) throws IOException {
        PushbackInputStream whole = new PushbackInputStream(new DataInputViewStream(rest), taken.length);
        whole.unread(taken);
        return new DataInputViewStreamWrapper(whole);
    }

    @Override
    public Object deserialize(Object reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        serialize(deserialize(in), out);
    }

    @Override
    public Object copy(Object parcel) {
        return parcel instanceof Block ? parcel : singles.copy(type.asSingle(parcel));
    }

    @Override
    public Object copy(Object parcel, Object reuse) {
        return copy(parcel);
    }

    @Override
    public Object createInstance() {
        return Block.of("", new ChunkBuilder<>(packed).build());
    }

    @Override
    public boolean isImmutableType() {
        return singles.isImmutableType();
    }

    @Override
    public TypeSerializer<Object> duplicate() {
        return new ParcelSerializer<>(type, singles.duplicate(), packed.duplicate());
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParcelSerializer<?, ?> that && type.equals(that.type);
    }

    @Override
    public int hashCode() {
        return type.hashCode();
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        throw new UnsupportedOperationException("parcels go between the stages, and are never a stage's state");
    }
}
