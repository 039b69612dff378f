package io.github.flinkdbscan.operator.internal.block;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Role;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.api.java.typeutils.runtime.PojoSerializer;
import org.junit.jupiter.api.Test;

class ChunkTest {
    /** As if it had lost the first field, and gained the last. */
    public static final class Fix {
        public String colour;
        public String id;
        public String name;
    }

    private static TypeSerializer<Fix> withFields(String first, String second) throws NoSuchFieldException {
        return new PojoSerializer<>(
                Fix.class,
                new TypeSerializer<?>[] {StringSerializer.INSTANCE, StringSerializer.INSTANCE},
                new Field[] {Fix.class.getField(first), Fix.class.getField(second)},
                new SerializerConfigImpl());
    }

    @Test
    void recordsAreWrittenAnewForAnEvolvedTypeWhoseSerializerFlinkCallsEqual() throws Exception {
        Fix fix = new Fix();
        fix.colour = "red";
        fix.id = "bus";
        Chunk<Fix> stored = Chunk.of(withFields("colour", "id"), List.of(fix));
        assertThat(stored.bytesAs(withFields("colour", "id"))).isSameAs(stored.bytes());

        TypeSerializer<Fix> evolved = withFields("id", "name");
        assertThat(evolved).isEqualTo(stored.serializer());
        ChunkBuilder<Fix> extended = new ChunkBuilder<>(evolved);
        extended.addAll(stored);
        assertThat(new ChunkReader<Fix>().records(extended.build()))
                .map(read -> read.id + " " + read.name)
                .containsExactly("bus null");
    }

    @Test
    void bytesAreKeptBetweenTwoSerializersOfOneType() throws IOException {
        assertKept(Types.POJO(Fix.class), new Fix());
        assertKept(new GenericTypeInfo<>(Fix.class), new Fix());
        assertKept(Types.ENUM(Role.class), Role.CORE);
    }

    private static <T> void assertKept(TypeInformation<T> type, T record) throws IOException {
        Chunk<T> chunk = Chunk.of(type.createSerializer(new SerializerConfigImpl()), List.of(record));
        assertThat(chunk.bytesAs(type.createSerializer(new SerializerConfigImpl())))
                .isSameAs(chunk.bytes());
    }
}
