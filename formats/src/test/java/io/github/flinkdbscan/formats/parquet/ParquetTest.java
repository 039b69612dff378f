package io.github.flinkdbscan.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.github.flinkdbscan.formats.Choices;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xerial.snappy.Snappy;

/** Against what Parquet's own library writes. */
class ParquetTest {
    private static final String NESTED = """
            message m {
              optional int96 time;
              optional group fixes (LIST) { repeated group list { optional group element {
                required int32 lat (DECIMAL(9,2)); optional float lon; optional int64 seen (TIMESTAMP(MICROS,false)); } } }
              optional group tags (MAP) { repeated group key_value { required binary key (STRING); optional int32 value; } }
              repeated int32 levels;
            }""";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"SNAPPY, PARQUET_1_0", "ZSTD, PARQUET_2_0", "GZIP, PARQUET_1_0", "UNCOMPRESSED, PARQUET_2_0"})
    void nestedFieldsInAPartitionedFolderAreRead(CompressionCodecName codec, ParquetProperties.WriterVersion version)
            throws IOException {
        write(
                Files.createDirectories(folder.resolve("in/vehicle_id=a%20b")).resolve("part-0.parquet"),
                NESTED,
                codec,
                version,
                Map.of(),
                row -> {
                    row.add("time", new NanoTime(2_460_311, 5));
                    row.addGroup("fixes")
                            .addGroup("list")
                            .addGroup("element")
                            .append("lat", -125)
                            .append("lon", 2.5f)
                            .append("seen", 1_704_067_200_000_000L);
                    row.getGroup("fixes", 0).addGroup("list");
                    row.addGroup("tags")
                            .addGroup("key_value")
                            .append("key", "k")
                            .append("value", 1);
                    row.getGroup("tags", 0).addGroup("key_value").append("key", "n");
                    row.append("levels", 1).append("levels", 2);
                });
        Files.writeString(folder.resolve("in/_SUCCESS"), "");
        List<ReadResult> records = read("--keep tags,levels,seen", folder.resolve("in"));
        assertThat(Choices.shown(records))
                .containsExactly("a b 2024-01-01T00:00:00.000000005Z [-1.25, 2.5]", "malformed@1");
        assertThat(records.get(0).reading().attributes())
                .isEqualTo("{'tags':{'k':1,'n':null},'levels':[1,2],'seen':'2024-01-01T00:00:00'}".replace('\'', '"'));
    }

    @Test
    void geoParquetPointsAreReadUnlessTheyAreProjected() throws IOException {
        String schema = "message m { required int64 time (TIMESTAMP(MILLIS,true)); required binary geometry; }";
        Consumer<Group> point = row -> row.append("time", 1_704_067_200_000L)
                .append(
                        "geometry",
                        Binary.fromConstantByteArray(
                                HexFormat.of().parseHex("00000000014075e000000000003ff8000000000000")));
        String geo =
                "{'primary_column':'geometry','columns':{'geometry':{'encoding':'WKB','crs':{'type':'%s','id':{'authority':'EPSG','code':%d}}}}}"
                        .replace('\'', '"');
        write(
                folder.resolve("a"),
                schema,
                CompressionCodecName.SNAPPY,
                ParquetProperties.WriterVersion.PARQUET_1_0,
                Map.of("geo", geo.formatted("GeographicCRS", 4326)),
                point);
        write(
                folder.resolve("b"),
                schema,
                CompressionCodecName.SNAPPY,
                ParquetProperties.WriterVersion.PARQUET_1_0,
                Map.of("geo", geo.formatted("ProjectedCRS", 27700)),
                point);
        assertThat(Choices.shown(read("", folder.resolve("a"))))
                .containsExactly("null 2024-01-01T00:00:00Z [1.5, 350.0]");
        assertThatThrownBy(() -> read("", folder.resolve("b"))).hasMessageContaining("SRID 27700");
    }

    private List<ReadResult> read(String flags, Path path) throws IOException {
        return Choices.fromFile(Choices.options(flags), path, folder, new ArrayList<>());
    }

    private static void write(
            Path path,
            String schema,
            CompressionCodecName codec,
            ParquetProperties.WriterVersion version,
            Map<String, String> facts,
            Consumer<Group> fill)
            throws IOException {
        MessageType type = MessageTypeParser.parseMessageType(schema);
        Group row = new SimpleGroup(type);
        fill.accept(row);
        try (ParquetWriter<Group> writer = org.apache.parquet.hadoop.example.ExampleParquetWriter.builder(
                        new LocalOutputFile(path))
                .withType(type)
                .withExtraMetaData(facts)
                .withConf(new PlainParquetConfiguration())
                .withWriterVersion(version)
                .withCompressionCodec(codec)
                .withCodecFactory(new Packer())
                .build()) {
            writer.write(row);
        }
    }

    /** The library's own need Hadoop. */
    private static final class Packer implements CompressionCodecFactory {
        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName name) {
            return new BytesInputCompressor() {
                @Override
                public BytesInput compress(BytesInput page) throws IOException {
                    byte[] bytes = page.toInputStream().readAllBytes();
                    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
                    try (OutputStream out = new GZIPOutputStream(zipped)) {
                        out.write(bytes);
                    }
                    return BytesInput.from(
                            switch (name) {
                                case SNAPPY -> Snappy.compress(bytes);
                                case ZSTD -> Zstd.compress(bytes);
                                case GZIP -> zipped.toByteArray();
                                default -> bytes;
                            });
                }

                @Override
                public CompressionCodecName getCodecName() {
                    return name;
                }

                @Override
                public void release() {}
            };
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void release() {}
    }
}
