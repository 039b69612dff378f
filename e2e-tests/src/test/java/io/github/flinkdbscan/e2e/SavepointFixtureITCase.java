package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Savepoints of each released state format, which every later version must restore. Each was taken with one window
 * emitted and the next half full. Never write one anew; add a folder for a new format.
 */
class SavepointFixtureITCase {
    private static final int POINTS = 200;
    private static final int SAVED = POINTS + POINTS / 2;
    private static final String FLAGS =
            Pings.RULE + " --engine jvm --track ids --summary-topic pings-summaries --idle-timeout 1h";
    private static final Map<String, String> LAYOUTS =
            Map.of("plain", "", "tiled", "--tile-size 400 --latest-per-id", "auto", "--tile-size auto");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1, plain, rocksdb, true",
        "1, tiled, hashmap, true",
        "1, auto, hashmap, false",
        "2, plain, hashmap, true",
        "2, tiled, rocksdb, true",
        "3, plain, rocksdb, true",
        "3, tiled, hashmap, true",
        "4, plain, hashmap, true",
        "4, tiled, rocksdb, true"
    })
    void savedStateOpensWhole(int format, String layout, String backend, boolean chained) throws Exception {
        List<String> records = Pings.windows(0, 3, POINTS);
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            // In place of what the savepoint has read, so that only its state can supply those points.
            broker.send("pings", 0, Collections.nCopies(SAVED, "read before"));
            broker.send("pings", 0, records.subList(SAVED, records.size()));
            broker.send("pings", 0, List.of(Pings.at("next", 185)));
            Object[] command = {
                "stream",
                broker.flags("pings"),
                FLAGS,
                LAYOUTS.get(layout),
                "--parallelism 3 -Dstate.backend.type=" + backend,
                "-Dpipeline.operator-chaining.enabled=" + chained,
                // From format 2 a savepoint knows its topic, and this broker is another.
                format == 1 ? "" : "--accept new-topic",
                Path.of("-Dexecution.state-recovery.path=" + fixture(format, layout))
            };
            try (InProcess job = InProcess.start(command)) {
                Pings.Expected expected = Pings.Expected.of(records, folder, "--track ids");
                Predicate<String> afterTheSavepoint =
                        line -> line.matches("\\{\"window_start\":\"2024-05-01T00:0[12].*");
                List<String> summaries =
                        expected.summaries().stream().filter(afterTheSavepoint).toList();
                Pings.assertSame(
                        broker.await("pings-out", 2 * POINTS),
                        expected.assignments().stream()
                                .filter(afterTheSavepoint)
                                .toList());
                Pings.assertSame(broker.await("pings-summaries", summaries.size()), summaries);
                assertThat(summaries).anyMatch(line -> line.contains("\"from\":[\"2024-05-01T00:00:00Z#"));
                assertThat(broker.read("pings-out-rejects")).isEmpty();
                Restarts.assertNone(job);
            }
        }
    }

    /** The fixture is from Flink 2.2, and this test runs on the newest Flink too. */
    @Test
    void jobJarCarriesOnOnACluster() throws Exception {
        List<String> records = Pings.windows(0, 2, POINTS);
        try (Broker broker = new Broker(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(folder, 1, Map.of())) {
            broker.create("pings", 1);
            broker.send("pings", 0, Collections.nCopies(SAVED, "read before"));
            broker.send("pings", 0, records.subList(SAVED, records.size()));
            broker.send("pings", 0, List.of(Pings.at("next", 125)));
            flink.submit("-p 2 -s " + fixture(1, "tiled").toUri(), broker.flags("pings"), FLAGS, LAYOUTS.get("tiled"));
            Pings.assertSame(
                    Pings.untracked(broker.await("pings-out", POINTS)),
                    Pings.Expected.of(records.subList(POINTS, 2 * POINTS), folder, "")
                            .assignments());
            assertThat(flink.get("/config").get("flink-version").asText())
                    .isEqualTo(EnvironmentInformation.getVersion());
            assertThat(flink.taskManagerLogs()).doesNotContain("has been run on Flink");
        }
    }

    @Test
    void anotherWindowOrOtherDimensionsAreRefused() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            // A topic that is shorter than the saved offset is refused too, and either refusal could come first.
            broker.send("pings", 0, Collections.nCopies(SAVED, "read before"));
            Path restore = Path.of("-Dexecution.state-recovery.path=" + fixture(1, "plain"));
            assertThat(InProcess.run(1, "stream", broker.flags("pings"), FLAGS.replace("1m", "2m"), restore))
                    .contains("saved state is for [window 60000 ms", "asks for [window 120000 ms");
            assertThat(InProcess.run(1, "stream", broker.flags("pings"), FLAGS, "--coordinates a,b,c", restore))
                    .contains("GPS points]", "3D points]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "tiled"})
    @EnabledIfSystemProperty(
            named = "flinkdbscan.newFormat",
            matches = "\\d+",
            disabledReason = "writes the fixtures of a new state format")
    void writeFixture(String layout) throws Exception {
        Path target = fixture(Integer.getInteger("flinkdbscan.newFormat"), layout);
        assertThat(target).doesNotExist();
        try (Broker broker = new Broker(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(folder, 1, Map.of())) {
            broker.create("pings", 1);
            broker.send("pings", 0, Pings.windows(0, 2, POINTS).subList(0, SAVED));
            String job = flink.submit("-p 2", broker.flags("pings"), FLAGS, LAYOUTS.get(layout));
            broker.await("pings-out", POINTS);
            broker.await("pings-summaries", 1);
            flink.awaitCheckpoint(job);
            FileUtils.copyDirectory(new File(URI.create(flink.stopWithSavepoint(job))), target.toFile());
        }
    }

    private static Path fixture(int format, String layout) {
        return Path.of("src/test/resources", "savepoint-" + format + "-" + layout)
                .toAbsolutePath();
    }
}
