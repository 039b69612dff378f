package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release had committed, and what this version writes from that release's state, are together one whole run. */
class StateFixtureITCase {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("fixtures")
    void storedStateOpensWhole(int format, StateFixture fixture) throws Exception {
        List<String> records = fixture.records();
        int offset = fixture.firstPart();
        List<String> before = fixture.committed(format);
        Pings.Expected whole = Pings.Expected.of(records, folder, fixture.rule);
        List<String> expected = Stream.concat(whole.assignments().stream(), whole.summaries().stream())
                .sorted()
                .toList();
        assertThat(before.size()).isBetween(1, expected.size() - 1);

        Path state = folder.resolve("state");
        FileUtils.copyDirectory(fixture.state(format).toFile(), state.toFile());
        Object[] restore = fixture.kind == StateFixture.Kind.STATE_DIR_AFTER_KILL
                ? new Object[] {"--state-dir", state}
                : new Object[] {"--parallelism 2", Path.of("-Dexecution.state-recovery.path=" + state)};
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            // In place of what the state has read, so that only the state can supply those points.
            broker.send("pings", 0, Collections.nCopies(offset, "read before"));
            broker.send("pings", 0, records.subList(offset, records.size()));
            broker.send("pings", 0, List.of(records.get(0).replace("T00:", "T01:")));
            try (InProcess job =
                    InProcess.start("stream", broker.flags("pings"), fixture.flags(), "--accept new-topic", restore)) {
                Await.until(
                        "the rest of the output",
                        () -> before.size() + StateFixture.committedIn(broker).size() >= expected.size());
                List<String> after = StateFixture.committedIn(broker);
                Pings.assertSame(
                        asOfFormat2(Stream.concat(before.stream(), after.stream())), asOfFormat2(expected.stream()));
                assertThat(new HashSet<>(expected).containsAll(after))
                        .as("the rest has the fields of today")
                        .isTrue();
                assertThat(broker.read("pings-out-rejects")).isEmpty();
                Restarts.assertNone(job);
            }
        }
    }

    /** Without the fields that were added since. */
    private static List<String> asOfFormat2(Stream<String> records) {
        return Pings.untracked(records.toList()).stream()
                .map(record -> record.replaceFirst(",\"track_uid\".*", "}"))
                .sorted()
                .toList();
    }

    static Stream<Arguments> fixtures() {
        return Stream.of(2, 3, 4)
                .flatMap(format -> Stream.of(StateFixture.values())
                        .filter(fixture -> fixture.isOf(format))
                        .map(fixture -> Arguments.of(format, fixture)));
    }

    /** The first window's tracks come from the savepoint, and are old enough in the second. */
    @Test
    void tracksOfFormat2RaiseAlertsByTheirTrueAge() throws Exception {
        StateFixture fixture = StateFixture.KEYED_SCALED;
        List<String> records = fixture.records();
        String alerting = " --track-gap 1m --alert-after 2m";
        List<String> expected = Pings.Expected.of(records, folder, fixture.rule + alerting).alerts().stream()
                .filter(alert -> alert.contains("raised"))
                .toList();
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            broker.send("pings", 0, Collections.nCopies(fixture.firstPart(), "read before"));
            broker.send("pings", 0, records.subList(fixture.firstPart(), records.size()));
            broker.send("pings", 0, List.of(records.get(0).replace("T00:", "T01:")));
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("pings"),
                    fixture.flags(),
                    alerting,
                    "--alert-topic pings-alerts --accept new-topic",
                    Path.of("-Dexecution.state-recovery.path=" + fixture.state(2)))) {
                assertThat(broker.await("pings-alerts", 2 * expected.size()))
                        .filteredOn(alert -> alert.contains("raised"))
                        .isNotEmpty()
                        .isEqualTo(expected);
                Restarts.assertNone(job);
            }
        }
    }

    /** Release 0.2.0 wrote this savepoint in mid-window, from a job without summaries, with 394 assignments still to write. */
    @Test
    void summariesThatAreAddedToAHalfEmittedWindowOfFormat2AreOfAllOfIt() throws Exception {
        StateFixture fixture = StateFixture.HALF_EMITTED;
        Pings.Expected whole =
                Pings.Expected.of(fixture.records().subList(0, fixture.pointsPerWindow), folder, fixture.rule);
        // A replay ends its tracks with its input, and the job does not.
        List<String> expected = whole.summaries().stream()
                .filter(line -> !line.contains("\"ended\""))
                .toList();
        Path state = Path.of("src/test/resources/state-2/half-emitted-without-summaries")
                .toAbsolutePath();
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            broker.send("pings", 0, Collections.nCopies(fixture.firstPart(), "read before"));
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("pings"),
                    fixture.flags(),
                    "--accept new-topic",
                    Path.of("-Dexecution.state-recovery.path=" + state))) {
                Pings.assertSame(broker.await("pings-summaries", expected.size()), expected);
                assertThat(broker.await("pings-out", 394))
                        .hasSize(394)
                        .doesNotHaveDuplicates()
                        .isSubsetOf(whole.assignments());
                Restarts.assertNone(job);
            }
        }
    }
}
