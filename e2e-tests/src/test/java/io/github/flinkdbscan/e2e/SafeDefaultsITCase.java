package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.kafka.sink.TopicSink;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With no option but the rule, a job doubles nothing, loses nothing and shows nothing private. */
class SafeDefaultsITCase extends OneBroker {

    private static Running startWithHome(String home, Object... command) throws IOException {
        return Product.start(Map.of("XDG_STATE_HOME", folder.resolve(home).toString()), null, command);
    }

    @Test
    void sameCommandResumesAfterCtrlCAndOneWithoutItsStateStops() throws Exception {
        broker.create("again", 2);
        List<String> records = Pings.windows(0, 6, 60);
        Object[] command = streamOf("again", "--idle-timeout 1h");
        broker.deal("again", 2, records.subList(0, 200));
        try (Running first = startWithHome("home", command)) {
            broker.await("again-out", 180);
            first.interrupt();
            assertThat(first.err()).contains("Committed 180 assignments.");
            Path state = Path.of(first.err().replaceAll("(?s).*Keeping state in ([^\n]*).*", "$1"));
            assertThat(state)
                    .startsWith(folder.resolve("home/flink-dbscan"))
                    .hasFileName("flink-dbscan-again-again-out");
            assertThat(Files.getPosixFilePermissions(state)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        }

        assertThat(InProcess.run(1, command)).contains("has run before", "savepoint", "--accept start-over");

        broker.deal("again", 2, records.subList(200, 360));
        try (Running second = startWithHome("home", command)) {
            Pings.assertSame(
                    broker.await("again-out", 300),
                    Pings.Expected.of(records.subList(0, 300), folder, "").assignments());
            second.interrupt();
            assertThat(second.err()).contains("Resuming from", "Committed 300 assignments.");
        }
        try (Running third = startWithHome("home", command, "--accept start-over")) {
            assertThat(broker.await("again-out", 600)).hasSize(600);
            assertThat(third.err()).contains("Keeping state");
        }
    }

    @Test
    void outputShowsAnEarlierRunWhoseGroupTheBrokersHaveForgotten() throws Exception {
        broker.create("old", 1);
        broker.send("old", 0, Pings.windows(0, 2, 50));
        Object[] command = streamOf("old", "--until end");
        InProcess.run(0, command);
        assertThat(InProcess.run(1, command)).contains("nothing to resume", "--accept start-over");
        if (broker.checkpointed("old") > 0) {
            broker.admin()
                    .deleteConsumerGroups(List.of("flink-dbscan-old-old-out"))
                    .all()
                    .get();
        }

        assertThat(InProcess.run(1, command, "--state-dir", folder.resolve("new container")))
                .contains("'old-out' has its output");
        assertThat(broker.read("old-out")).hasSize(100);

        InProcess.run(0, command, "--name another");
        assertThat(broker.read("old-out")).hasSize(200);
    }

    @Test
    void outputThatNamesNoJobMayBeThisOnes() throws Exception {
        broker.create("unnamed", 1);
        ProducerRecord<byte[], byte[]> earlier = Broker.record("unnamed-out", 0, "{}");
        earlier.headers().add(TopicSink.SETTINGS_HEADER, "{}".getBytes(StandardCharsets.UTF_8));
        broker.send(List.of(earlier));

        assertThat(InProcess.run(1, streamOf("unnamed", "--until end"))).contains("has run before");
    }

    @Test
    void clusterRefusesAJobThatHasRunBeforeOrHasNoFolderForCheckpoints() throws Exception {
        broker.create("jar", 1);
        broker.send("jar", 0, Pings.windows(0, 3, 50));
        Object[] job = {broker.flags("jar"), Pings.RULE, "--engine jvm --idle-timeout 1h"};
        try (StandaloneFlink flink =
                StandaloneFlink.withoutCheckpointFolder(Files.createDirectory(folder.resolve("flink")))) {
            String withFolder = "-Dexecution.checkpointing.dir="
                    + folder.resolve("checkpoints").toUri();
            assertThat(flink.refusalOf("", job)).contains("execution.checkpointing.dir is not set");

            String first = flink.submit(withFolder, job);
            broker.await("jar-out", 100);
            String savepoint = flink.stopWithSavepoint(first);
            assertThat(flink.refusalOf(withFolder, job))
                    .contains("has run before", "flink run -s", "--accept start-over");

            broker.send("jar", 0, Pings.window(3, 50));
            flink.submit(withFolder + " -s " + savepoint, job);
            assertThat(broker.await("jar-out", 150)).hasSize(150).doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"BATCH", "AUTOMATIC"})
    void jobsRunAsStreamsWhateverTheRuntimeMode(String mode) throws Exception {
        broker.create(mode, 1);
        List<String> records = Pings.windows(0, 3, 4000);
        broker.send(mode, 0, records);
        Path file = Files.write(folder.resolve("modes.jsonl"), records);
        List<String> expected =
                Pings.Expected.of(records, folder, "--slide 20s").assignments();
        String flags = "--slide 20s -Dexecution.runtime-mode=" + mode;

        InProcess.run(0, streamOf(mode, flags, "--until end"));

        Pings.assertSame(broker.read(mode + "-out"), expected);
        Pings.assertSame(
                InProcess.replay(folder, file, Pings.RULE, "--engine jvm", flags).stream()
                        .sorted()
                        .toList(),
                expected);
    }

    @Test
    void compactedTopicIsRefusedUnlessItsOutputIsMeantForThat() throws Exception {
        broker.create("compact", 1);
        broker.send("compact", 0, Pings.windows(0, 2, 50));
        broker.send("compact", 0, List.of(Pings.at("x", 119).replace("\"id\":\"x\",", "")));
        String alerts = "--until end --track space --alert-after 1m --alert-topic compact-alerts";
        broker.configure("compact-alerts", "cleanup.policy", "compact");
        broker.configure("compact-out", "cleanup.policy", "compact,delete");

        for (String keys : List.of("", "--key id", "--output-key window")) {
            assertThat(InProcess.run(1, streamOf("compact", alerts, keys)))
                    .contains("'compact-out' is compacted", "--output-key id");
        }
        assertThat(InProcess.run(1, streamOf("compact", alerts, "--output-key id --rejects-topic compact-alerts")))
                .contains("most of the rejects");
        assertThat(broker.read("compact-out")).isEmpty();

        assertThat(InProcess.run(0, streamOf("compact", alerts, "--output-key id")))
                .contains("101 assignments")
                .doesNotContain(Restarts.NOTICE);
        assertThat(broker.read("compact-alerts")).isNotEmpty();
    }

    @Test
    void compactedInputNeedsAWordOnWhereToStart() throws Exception {
        broker.create("table", 1);
        broker.send("table", 0, Pings.window(0, 50));
        broker.configure("table", "cleanup.policy", "compact");

        assertThat(InProcess.run(2, streamOf("table", "--until end")))
                .contains("'table' is compacted", "--from latest");
        assertThat(InProcess.run(0, streamOf("table", "--from earliest --until end")))
                .contains("50 points");
    }

    @ParameterizedTest
    @ValueSource(strings = {"all", "none"})
    void stoppedJobCountsWhatIsOnItsTopics(String emit) throws Exception {
        String topic = "counts-" + emit;
        broker.create(topic, 1);
        broker.send(topic, 0, Pings.windows(0, 4, 8000));
        Object[] command = streamOf(
                topic,
                "--track ids --emit",
                emit,
                "--summary-topic",
                topic + "-summaries",
                "--kafka-config",
                broker.throttle());
        try (Running job = Product.start(command)) {
            broker.await(topic + (emit.equals("all") ? "-out" : "-summaries"), 1);
            broker.unthrottle();
            job.interrupt();

            int assignments = broker.read(topic + "-out").size();
            assertThat(job.err())
                    .contains("Committed " + (assignments == 0 ? "" : assignments + " assignments, ")
                            + broker.read(topic + "-summaries").size() + " summaries.");
        } finally {
            broker.unthrottle();
        }
    }

    @Test
    void rejectHasOnlyTheFieldsInUseUnlessItCannotBeParsedOrTheUserAsks() throws Exception {
        broker.create("private", 1);
        List<String> records = new ArrayList<>(Pings.windows(0, 3, 50));
        records.addAll(List.of(Pings.at("late", 0), Pings.at("off", Pings.START, 95, 200), "{\"id\":\"none\"}"));
        records.replaceAll(record -> record.replace("}", ",\"phone\":\"+4917\"}"));
        records.add("{broken");
        broker.send("private", 0, records);

        InProcess.run(0, streamOf("private", "--until end"));
        assertThat(broker.read("private-out-rejects").stream()
                        .map(reject -> Product.json(reject).get("record").asText()))
                .containsExactlyInAnyOrder(
                        Pings.at("late", 0), Pings.at("off", Pings.START, 95, 200), "{\"id\":\"none\"}", "{broken");

        InProcess.run(0, streamOf("private", "--until end --name raw --rejects-topic private-totals --raw-rejects"));
        assertThat(broker.read("private-totals"))
                .filteredOn(reject -> reject.contains("+4917"))
                .hasSize(3);
    }
}
