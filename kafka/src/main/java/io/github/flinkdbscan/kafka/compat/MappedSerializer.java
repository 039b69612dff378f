package io.github.flinkdbscan.kafka.compat;

import java.io.IOException;
import java.util.function.Function;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/** Stores a value of ours as the connector stores the value that it wraps: the same version, and the same bytes. */
record MappedSerializer<T, C>(SimpleVersionedSerializer<C> connector, Function<C, T> wrap, Function<T, C> unwrap)
        implements SimpleVersionedSerializer<T> {
    @Override
    public int getVersion() {
        return connector.getVersion();
    }

    @Override
    public byte[] serialize(T value) throws IOException {
        return connector.serialize(unwrap.apply(value));
    }

    @Override
    public T deserialize(int version, byte[] bytes) throws IOException {
        return wrap.apply(connector.deserialize(version, bytes));
    }
}
