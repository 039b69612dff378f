package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page "From an incident to a test", with its own commands and settings. */
class IncidentITCase {
    @TempDir
    Path folder;

    private static List<String> blocks(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Product.ROOT.resolve("docs/incidents.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Returns all that it printed. */
    private String run(String line) throws Exception {
        Object[] words = Arrays.stream(line.replaceFirst(" *#.*", "").split(" "))
                .skip(1)
                .map(word -> word.matches("case.*|job.conf") ? folder.resolve(word) : word)
                .toArray();
        Running command = Product.run(line.contains("exits 1") ? 1 : 0, words);
        return command.out() + command.err();
    }

    /** Users keep such folders in git. Never write this one anew. */
    @Test
    void captureOfFormat1StillGivesItsAnswer() throws Exception {
        Path capture = Path.of("src/test/resources/capture-1");
        assertThat(InProcess.run(0, "replay", capture, "--engine jvm --expect", capture.resolve("expected.csv")))
                .contains("26 rejected as late");
    }

    /** It has a settled delay, and a --where of two lines. Never write this one anew either. */
    @Test
    void captureOfFormat2StillGivesItsAnswer() throws Exception {
        Path capture = Path.of("src/test/resources/capture-2");
        assertThat(InProcess.run(0, "replay", capture, "--engine jvm --expect", capture.resolve("expected.csv")))
                .contains("38 points", "3 filtered out by --where")
                .doesNotContain("rejected");
    }

    @Test
    void captureReplaysToTheLiveAnswerOnceTheBrokerIsGone() throws Exception {
        List<String> commands = blocks("sh").stream().flatMap(String::lines).toList();
        assertThat(commands).hasSize(5);
        List<String> live;
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            Incident.send(
                    broker,
                    "pings",
                    Incident.records().stream()
                            .map(record -> record.getBytes(StandardCharsets.UTF_8))
                            .toList());
            Path config = Files.writeString(
                    folder.resolve("job.conf"),
                    blocks("properties").get(0).replace("localhost:9092", broker.servers())
                            + "max-delay = 5s\nkafka-config = " + broker.config("ssl.key.password=s3cr3t")
                            + "\nmetrics.reporter.x.password = s3cr3t\n");
            try (InProcess job = InProcess.start("stream --engine jvm --config", config)) {
                live = Incident.liveAnswer(broker, "clusters");
                Restarts.assertNone(job);
            }
            assertThat(run(commands.get(0))).contains("Saved").doesNotContain("warning");
            assertThat(broker.admin().listGroups().all().get())
                    .allMatch(group -> group.groupId().startsWith("flink-dbscan-pings-clusters"));
            assertThat(Product.run(2, "capture --config", config, Incident.SPAN, "--output", folder.resolve("case"))
                            .err())
                    .contains("not an empty folder");
            try (Stream<Path> files = Files.list(folder.resolve("case"))) {
                assertThat(files)
                        .hasSize(5)
                        .allSatisfy(file -> assertThat(file).content().doesNotContain("s3cr3t", broker.servers()));
            }
        }
        Incident.assertReplaysTo(live, folder.resolve("case"), folder);
        run(commands.get(1));
        assertThat(run(commands.get(2))).contains("are the same: " + live.size() + " records in 2 windows");
        run(commands.get(3));
        assertThat(run(commands.get(4))).contains("changed role", "core to");
        assertThat(InProcess.run(
                        0,
                        "replay",
                        folder.resolve("case"),
                        "--engine jvm --max-delay 2m --output",
                        folder.resolve("more.jsonl")))
                .doesNotContain("rejected as late");
    }
}
