package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.formats.avro.AvroMessages;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against what Avro's own library writes. */
class AvroTest {
    static final Schema SCHEMA = new Schema.Parser().parse("""
            {"type":"record","name":"Fix","fields":[
              {"name":"id","type":["null","string"]},
              {"name":"time","type":{"type":"long","logicalType":"timestamp-micros"}},
              {"name":"position","type":{"type":"record","name":"Place","fields":[
                {"name":"lat","type":{"type":"bytes","logicalType":"decimal","precision":9,"scale":2}},{"name":"lon","type":"float"}]}},
              {"name":"tags","type":{"type":"map","values":{"type":"array","items":{"type":"enum","name":"Tag","symbols":["A","B"]}}}},
              {"name":"next","type":["null","Fix"]}]}""");
    private static final String EXPECTED = "007 2024-01-01T00:00:00.000001Z [-1.25, 2.5]";

    @TempDir
    Path folder;

    static GenericRecord fix(String id) {
        GenericRecord place = new GenericData.Record(SCHEMA.getField("position").schema());
        place.put("lat", ByteBuffer.wrap(BigInteger.valueOf(-125).toByteArray()));
        place.put("lon", 2.5f);
        GenericRecord fix = new GenericData.Record(SCHEMA);
        fix.put("id", id);
        fix.put("time", 1_704_067_200_000_001L);
        fix.put("position", place);
        fix.put(
                "tags",
                Map.of(
                        "k",
                        List.of(new GenericData.EnumSymbol(
                                SCHEMA.getField("tags").schema().getValueType().getElementType(), "B"))));
        return fix;
    }

    static byte[] encoded(GenericRecord record, int... frame) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        IntStream.of(frame).forEach(bytes::write);
        new GenericDatumWriter<>(record.getSchema())
                .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    static byte[] container(String codec) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> writer = new DataFileWriter<GenericRecord>(new GenericDatumWriter<>())
                .setCodec(CodecFactory.fromString(codec))
                .create(SCHEMA, bytes, new byte[16])) {
            for (int i = 0; i < 3; i++) {
                writer.append(fix("007"));
                writer.sync();
            }
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "snappy", "zstandard", "bzip2"})
    void containerIsReadUnderEachCodec(String codec) throws IOException {
        List<ReadResult> records = Choices.fromFile(
                Choices.options("--keep tags --accept sent_again"),
                Files.write(folder.resolve("in"), container(codec)),
                folder,
                new ArrayList<>());
        assertThat(Choices.shown(records)).containsExactly(EXPECTED, EXPECTED, EXPECTED);
        assertThat(records.get(0).reading().attributes()).isEqualTo("{\"tags\":{\"k\":[\"B\"]}}");
    }

    @Test
    void messageIsReadBareOrFramedAndAlsoIfItOnlyStartsLikeAFrame() throws Exception {
        List<byte[]> messages = List.of(
                encoded(fix("007")),
                encoded(fix("007"), 0, 0, 0, 0, 9),
                encoded(fix("007"), 0xC3, 1, 1, 2, 3, 4, 5, 6, 7, 8),
                encoded(fix(null)));
        assertThat(Choices.shown(Choices.fromTopic(
                        Choices.options(""), new AvroMessages(List.of(SCHEMA.toString())), messages, 9)))
                .containsExactly(EXPECTED, EXPECTED, EXPECTED, EXPECTED.replace("007", "null"));
    }
}
