package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What people do between two runs of a job, or beside one. */
class BetweenRunsITCase extends OneBroker {
    private static Object[] command(String topic, String state) {
        return new Object[] {
            "stream",
            broker.flags(topic),
            Pings.RULE,
            "--engine jvm --idle-timeout 1h",
            state == null ? "" : new Object[] {"--state-dir", folder.resolve(state)}
        };
    }

    @Test
    void ofTwoCopiesThatStartTogetherOneStopsAndALaterOneDisturbsNothing() throws Exception {
        broker.create("twice", 2);
        List<String> records = Pings.windows(0, 4, 200);
        broker.deal("twice", 2, records.subList(0, 500));
        try (Running one = Product.start(command("twice", null));
                Running other = Product.start(command("twice", null))) {
            Await.until("one to stop", () -> !one.isAlive() || !other.isAlive());
            Running left = one.isAlive() ? one : other;
            assertThat((one.isAlive() ? other : one).endsWith(1).err())
                    .contains("another job with the --name 'flink-dbscan-twice-twice-out' is running");
            broker.await("twice-out", 400);
            assertThat(InProcess.run(1, command("twice", "twice"), "--at-least-once"))
                    .contains("another job with the --name");
            broker.deal("twice", 2, records.subList(500, 800));
            Pings.assertSame(
                    broker.await("twice-out", 600),
                    Pings.Expected.of(records.subList(0, 600), folder, "").assignments());
            left.interrupt();
            assertThat(left.err()).doesNotContain(Restarts.NOTICE);
        }
    }

