package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.Zstd;
import io.github.flinkdbscan.formats.avro.AvroMessages;
import io.github.flinkdbscan.formats.avro.AvroRecords;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.AvroReadBack;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.message.SchemaHeader;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.protobuf.ProtobufMessages;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.Format;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/** Damaged input may be rejected or refused, but must never crash a parser or give output that is not JSON. */
class FuzzTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final Path MISREADS = Path.of("src/test/resources/misreads");
    private static final List<String> SEEDS = InputsTest.forms().toList();
    private static final List<String> SPLINTERS = List.of(
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "#",
            "{",
            "}",
            "[",
            "]",
            ":",
            "\\",
            "\\ud800",
            "-",
            ".",
            "e999",
            "99999999999999999999",
            "NaN",
            "null",
            " PM",
            "+25:",
            "\0",
            "\t",
            " ",
            "T",
            "/");
    private static final FieldChoice FIELDS = FieldChoice.usual().with(ReadOption.KEEP, "2");

    @Property(tries = 2000, seed = "1", shrinking = ShrinkingMode.OFF)
    void damagedFileIsReadOrRefused(@ForAll Random random) throws IOException {
        byte[] whole = SEEDS.get(random.nextInt(SEEDS.size())).getBytes(StandardCharsets.UTF_8);
        InputOptions options = Choices.options(random.nextBoolean() ? FIELDS : Choices.sensors("3", "4"));
        count(whole, damaged(random, whole), options);
    }

    @Property(tries = 4000, seed = "3", shrinking = ShrinkingMode.OFF)
    void damagedFeedIsReadOrRefused(@ForAll Random random) throws IOException {
        List<String> names = Stream.concat(
                        FeedsTest.files().map(FeedsTest.Feed::name).filter(name -> name.contains(".")),
                        Stream.of("gtfs-pb/0.pb"))
                .toList();
        String name = random.nextInt(3) == 0
                ? List.of("fixes.parquet", "log.nmea", "tracks.gpx", "avro").get(random.nextInt(4))
                : names.get(random.nextInt(names.size()));
        byte[] bytes = name.equals("avro")
                ? AvroTest.container(
                        List.of("null", "deflate", "snappy", "zstandard").get(random.nextInt(4)))
                : Files.readAllBytes(FeedsTest.FEEDS.resolve(name));
        count(bytes, damaged(random, bytes), Choices.options(""));
    }

    /** These go through the rules too, as every file here does. */
    @Property(tries = 2000, seed = "5", shrinking = ShrinkingMode.OFF)
    void damagedMisreadIsReadOrRefused(@ForAll Random random) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.list(MISREADS)) {
            files = all.filter(path -> path.toString().matches(".*\\.(csv|jsonl|nmea|parquet)"))
                    .sorted()
                    .toList();
        }
        Path file = files.get(random.nextInt(files.size()));
        byte[] bytes = Files.readAllBytes(file);
        boolean sensors = file.toString().matches(".*(sensor.*|parquet)");
        count(
                bytes,
                damaged(random, bytes),
                sensors ? Choices.options(Choices.sensors("temp", "rh")) : Choices.options(""));
    }

    @Property(tries = 500, seed = "6", shrinking = ShrinkingMode.OFF)
    void damagedPackedMessageGivesReadingsOrAReject(@ForAll Random random) throws Exception {
        byte[] gzip = HexFormat.of()
                .parseHex(Files.readAllLines(MISREADS.resolve("packed-messages.hex"))
                        .get(0));
        byte[] whole = random.nextBoolean()
                ? gzip
                : Zstd.compress(new GZIPInputStream(new ByteArrayInputStream(gzip)).readAllBytes());
        assertThat(Choices.fromTopic(Choices.options(""), null, List.of(whole, damaged(random, whole)), 1))
                .hasSizeGreaterThan(1)
                .allSatisfy(result -> assertWritable(result, true));
    }

    @Property(tries = 3000, seed = "2", shrinking = ShrinkingMode.OFF)
    void damagedMessageGivesReadingsAndRejects(@ForAll Random random) throws Exception {
        List<FeedsTest.Feed> feeds = FeedsTest.topics()
                .filter(feed -> !feed.name().matches(".*(\\.csv|avro.hex)"))
                .toList();
        FeedsTest.Feed feed = feeds.get(random.nextInt(feeds.size()));
        int kind = random.nextInt(6);
        List<byte[]> whole = kind == 0
                ? List.of(AvroTest.encoded(AvroTest.fix("a")))
                : kind == 1
                        ? List.of(ProtobufTest.batch())
                        : kind == 2 ? Choices.messages("a,2024-01-01,1,2") : FeedsTest.messagesOf(feed.name());
        Format format = kind == 0
                ? new AvroMessages(List.of(AvroTest.SCHEMA.toString()))
                : kind == 1 ? ProtobufMessages.ofText(ProtobufTest.SCHEMA, "Batch") : null;
        List<byte[]> messages = new ArrayList<>(whole);
        IntStream.range(0, 10).forEach(i -> messages.add(damaged(random, whole.get(random.nextInt(whole.size())))));
        List<ReadResult> records = Choices.fromTopic(
                Choices.options(
                        kind > 2 ? feed.flags() + " --keep 1" : kind == 2 ? "--time 2 --lat 3 --lon 4" : "--keep 3"),
                format,
                messages,
                whole.size());
        assertThat(records).isNotEmpty().allSatisfy(result -> assertWritable(result, true));
    }

    @Property(tries = 2000, seed = "7", shrinking = ShrinkingMode.OFF)
    void damagedSchemaOrSchemaHeaderGivesAReadingOrAReject(@ForAll Random random) throws Exception {
        String edition =
                "/* a */ edition = \"2023\"; option features.field_presence = IMPLICIT; message Fix { reserved old; double lat = 1; // b\n double lon = 2; int64 time = 3 [json_name = 't']; }";
        String text = new String(damaged(random, edition.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8);
        byte[] header = random.nextBoolean()
                ? new byte[] {0, 0, 0, 0, 1, 0}
                : damaged(random, new byte[] {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0});
        byte[] fix = ProtobufTest.message(out -> {
            out.writeDouble(2, 1.5);
            out.writeInt64(3, 1_704_067_200);
        });
        ReadPlan plan = Choices.options("")
                .plan(new Messages(
                        null,
                        id -> new Registry.Registered(
                                Registry.Kind.PROTOBUF,
                                Map.of("a.proto", id.value().equals("0") ? edition : text))));
        ReadPlan settled = Message.survey(
                List.of(new Message(fix, null, 0, 0, 0, new SchemaHeader("__value_schema_id", new byte[5]))),
                plan,
                warning -> {});
        List<ReadResult> results = new ArrayList<>();
        new MessageDecoder(settled)
                .decode(new Message(fix, null, 0, 0, 1, new SchemaHeader("__value_schema_id", header)), results::add);
        assertThat(results).singleElement().satisfies(result -> assertWritable(result, true));
        Statistics.collect(results.get(0) instanceof Reading);
        Statistics.coverage(share ->
                List.of(true, false).forEach(read -> share.check(read).percentage(percent -> percent > 10)));
    }

    @Property(tries = 2000, seed = "8", shrinking = ShrinkingMode.OFF)
    void damagedAvroOutputIsReadBackAsJsonOrNotAtAll(@ForAll Random random) throws Exception {
        String schema =
                "{'type':'record','name':'A','fields':[{'name':'id','type':['null','string']},{'name':'hull','type':'string'},{'name':'bounds','type':{'type':'array','items':'double'}}]}"
                        .replace('\'', '"');
        String json = "{\"hull\":{\"type\":\"Point\"},\"bounds\":[1.5,2.0]}";
        AvroReadBack reader = new AvroReadBack(id -> new Registry.Registered(Registry.Kind.AVRO, Map.of("a", schema)));
        byte[] whole = new AvroRecords(schema, 1).encode(json.getBytes(StandardCharsets.UTF_8));
        assertThat(reader.toJson(whole)).asString().isEqualTo(json);
        byte[] damaged = damaged(random, whole);
        byte[] read = AvroReadBack.isFramed(damaged) ? reader.toJson(damaged) : null;
        assertThat(read == null || MAPPER.readTree(read).isObject()).isTrue();
    }

    /** A reader that refused every file would never crash, so many of the damaged ones must still give readings. */
    private static void count(byte[] whole, byte[] damaged, InputOptions options) throws IOException {
        boolean read = readingsIn(damaged, options) > 0;
        if (!Arrays.equals(whole, damaged)) {
            Statistics.collect(read);
            Statistics.coverage(share -> {
                share.check(true).percentage(percent -> percent > 40);
                share.check(false).percentage(percent -> percent > 5);
            });
        }
    }

    /** 0 if the file is refused. */
    private static long readingsIn(byte[] bytes, InputOptions options) throws IOException {
        Path scratch = Files.createTempDirectory("fuzz");
        Path file = Files.write(scratch.resolve("in"), bytes);
        try {
            List<ReadResult> results = Choices.fromFile(options, file, scratch, new ArrayList<>());
            results.forEach(result -> assertWritable(result, options.fields().gps()));
            return results.stream().filter(Reading.class::isInstance).count();
        } catch (IOException e) {
            assertThat(e.getMessage())
                    .matches("(?s)the input has no records|" + Pattern.quote(file.toString()) + "(/.*)?: (?!null).+");
            return 0;
        } finally {
            org.apache.commons.io.FileUtils.deleteDirectory(scratch.toFile());
        }
    }

    private static void assertWritable(ReadResult result, boolean gps) {
        JsonRecords json = new JsonRecords(gps);
        byte[] written = result.reading() == null
                ? json.reject(result.reject(), new Sources("t", List.of()))
                : json.reading(result.reading());
        assertThatCode(() -> MAPPER.readTree(written)).doesNotThrowAnyException();
    }

    private static byte[] damaged(Random random, byte[] whole) {
        StringBuilder edited = new StringBuilder(new String(whole, StandardCharsets.ISO_8859_1));
        for (int edits = random.nextInt(4); edits > 0; edits--) {
            int at = random.nextInt(edited.length() + 1);
            edited.replace(
                    at,
                    at + random.nextInt(3),
                    random.nextInt(4) == 0 ? "" : SPLINTERS.get(random.nextInt(SPLINTERS.size())));
        }
        byte[] bytes = edited.toString().getBytes(StandardCharsets.ISO_8859_1);
        while (bytes.length > 0 && random.nextInt(3) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 1)) : bytes;
    }
}
