package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.avro.AvroMessages;
import io.github.flinkdbscan.formats.protobuf.ProtobufMessages;
import io.github.flinkdbscan.formats.row.Format;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Input that claims or unpacks to far more than it is. This module's tests have a heap of 256 MB. */
@Timeout(60)
class BombsTest {
    private static final String TABLE = "id,time,lat,lon\n007,2024-01-01T00:00:00Z,1,2\n";

    @TempDir
    Path folder;

    @Test
    void heapIsTheStatedOne() {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256L << 20);
    }

    @Test
    void zipIsAFolderButNoBombAndNoWorkbook() throws IOException {
        byte[] table = TABLE.getBytes(StandardCharsets.UTF_8);
        List<String> notes = new ArrayList<>();
        Path archive = Files.write(
                folder.resolve("in.zip"),
                zip(Map.of(
                        "../a.dat",
                        table,
                        "__MACOSX/._a.dat",
                        new byte[9],
                        "README",
                        "Our data.".getBytes(StandardCharsets.UTF_8),
                        "b/inner.zip",
                        zip(Map.of("c", table)))));
        assertThat(Choices.shown(Choices.fromFile(Choices.options("--id file.name"), archive, folder, notes)))
                .containsExactly("a 2024-01-01T00:00:00Z [1.0, 2.0]", "c 2024-01-01T00:00:00Z [1.0, 2.0]");
        assertThat(notes).anyMatch(note -> note.matches("Left out .*/__MACOSX, as .*"));
        refused(zip(Map.of("a.csv", new byte[60 << 20])), "200 times its size");
        refused(
                zip(Map.of("a", zip(Map.of("a", zip(Map.of("a", zip(Map.of("a", table)))))))),
                "archives inside each other");
        refused(zip(Map.of("[Content_Types].xml", table)), "workbook");
    }

    @Test
    void whatIsNotReadIsNamed() throws IOException {
        refused(Arrays.copyOf(new byte[] {0, 0, 0x27, 0x0A}, 100), "shapefile");
        refused(new byte[] {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, 0}, "workbook");
        refused("!AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0*24\n".getBytes(StandardCharsets.UTF_8), "AIVDM");
    }

    @Test
    void filesWithLyingLengthsAreRefused() throws IOException {
        byte[] avro = AvroTest.container("null");
        byte[] huge = {-2, -1, -1, -1, 0x0F};
        refused(joined(avro, new byte[] {2}, huge), "limit");
        refused(joined(AvroTest.container("snappy"), new byte[] {2, 18}, huge, new byte[20]), "limit");
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(1, true))) {
            for (int i = 0; i < 400; i++) {
                out.write(new byte[1 << 20]);
            }
        }
        byte[] length = ProtobufTest.message(out -> out.writeSInt32NoTag(packed.size()));
        refused(
                joined(AvroTest.container("deflate"), new byte[] {2}, length, packed.toByteArray(), new byte[16]),
                "limit");
        byte[] magic = "PAR1".getBytes(StandardCharsets.UTF_8);
        refused(joined(magic, new byte[] {-1, -1, -1, 0x7F}, magic), "footer");
        refused(joined(magic, new byte[] {0x15, 2, 0x19, -4, -1, -1, -1, -1, 7, 9, 0, 0, 0}, magic), "damaged");
        refused(("<gpx>" + "<a>".repeat(100_000)).getBytes(StandardCharsets.UTF_8), "nested past");
        refused(("<gpx a='" + "a".repeat(5_000_000) + "'/>").getBytes(StandardCharsets.UTF_8), "limit");
    }

    @Test
    void messagesWithLyingLengthsAreRejected() throws Exception {
        String fields = "{'name':'lat','type':'int'},{'name':'lon','type':'int'},{'name':'time','type':'int'},";
        Format avro = new AvroMessages(List.of(("{'type':'record','name':'R','fields':[" + fields
                        + "{'name':'a','type':{'type':'array','items':'null'}},{'name':'s','type':'string'},{'name':'r','type':['null','R']}]}")
                .replace('\'', '"')));
        byte[] huge = {-2, -1, -1, -1, -1, -1, -1, 0x0F};
        byte[] deep =
                joined(Collections.nCopies(5000, new byte[] {2, 2, 2, 0, 0, 2}).toArray(byte[][]::new));
        assertThat(Choices.shown(Choices.fromTopic(
                        Choices.options(""),
                        avro,
                        List.of(
                                new byte[] {2, 2, 2, 0, 0, 0},
                                joined(new byte[] {2, 2, 2}, huge),
                                joined(new byte[] {2, 2, 2, 0}, huge),
                                deep,
                                new byte[33 << 20]),
                        1)))
                .endsWith("too_large@0", "malformed@0", "too_large@0", "too_large@0");

        byte[] nested = new byte[0];
        for (int depth = 0; depth < 200; depth++) {
            byte[] inner = nested;
            nested = ProtobufTest.message(out -> out.writeByteArray(4, inner));
        }
        Format proto = ProtobufMessages.ofText(
                "syntax = \"proto3\"; message R { int32 lat = 1; int32 lon = 2; int32 time = 3; R r = 4; }", null);
        assertThat(Choices.shown(Choices.fromTopic(
                        Choices.options(""),
                        proto,
                        List.of(new byte[] {8, 1}, joined(new byte[] {0x22}, huge), nested),
                        1)))
                .endsWith("malformed@0", "too_large@0");
    }

    /** It is no refusal: it reads 270 MB several times, while other classes share the cores. */
    @Test
    @Timeout(600)
    void documentLongerThanTheHeapIsStreamed() throws IOException {
        Path file = folder.resolve("in.json.gz");
        int elements = 30_000;
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_8)) {
            out.write("{\"fixes\":[{}");
            String element = ",{\"lat\":1,\"lon\":2,\"note\":\"" + "x".repeat(9000) + "\"}";
            for (int i = 0; i < elements; i++) {
                out.write(element);
            }
            out.write("],\"time\":1704067200}");
        }
        assertThat(Choices.fromFile(Choices.options(""), file, folder, new ArrayList<>()).stream()
                        .filter(record -> record.reading() != null)
                        .count())
                .isEqualTo(elements);
    }

    private void refused(byte[] file, String why) throws IOException {
        Path path = Files.write(folder.resolve("in"), file);
        assertThatThrownBy(() -> Choices.fromFile(Choices.options(""), path, folder, new ArrayList<>()))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(why);
    }

    private static byte[] joined(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Stream.of(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    private static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                out.putNextEntry(new ZipEntry(file.getKey()));
                out.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