    @Test
    void otherFieldsAndDroppedStagesAreRefusedByNameAndAnotherEpsIsAnnounced() throws Exception {
        broker.create("changed", 1);
        List<String> records = StateFixture.KEYED_SCALED.records();
        broker.send("changed", 0, records.subList(0, 250));
        Object[] command = {command("changed", "changed"), "--summary-topic changed-summaries"};
        try (InProcess job = InProcess.start(command, "--key route")) {
            broker.await("changed-out", 200);
            Restarts.assertNone(job);
        }
        Map.of(
                        "--key load",
                        "[key 'route'], but the job asks for [key 'load']",
                        "--key route --tile-size auto",
                        "resume without --tile-size",
                        "--key route --emit none",
                        "resume without --emit none")
                .forEach((flags, message) -> assertThatCode(() -> assertThat(InProcess.run(1, command, flags))
                                .contains(message)
                                .doesNotContain("allowNonRestoredState", Restarts.NOTICE))
                        .doesNotThrowAnyException());
        assertThat(InProcess.run(1, command("changed", "changed"), "--key route"))
                .contains("resume with --summary-topic");

        try (Running job = Product.start(
                Product.words(command).stream()
                        .map(word -> word.equals("100") ? "150" : Path.of(word))
                        .toArray(),
                "--key load --accept new-fields")) {
            job.says(
                    "[eps 100, minPoints 4, maxPoints 10000000]; the open windows and all later ones are clustered with [eps 150,");
            broker.send("changed", 0, records.subList(250, 260));
            job.says("key = 'load'");
            job.interrupt();
        }
        assertThat(broker.read("changed-out")).hasSize(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--tile-size 3000"})
    void summariesThatAreAddedInTheMiddleOfAWindowAreOfAllOfItOrRefused(String tiles) throws Exception {
        String topic = "middle" + tiles.length();
        broker.create(topic, 1);
        // Under the throttle half of this takes over twenty seconds to write, which is ample for a stop.
        int size = 16_000;
        List<String> records = Pings.windows(0, 2, size);
        broker.send(topic, 0, records.subList(0, size * 7 / 6));
        try (InProcess job =
                InProcess.start(command(topic, topic), tiles, "--parallelism 1 --kafka-config", broker.throttle())) {
            broker.await(topic + "-out", 1);
            job.close();
            assertThat(broker.read(topic + "-out").size()).isLessThan(size / 2);
        } finally {
            broker.unthrottle();
        }
        String summaries = topic + "-summaries";
        if (!tiles.isEmpty()) {
            assertThat(InProcess.run(1, command(topic, topic), tiles, "--summary-topic " + summaries))
                    .contains("summaries would lack points");
            assertThat(broker.read(summaries)).isEmpty();
            return;
        }
        Pings.Expected first = Pings.Expected.of(records.subList(0, size), folder, "");
        try (InProcess job = InProcess.start(command(topic, topic), "--summary-topic " + summaries)) {
            Pings.assertSame(broker.await(summaries, first.summaries().size()), first.summaries());
            Pings.assertSame(broker.await(topic + "-out", size), first.assignments());
            Restarts.assertNone(job);
        }
    }

    @Test
    void backfillOverARangeThatRetentionHasCutNamesTheFirstWholeWindow() throws Exception {
        broker.create("cut", 1);
        broker.send("cut", 0, Pings.windows(0, 4, 200));
        broker.deleteBefore("cut", 300);
        assertThat(InProcess.run(0, command("cut", null), "--from 2024-05-01T00:02:00Z --until end"))
                .contains("400 points", "0 rejected")
                .doesNotContain("retention");
        assertThat(InProcess.run(
                        0, command("cut", null), "--from 2024-05-01T00:00:00Z --until end --accept start-over"))
                .contains(
                        "the first whole window starts at 2024-05-01T00:02:00Z",
                        "500 records in",
                        "1 rejected as lost");
        assertThat(broker.read("cut-out-rejects"))
                .singleElement()
                .asString()
                .contains("\"lost\"", "\"offset\":0,\"last_offset\":299");
    }

    /** One reader finishes early, and Flink keeps no state of a finished task. The other is slowed until the kill. */
    @Test
    void boundedRunGivesTrueTotalsAfterAKill() throws Exception {
        broker.create("totals", 2);
        broker.send("totals", 0, List.of("unreadable"));
        broker.send("totals", 0, Pings.windows(0, 4, 100));
        try (KafkaProducer<byte[], byte[]> producer = broker.producer(Map.of())) {
            for (String record : Pings.windows(0, 4, 50)) {
                producer.send(Broker.record("totals", 1, record)).get();
            }
        }
        Object[] command = {command("totals", "totals"), "--parallelism 2 --from 2024-05-01T00:01:00Z --until end"};
        try (Running job = Product.start(command, "--kafka-config", broker.pace(Duration.ofMillis(300)))) {
            Path note = folder.resolve("totals/finished-tasks");
            Await.until(
                    "a reader to finish",
                    () -> Files.exists(note) && Files.readString(note).contains("attempt"));
            long then = broker.checkpointed("totals");
            Await.until("later checkpoints", () -> broker.checkpointed("totals") > then + 10);
            assertThat(job.isAlive()).as(job::err).isTrue();
        }
        assertThat(InProcess.run(0, command))
                .contains(
                        "Resuming from",
                        "601 records in: 3 windows, 450 points",
                        "150 outside --from and --until, 1 rejected");
        assertThat(broker.read("totals-out")).hasSize(450);
    }

    @Test
    void recordsAreCutToFitTheirTopic() throws Exception {
        broker.create("merge", 1);
        broker.configure("merge-summaries", "max.message.bytes", "20000");
        broker.configure("merge-out-rejects", "max.message.bytes", "5000");
        int tracks = 2000;
        broker.send(
                "merge",
                0,
                IntStream.range(0, 2 * tracks)
                        .mapToObj(i -> Pings.at(
                                "v" + i % tracks,
                                Pings.START.plusSeconds(60L * (i / tracks)),
                                i < tracks ? i / 100.0 : 0,
                                30))
                        .toList());
        broker.send("merge", 0, List.of("x".repeat(50_000)));
        assertThat(
                        InProcess.run(
                                0,
                                "stream",
                                broker.flags("merge"),
                                "--window 1m --eps 100 --min-points 1 --engine jvm --track ids --summary-topic merge-summaries --until end"))
                .doesNotContain(Restarts.NOTICE);
        assertThat(broker.read("merge-summaries"))
                .filteredOn(line -> line.contains("merged"))
                .singleElement()
                .asString()
                .hasSizeBetween(5000, 20_000)
                .contains("\"size\":2000", "\"truncated\":true");
        assertThat(broker.read("merge-out-rejects")).singleElement().asString().contains("\"truncated\":true");
    }
}
