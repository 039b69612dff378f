package io.github.flinkdbscan.operator.internal.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class ParcelSerializerTest {
    private static final SerializerConfig CONFIG = new SerializerConfigImpl();

    private static <T> byte[] bytes(TypeSerializer<T> serializer, T value) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(16);
        serializer.serialize(value, out);
        return out.getCopyOfBuffer();
    }

    private static Object read(TypeSerializer<Object> serializer, byte[] bytes) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        Object value = serializer.deserialize(in);
        assertThat(in.available()).isZero();
        return value;
    }

    private static <T> void assertReadsBare(TypeInformation<T> type, T value) throws IOException {
        TypeSerializer<Object> parcels = Parcels.of(type).createSerializer(CONFIG);
        assertThat(read(parcels, bytes(type.createSerializer(CONFIG), value))).isEqualTo(value);
        assertThat(read(parcels, bytes(parcels, value))).isEqualTo(value);
    }

    @Test
    void bareRecordOfAnEarlierReleaseIsReadHoweverShortOrLikeTheMark() throws IOException {
        assertReadsBare(Types.BYTE, (byte) 7);
        assertReadsBare(Types.STRING, "");
        assertReadsBare(Types.STRING, "a longer text than the mark");
        assertReadsBare(new GenericTypeInfo<>(TreeMap.class), new TreeMap<>(Map.of("by", "Kryo")));
        long mark = new DataInputDeserializer(bytes(Parcels.of(Types.LONG).createSerializer(CONFIG), 0L)).readLong();
        for (int alike = 0; alike < Long.BYTES; alike++) {
            assertReadsBare(Types.LONG, mark ^ (0x80L << (56 - 8 * alike)));
        }
    }

    @Test
    void blockComesBackWithItsTableAndItsUntrimmedRecords() throws IOException {
        Parcels<Long, String> type = new Parcels<>(Types.LONG, Types.STRING);
        TypeSerializer<Object> parcels = type.createSerializer(CONFIG);
        ChunkBuilder<String> chunk = new ChunkBuilder<>(StringSerializer.INSTANCE);
        chunk.add("a");
        chunk.addRow().writeByte(1);
        chunk.addRow().writeByte(2);
        Block<String> sent =
                new Block<>("ключ", 9, chunk.build(), Chunk.of(StringSerializer.INSTANCE, List.of("a, whole")));

        Block<String> block = type.asBlock(read(parcels, bytes(parcels, sent)));
        assertThat(List.of(block.key(), block.run(), block.chunk().rows())).containsExactly("ключ", 9L, 2);
        assertThat(block.chunk().table()).containsExactly(1, 2);
        assertThat(new ChunkReader<String>().records(block.chunk())).containsExactly("a");
        assertThat(new ChunkReader<String>().records(block.asItCame())).containsExactly("a, whole");
    }
}
