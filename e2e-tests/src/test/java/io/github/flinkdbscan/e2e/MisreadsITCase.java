package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Inputs that invite a misreading, through the commands. Each is read rightly, or the advice that it gets is followed as it is printed. */
class MisreadsITCase extends OneBroker {
    private static final Path FOLDER = Product.ROOT.resolve("formats/src/test/resources/misreads");
    private static final Pattern ADVICE = Pattern.compile(" give (--[^;\\n]+)");

    static Stream<Named<JsonNode>> files() throws IOException {
        return Product.json(Files.readString(FOLDER.resolve("cases.json")))
                .valueStream()
                .filter(one -> !one.has("via"))
                .map(one -> Named.of(one.get("file").asText(), one));
    }

    @ParameterizedTest
    @MethodSource("files")
    void fileIsReadRightlyOrItsAdviceIs(JsonNode misread) throws Exception {
        Path output = folder.resolve(misread.get("file").asText() + ".out");
        List<String> options = new ArrayList<>(
                misread.get("options").valueStream().map(JsonNode::asText).toList());
        options.addAll(Product.words(options.contains("--eps") ? Feeds.RULE.replace("--eps 100m", "") : Feeds.RULE));
        Object[] command = {"replay", FOLDER.resolve(misread.get("file").asText()), options, "--output", output};
        String messages;
        try (InProcess run = InProcess.start(command)) {
            messages = run.ends();
        }
        Matcher advice = ADVICE.matcher(messages);
        boolean advised = advice.find();
        if (advised || !misread.has("right")) {
            assertThat(messages)
                    .contains("error: ")
                    .containsIgnoringCase(misread.get("must_mention").asText());
            assertThat(output).doesNotExist();
        }
        if (advised && misread.has("right")) {
            messages = InProcess.run(0, command, wordsOf(advice.group(1)));
        }
        if (misread.has("right")) {
            assertThat(messages).contains(Feeds.TOTALS).doesNotContain("warning");
        }
        JsonNode held = misread.path("must_hold");
        if (!held.isMissingNode()) {
            assertThat(Files.readAllLines(output).stream().map(Product::json))
                    .anyMatch(line -> line.get("time").equals(held.get("time"))
                            && Stream.of("lat", "lon")
                                    .allMatch(axis -> Math.abs(line.get(axis).asDouble()
                                                    - held.get(axis).asDouble())
                                            < 1e-6));
        }
    }

    /** As a real shell splits it. */
    private static List<String> wordsOf(String line) throws Exception {
        return Tools.run(Map.of(), List.of("bash", "-c", "printf '%s\\n' " + line))
                .lines()
                .toList();
    }

    @Test
    void packedMessagesAreInspectedAndClusteredByTheCommandThatItSuggests() throws Exception {
        broker.create("packed", 1);
        broker.sendBytes(
                "packed",
                0,
                Files.readAllLines(FOLDER.resolve("packed-messages.hex")).stream()
                        .map(HexFormat.of()::parseHex)
                        .toList());
        JsonNode inspection = Product.json(Product.run(
                        0,
                        "inspect --json --input-topic packed --eps 100m --min-points 3 --bootstrap-servers",
                        broker.servers())
                .out());
        assertThat(inspection.get("format").asText()).contains("JSON", "packed with gzip");
        assertThat(inspection.at("/records/usable").intValue()).isEqualTo(14);
        List<String> next = inspection
                .get("next")
                .valueStream()
                .skip(1)
                .map(JsonNode::asText)
                .toList();
        assertThat(InProcess.run(0, next, "--engine jvm --until end")).contains(Feeds.TOTALS);
    }

    @Test
    void topicIsJudgedAsAFileIs() throws Exception {
        broker.create("ticks", 1);
        broker.send("ticks", 0, Files.readAllLines(FOLDER.resolve("dotnet-ticks.jsonl")));
        Object[] command = {"stream", broker.flags("ticks"), Feeds.RULE, "--until end"};
        assertThat(InProcess.run(1, command)).contains("give --time-format ticks");
        assertThat(InProcess.run(1, command, "--time-format ticks --where sped<2"))
                .contains("no field 'sped'", "'timestamp'");
        assertThat(InProcess.run(0, command, "--time-format ticks --where id!='v7'"))
                .contains(
                        "14 records in: 2 windows, 12 points, 3 clusters, 2 noise, 2 filtered out by --where, 0 rejected");
    }

    @Test
    void topicThatWasEmptyAtTheStartIsJudgedByItsFirstRecords() throws Exception {
        broker.create("later", 1);
        try (InProcess job = InProcess.start("stream", broker.flags("later"), Feeds.RULE)) {
            Await.until("the start", () -> job.err().contains("Clustering"));
            broker.send("later", 0, Files.readAllLines(FOLDER.resolve("dotnet-ticks.jsonl")));
            assertThat(job.endsWith(1)).contains("give --time-format ticks");
        }
        assertThat(broker.read("later-out")).isEmpty();
    }

    @Test
    void tuneReportsRejectsAsReplayDoes() throws Exception {
        Path file = Files.writeString(
                folder.resolve("tune.csv"), Files.readString(FOLDER.resolve("tracker-flag.csv")) + "x,soon,true,1,1\n");
        assertThat(Product.run(0, "tune --window 1m --min-points 3 --engine jvm", file)
                        .err())
                .contains("3 rejected as no_fix", "1 rejected as malformed; the first is " + file + " line 19");
    }

    @Test
    void onlyARunWithAnExpressionLoadsItsLibrary() throws Exception {
        for (String filter : List.of("", "--where lat>0")) {
            Path classes = folder.resolve("classes" + filter.length());
            try (Running replay = Product.start(
                    Map.of("JAVA_OPTS", "-Xlog:class+load:file=" + classes),
                    null,
                    "replay",
                    Feeds.FOLDER.resolve("plain.csv"),
                    Feeds.RULE,
                    filter)) {
                assertThat(replay.endsWith(0).err()).contains(Feeds.TOTALS);
            }
            assertThat(Files.readString(classes).contains(" dev.cel.")).isEqualTo(!filter.isEmpty());
        }
    }
}
