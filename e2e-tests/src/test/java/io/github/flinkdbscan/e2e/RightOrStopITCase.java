package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A run gives the right answer, or stops with the cause and publishes nothing. A stream that is running rejects, and goes on. */
class RightOrStopITCase extends OneBroker {

    private static final Path CASES = Product.ROOT.resolve("e2e-tests/src/test/resources/cases");
    private static final Path PLAIN = Feeds.FOLDER.resolve("plain.csv");

    static Stream<Named<JsonNode>> cases() throws IOException {
        return Product.json(Files.readString(CASES.resolve("cases.json")))
                .valueStream()
                .map(one -> Named.of(one.get("file") + " " + one.get("options"), one));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void caseIsReadRightlyOrStopped(JsonNode given, @TempDir Path own) throws Exception {
        List<String> options = given.get("options")
                .valueStream()
                .map(JsonNode::asText)
                .map(word ->
                        Files.exists(CASES.resolve(word)) ? CASES.resolve(word).toString() : word)
                .toList();
        Path output = own.resolve("out.jsonl");
        Path alerts = own.resolve("alerts.jsonl");
        boolean stops = given.has("or_stop_naming");

        String messages = InProcess.run(
                stops ? 1 : 0,
                "replay",
                CASES.resolve(given.get("file").asText()),
                options,
                "--engine jvm --output",
                output,
                options.contains("--alert-after") ? new Object[] {"--alerts", alerts} : "");

        if (stops) {
            assertThat(messages.substring(messages.indexOf("error: "))
                            .replace(CASES.resolve(given.get("file").asText()).toString(), ""))
                    .containsIgnoringCase(given.get("or_stop_naming").asText());
            assertThat(own).isEmptyDirectory();
            return;
        }
        given.get("right")
                .forEachEntry((figure, count) ->
                        assertThat(messages).containsPattern("\\b" + count + " " + figure.replace("s_", "s? ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            folder              | --accept left_out                                                    | 6 points
            mostly-rejected.csv | --accept rejects                                                     | 1 points
            mixed-zones.csv     | --time-zone Europe/Berlin                                            | 1 windows, 4 points, 1 clusters
            cp1251.csv          | --encoding windows-1251                                              | 3 points, 1 clusters
            am-pm.csv           | --accept no_fix                                                      | 2 windows
            nofix.csv           | --accept no_fix                                                      | 250 points
            heading-511.csv     | --within Heading=30deg                                               | 3 rejected as no_fix
            heading-511.csv     | --within Heading=30deg --accept no_fix                               | 5 points, 1 clusters, 0 noise
            heading-511.csv     | --within Heading=30                                                  | 5 points
            routes.csv          | --key route --key-settings @keys-case.csv --accept key_spelling      | No window has 1 of the keys
            depots.csv          | --exclude @lat-first.geojson --accept area                           | lat-first.geojson left out 0 points
            depots.csv          | --exclude @circles.geojson --exclude @sirgas.geojson                 | circles.geojson left out 48 points
            depots.csv          | --only @circles.geojson --latest-per-id                              | circles.geojson left out 42 points
            depots.csv          | --zones @nom-code.geojson --zone-name nom                            | 90 points
            """)
    void optionSettlesTheDoubt(String file, String flags, String told, @TempDir Path own) throws Exception {
        List<String> options = Product.words(flags).stream()
                .map(word -> word.replace("@", CASES + "/"))
                .toList();

        assertThat(InProcess.run(
                        0, "replay", CASES.resolve(file), Feeds.RULE, options, "--output", own.resolve("out.jsonl")))
                .contains(told);
    }

    @Test
    void windowThatIsTooLargeFailsAReplayUnlessThatIsAllowed(@TempDir Path own) throws Exception {
        Path input = Files.write(
                own.resolve("in.jsonl"),
                Stream.concat(Pings.window(0, 400).stream(), Pings.windows(1, 41, 300).stream())
                        .toList());
        Object[] command = {
            "replay",
            input,
            Pings.RULE,
            "--engine jvm --max-points 300 --output",
            own.resolve("out.jsonl"),
            "--rejects",
            own.resolve("rejects.jsonl")
        };

        assertThat(InProcess.run(1, command))
                .contains("a window was not clustered: 400 rejected as too_large", "--accept rejects");
        assertThat(own.toFile().list()).containsExactlyInAnyOrder("in.jsonl", "rejects.jsonl");
        assertThat(InProcess.run(0, command, "--accept rejects")).contains("40 windows");
    }

    @Test
    void joinedFilesAndRecordsWithNoPositionAreNoFault(@TempDir Path own) throws Exception {
        List<String> lines = Files.readAllLines(PLAIN);
        Path input = Files.write(
                own.resolve("in.csv"),
                lines.stream()
                        .skip(1)
                        .flatMap(row -> Stream.of(lines.get(0), row, "x" + row.replaceFirst(",[^,]*,[^,]*$", ",,")))
                        .toList());

        assertThat(InProcess.run(0, "replay", input, Feeds.RULE, "--output", own.resolve("out.jsonl")))
                .contains(Feeds.TOTALS)
                .doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        id,time,y,x             | 472100000,-215500000 | 1
        id,time,north,east      | 47.21,-21.55         | 1
        id,time,pressure,fuel   | 1013.25,120.75       | 0
        """)
    void folderStopsForAnotherFileOfPositionsButNotForASideTable(
            String header, String cells, int status, @TempDir Path own) throws Exception {
        Files.copy(PLAIN, own.resolve("a.csv"));
        Files.writeString(own.resolve("b.csv"), header + "\nv8,2025-03-18T09:30:05Z," + cells + "\n");

        assertThat(InProcess.run(status, "replay", own, Feeds.RULE, "--output", folder.resolve("side.jsonl")))
                .contains("b.csv");
    }

    @Test
    void offsetsInOneFileAndNoneInAnotherStopARun(@TempDir Path own) throws Exception {
        Path local = Files.writeString(
                own.resolve("local.csv"),
                Files.readString(PLAIN).replace("Z,", ",").replace("v", "w"));

        assertThat(InProcess.run(1, "replay", PLAIN, local, Feeds.RULE))
                .contains("local.csv: line 2: the time", "--time-zone");
    }

    @Test
    void keptNumberIsReadAsAWeightIs(@TempDir Path own) throws Exception {
        Path input = Files.writeString(own.resolve("in.csv"), "lat;lon;load\n47,21;11,5;1.234\n47,22;11,5;2.000,5\n");
        Path output = own.resolve("out.parquet");

        InProcess.run(
                0,
                "replay",
                input,
                "--window all --eps 1m --min-points 1 --engine jvm --decimal comma --keep load --flat --output",
                output);

        assertThat(Duck.rows("select load from '" + output + "'")).containsExactly("1234.0", "2000.5");
    }

    @Test
    void runningStreamRejectsWhatIsAmbiguousOrNoFixAndGoesOn() throws Exception {
        broker.create("live", 1);
        try (InProcess job = InProcess.start(streamOf("live", "--max-delay 0s"))) {
            Await.until("the start", () -> job.err().contains("Clustering"));
            broker.send("live", 0, Pings.window(0, 20));
            String next = Pings.at("x", 61);
            broker.sendBytes(
                    "live",
                    0,
                    Stream.of(
                                    next.replace("Z\"", "\""),
                                    next.replace("x", "\u00E9"),
                                    next.replace("}", ",\"valid\":false}"),
                                    Pings.at("x", Pings.START.plusSeconds(61), 0, 0))
                            .map(record -> record.getBytes(StandardCharsets.ISO_8859_1))
                            .toList());
            broker.send("live", 0, Pings.windows(1, 3, 20));

            assertThat(broker.await("live-out", 40)).noneMatch(record -> record.contains("\"x\""));
            assertThat(broker.await("live-out-rejects", 4))
                    .map(reject -> Product.json(reject).get("reason").asText())
                    .containsExactly("ambiguous", "ambiguous", "no_fix", "no_fix");
        }
    }

    @Test
    void rulesThatAJobAcceptsAddToThoseOfItsFileAndGoIntoItsCapture() throws Exception {
        broker.create("zeros", 1);
        broker.send(
                "zeros",
                0,
                Stream.concat(Stream.of(Pings.at("zero", Pings.START, 0, 0)), Pings.windows(0, 2, 20).stream())
                        .toList());
        Path config = Files.writeString(folder.resolve("zeros.conf"), "accept = no_fix\n");
        Path capture = folder.resolve("zeros");

        Product.run(
                0,
                "capture",
                broker.flags("zeros"),
                Pings.RULE,
                "--from 2024-05-01T00:00:00Z --until 2024-05-01T00:01:00Z --accept start-over --config",
                config,
                "--output",
                capture);

        assertThat(capture.resolve("settings.conf"))
                .content()
                .contains("no_fix")
                .doesNotContain("start-over");
        assertThat(InProcess.replay(folder, capture, "--engine jvm --accept rejects"))
                .hasSize(21);
    }

    @Test
    void boundedStreamFailsOnTooManyRejectsAndBeforeItWritesIfItsSampleShowsThem() throws Exception {
        List<String> broken = Collections.nCopies(200, "{broken");
        broker.create("small", 1);
        broker.send(
                "small",
                0,
                Stream.of(Pings.window(0, 100), broken).flatMap(List::stream).toList());
        broker.create("large", 1);
        broker.send(
                "large",
                0,
                Stream.of(Pings.window(0, 1000), broken, Pings.window(1, 1000))
                        .flatMap(List::stream)
                        .toList());

        assertThat(InProcess.run(1, streamOf("small", "--until end")))
                .contains("200 of 300 records can't be read")
                .doesNotContain("Clustering");
        assertThat(InProcess.run(0, streamOf("small", "--until end --accept rejects")))
                .contains("100 points");
        assertThat(InProcess.run(1, streamOf("large", "--until end"))).contains("200 of 2200 records can't be read");
        InProcess.run(1, streamOf("large", "--until end"));
        assertThat(broker.read("large-out"))
                .as("a second try writes nothing twice")
                .hasSize(2000);
    }
}
