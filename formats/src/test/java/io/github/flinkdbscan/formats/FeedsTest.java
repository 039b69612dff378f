package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.Format;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Feeds in the shapes that people really send. Each holds the 14 positions of plain.csv. */
class FeedsTest {
    static final Path FEEDS = Path.of("src/test/resources/feeds");

    private static final String CASES = """
            array-per-message.jsonl       | 0 | ids |
            collection-per-message.jsonl  | 0 | ids |
            lines-per-message.hex         | 0 | ids |
            gtfs-feeds.jsonl              | 0 | ids |
            tracker-batches.jsonl         | 0 | ids |
            dump1090.jsonl                | 2 | ids | --time now
            opensky.jsonl                 | 0 | ids | --each states --lat 7 --lon 6 --time 4 --id 1
            snapshot-order.jsonl          | 0 | ids |
            lorawan-first-no-fix.jsonl    | 1 | ids |
            lorawan-gateway-suffix.jsonl  | 0 | ids |
            debezium-delete.jsonl         | 2 | ids |
            date-and-stamp.csv            | 0 | ids |
            ais-second-of-minute.jsonl    | 0 | any |
            excel-serial.csv              | 0 | ids | --time-format excel
            hemisphere-columns.csv        | 0 | any |
            hemisphere-suffix.csv         | 0 | ids |
            row-id-and-vehicle.csv        | 0 | ids |
            gtfs-entity-same-id.jsonl     | 0 | ids |
            traccar-forward.jsonl         | 0 | any | --time position.fixTime
            avro-unions.jsonl             | 0 | ids |
            wkt.csv                       | 0 | ids |
            ewkb.csv                      | 0 | ids |
            pair.csv                      | 0 | ids |
            e7.jsonl                      | 0 | any |
            row-names.csv                 | 0 | ids |
            payload-string.jsonl          | 0 | ids |
            ais-no-position.csv           | 1 | any |
            confluent-json.hex            | 0 | ids |
            confluent-avro.hex            | 0 | ids |
            gtfs-pb                       | 0 | ids |
            fixes.parquet                 | 0 | ids |
            one-csv.zip                   | 0 | ids |
            tracks.gpx                    | 0 | ids |
            log.nmea                      | 0 | any |
            file-per-vehicle              | 0 | ids | --lat 1 --lon 2 --time 4 --id file.name
            geolife                       | 0 | any | --lat 1 --lon 2 --time 6,7
            """;

    @TempDir
    Path folder;

    record Feed(String name, int rejects, boolean hasIds, String flags) {}

    static Stream<Feed> files() {
        return all().filter(feed -> !feed.name().endsWith(".hex"));
    }

    static Stream<Feed> topics() {
        return all().filter(feed -> feed.name().matches(".*\\.(jsonl|hex|csv)|gtfs-pb")
                && !feed.name().equals("row-names.csv"));
    }

    private static Stream<Feed> all() {
        return CASES.lines()
                .map(line -> line.split(" *\\| *", -1))
                .map(row -> new Feed(row[0], Integer.parseInt(row[1]), row[2].equals("ids"), row[3]));
    }

    @ParameterizedTest
    @MethodSource("files")
    void fileGivesThePlainPositions(Feed feed) throws IOException {
        check(
                feed,
                Choices.fromFile(Choices.options(feed.flags()), FEEDS.resolve(feed.name()), folder, new ArrayList<>()));
    }

    @ParameterizedTest
    @MethodSource("topics")
    void topicGivesThePlainPositions(Feed feed) throws Exception {
        InputOptions options = Choices.options(feed.flags());
        List<byte[]> messages = messagesOf(feed.name());
        if (feed.name().endsWith(".csv")) {
            List<String> columns = List.of(new String(messages.remove(0), StandardCharsets.UTF_8).split(","));
            options = new InputOptions(
                    options.fields(), options.times(), null, null, columns, null, null, Checks.USUAL, false);
        }
        Format schema = feed.name().contains("-avro")
                ? Messages.ofSchema(Files.readAllBytes(FEEDS.resolve("confluent-avro.avsc")), null)
                : null;
        check(feed, Choices.fromTopic(options, schema, messages, Integer.MAX_VALUE));
    }

    static List<byte[]> messagesOf(String name) throws IOException {
        if (name.equals("gtfs-pb")) {
            return List.of(
                    Files.readAllBytes(FEEDS.resolve("gtfs-pb/0.pb")),
                    Files.readAllBytes(FEEDS.resolve("gtfs-pb/1.pb")));
        }
        return Files.readAllLines(FEEDS.resolve(name)).stream()
                .map(line ->
                        name.endsWith(".hex") ? HexFormat.of().parseHex(line) : line.getBytes(StandardCharsets.UTF_8))
                .collect(Collectors.toList());
    }

    /** To the metre, which float32 keeps. A snapshot has one time for all, so there only the window counts. */
    private void check(Feed feed, List<ReadResult> records) throws IOException {
        Function<Reading, String> shown = reading -> String.format(
                Locale.ROOT,
                "%s %s %.5f %.5f",
                feed.hasIds() ? reading.id() : "",
                reading.time().truncatedTo(feed.name().startsWith("dump") ? ChronoUnit.MINUTES : ChronoUnit.NANOS),
                reading.position()[0],
                reading.position()[1]);
        List<String> expected =
                Choices.fromFile(Choices.options(""), FEEDS.resolve("plain.csv"), folder, new ArrayList<>()).stream()
                        .map(ReadResult::reading)
                        .map(shown)
                        .toList();
        assertThat(records.stream()
                        .map(ReadResult::reading)
                        .filter(Objects::nonNull)
                        .map(shown))
                .hasSize(14)
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(records.stream().map(ReadResult::reject).filter(Objects::nonNull))
                .hasSize(feed.rejects())
                .noneMatch(reject -> reject.detail().contains("swapped"));
    }

    @Test
    void dayNumbersAreNotTakenForSeconds() {
        assertThatThrownBy(() -> Choices.fromFile(
                        Choices.options(""), FEEDS.resolve("excel-serial.csv"), folder, new ArrayList<>()))
                .hasMessageContaining("--time-format excel");
    }

    @Test
    void sideTableIsLeftOutWithANoteAndFoldersAreFields() throws IOException {
        List<String> notes = new ArrayList<>();
        List<ReadResult> records = Choices.fromFile(
                Choices.options("--lat 1 --lon 2 --time 6,7 --id folder.1 --key file.folder"),
                FEEDS.resolve("geolife"),
                folder,
                notes);
        assertThat(records.get(13).reading().id() + " "
                        + records.get(13).reading().key())
                .isEqualTo("007 Trajectory");
        assertThat(notes).anyMatch(note -> note.startsWith("Left out") && note.contains("labels.txt"));
    }
}
