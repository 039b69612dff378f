package io.github.flinkdbscan.operator.internal.block;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Some records in serialized form, with the serializer that can read them. Immutable.
 *
 * @param count how many records the bytes hold
 * @param rows how many points it stands for. A tile has points in its halo that come without a record
 * @param table a row of fixed width for each of those, with what a stage needs to know without decoding a record; or empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record Chunk<T>(TypeSerializer<T> serializer, int count, byte[] bytes, int rows, byte[] table) {
    static final byte[] NO_TABLE = {};

    public static <T> Chunk<T> of(TypeSerializer<T> serializer, List<T> records) throws IOException {
        ChunkBuilder<T> builder = new ChunkBuilder<>(serializer);
        for (T record : records) {
            builder.addWithoutRow(record);
        }
        return builder.build();
    }

    public boolean hasTable() {
        return table.length > 0;
    }

    public Chunk<T> withoutTable() {
        return hasTable() ? new Chunk<>(serializer, count, bytes, count, NO_TABLE) : this;
    }

    public int size() {
        return bytes.length + table.length;
    }

    /** Takes the calling thread's own duplicate of the serializer, since a checkpoint's thread may be reading too. */
    List<T> records(TypeSerializer<T> own) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        List<T> records = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            records.add(own.deserialize(in));
        }
        return records;
    }

    /** The records as another serializer writes them. It differs after a restore at which the user's type has evolved. */
    byte[] bytesAs(TypeSerializer<T> wanted) throws IOException {
        return Encodings.areSame(serializer, wanted) ? bytes : of(wanted, records(serializer.duplicate())).bytes;
    }

    /** Its stored form: the count, the length and the bytes of the records, and then if wanted the same of the table. */
    public void write(TypeSerializer<T> records, boolean withTable, DataOutputView out) throws IOException {
        writePart(count, bytesAs(records), out);
        if (withTable) {
            writePart(rows, table, out);
        }
    }

    public static <T> Chunk<T> read(TypeSerializer<T> records, boolean withTable, DataInputView in) throws IOException {
        int count = in.readInt();
        byte[] bytes = readBytes(in);
        return withTable
                ? new Chunk<>(records, count, bytes, in.readInt(), readBytes(in))
                : new Chunk<>(records, count, bytes, count, NO_TABLE);
    }

    private static void writePart(int entries, byte[] part, DataOutputView out) throws IOException {
        out.writeInt(entries);
        out.writeInt(part.length);
        out.write(part);
    }

    private static byte[] readBytes(DataInputView in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }
}
