package io.github.flinkdbscan.operator.internal.window;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;

/** Some records of a window in serialized form, with the serializer that can read them. Immutable. */
final class Chunk<T> {
    final TypeSerializer<T> serializer;
    final int count;
    final byte[] bytes;

    Chunk(TypeSerializer<T> serializer, int count, byte[] bytes) {
        this.serializer = serializer;
        this.count = count;
        this.bytes = bytes;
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
}
