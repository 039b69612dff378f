package io.github.flinkdbscan.jobs.compat;

import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;

/** Lets a Flink serializer write to and read from plain arrays. Not thread-safe. */
public final class ByteViews {
    private final DataOutputSerializer out = new DataOutputSerializer(256);

    /** An empty view, whose contents {@link #written} gives. */
    public DataOutputView begin() {
        out.clear();
        return out;
    }

    public byte[] written() {
        return out.getCopyOfBuffer();
    }

    public static DataInputView of(byte[] bytes) {
        return new DataInputDeserializer(bytes);
    }

    /** With Flink's default settings. */
    public static <T> TypeSerializer<T> serializerOf(TypeInformation<T> type) {
        return type.createSerializer(new SerializerConfigImpl());
    }
}
