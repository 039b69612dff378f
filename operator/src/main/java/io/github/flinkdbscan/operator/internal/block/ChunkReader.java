package io.github.flinkdbscan.operator.internal.block;

import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** Decodes chunks for one thread. */
public final class ChunkReader<T> {
    /** Duplicating a record's serializer takes as long as reading hundreds of records with it. */
    private final IdentityHashMap<TypeSerializer<T>, TypeSerializer<T>> duplicates = new IdentityHashMap<>();

    public List<T> records(Chunk<T> chunk) throws IOException {
        return chunk.records(duplicates.computeIfAbsent(chunk.serializer(), TypeSerializer::duplicate));
    }
}
