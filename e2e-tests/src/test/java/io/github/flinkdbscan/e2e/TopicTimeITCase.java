package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a job settles from its topic's times when it starts: its delay, and its first whole window. */
class TopicTimeITCase extends OneBroker {

    /** The same records in the order of a polled feed, whose reports come up to 90 s after their time. */
    private static List<String> polled(List<String> records) {
        Random random = new Random(1);
        Map<String, Long> arrival = new HashMap<>();
        records.forEach(record -> arrival.put(record, timeOf(record) + random.nextInt(90_000)));
        return records.stream().sorted(Comparator.comparing(arrival::get)).toList();
    }

    private static long timeOf(String record) {
        return Instant.parse(Product.json(record).get("time").asText()).toEpochMilli();
    }

    private static void sendAt(String topic, List<String> records, ToLongFunction<String> timestamp) throws Exception {
        broker.send(records.stream()
                .map(record -> new ProducerRecord<byte[], byte[]>(
                        topic, 0, timestamp.applyAsLong(record), null, record.getBytes(StandardCharsets.UTF_8)))
                .toList());
    }

    private static List<String> answerOf(List<String> records) throws Exception {
        return Pings.Expected.of(records, folder, "").assignments();
    }

    @Test
    void polledFeedLosesNothingAndItsDelayIsKeptInStateAndCaptures() throws Exception {
        broker.create("polled", 3);
        List<String> records = Pings.windows(0, 12, 80);
        List<String> arriving = polled(records);
        Object[] command = streamOf("polled", "--idle-timeout 1h --parallelism 2");
        try (InProcess job = InProcess.start(command)) {
            Await.until("the start", () -> job.err().contains("Clustering"));
            broker.deal("polled", 3, arriving.subList(0, 500));
            Await.until(
                    "a checkpoint",
                    () -> broker.checkpointed("polled") == 500 && job.err().contains("--max-delay 3m"));
        }
        // What the topic shows from now on is in order, so only the state can supply the delay.
        for (int partition = 0; partition < 3; partition++) {
            broker.deleteBefore(new TopicPartition("polled", partition), -1);
        }
        try (InProcess job = InProcess.start(command)) {
            Await.until("the saved delay", () -> job.err().contains("--max-delay 3m"));
            broker.deal("polled", 3, arriving.subList(500, arriving.size()));
            broker.deal("polled", 3, Pings.windows(16, 60, 80));
            Await.until("the output", () -> broker.read("polled-out").size() > records.size());
            Pings.assertSame(broker.read("polled-out").subList(0, records.size()), answerOf(records));
            assertThat(broker.read("polled-out-rejects")).isEmpty();
        }

        Path capture = folder.resolve("polled case");
        Product.run(
                0,
                "capture",
                broker.flags("polled"),
                Pings.RULE,
                "--from 2024-05-01T00:30:00Z --until 2024-05-01T00:31:00Z --where",
                List.of("lat < 80 // the comment ends here\n&& id != 'v1'"),
                "--output",
                capture);
        assertThat(capture.resolve("settings.conf")).content().contains("max-delay = 3m");
        assertThat(InProcess.replay(folder, capture, "--engine jvm")).hasSize(79);
    }

    @Test
    void feedThatFallsOutOfOrderStopsTheJobAndNamesTheDelay() throws Exception {
        broker.create("slips", 1);
        broker.send("slips", 0, Pings.windows(0, 3, 80));
        try (InProcess job = InProcess.start(streamOf("slips", "--idle-timeout 1h"))) {
            broker.await("slips-out", 160);
            broker.send("slips", 0, polled(Pings.windows(3, 15, 80)));

            assertThat(job.endsWith(1))
                    .containsPattern("error: .* late for several windows in a row: .*--max-delay 90s would have kept")
                    .contains("--max-delay 5s, which the job has chosen")
                    .doesNotContain(Restarts.NOTICE);
        }
    }

    @Test
    void oneFastClockInABacklogMakesNothingLate() throws Exception {
        broker.create("fast", 1);
        List<String> records = Pings.windows(0, 8, 40).stream()
                .map(record -> record.contains("\"v7\"")
                        ? Pings.at("v7", Instant.ofEpochMilli(timeOf(record) + 180_000), 10, 20)
                        : record)
                .toList();
        broker.send("fast", 0, records);

        assertThat(InProcess.run(0, streamOf("fast", "--until end"))).contains("--max-delay 5m", "0 rejected");
        Pings.assertSame(broker.read("fast-out"), answerOf(records));
    }

    @Test
    void kafkaTimestampsInSecondsGiveTheRightRecordsAlsoFromATime() throws Exception {
        broker.create("seconds", 1);
        broker.configure("seconds", "retention.ms", "-1");
        List<String> records = Pings.windows(0, 4, 50);
        sendAt("seconds", records, record -> timeOf(record) / 1000);

        assertThat(InProcess.run(0, streamOf("seconds", "--from 2024-05-01T00:01:00Z --until end")))
                .contains("0 rejected");
        Pings.assertSame(broker.read("seconds-out"), answerOf(records.subList(50, 200)));
    }

    @Test
    void localTimesStopTheJobAndNameTheZone() throws Exception {
        broker.create("local", 1);
        broker.configure("local", "retention.ms", "-1");
        try (InProcess job = InProcess.start(streamOf("local", "--max-delay 5s --name early"))) {
            Await.until("the start", () -> job.err().contains("Clustering"));
            sendAt(
                    "local",
                    Pings.windows(0, 4, 50).stream()
                            .map(record -> record.replace("Z\"", "\""))
                            .toList(),
                    record -> timeOf(record.replace("\",\"lat", "Z\",\"lat")) - 7_200_000 + 900);
            assertThat(job.endsWith(1)).contains("give --time-zone, such as +02:00");
        }

        for (String range : List.of("", "--from 2024-05-01T00:01:00Z")) {
            assertThat(InProcess.run(1, streamOf("local", range, "--until end")))
                    .contains("give --time-zone, such as +02:00");
        }
        assertThat(InProcess.run(0, streamOf("local", "--until end --time-zone Europe/Berlin")))
                .contains("200 points", "0 rejected");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--slide 20s"})
    void jobStartsAtTheFirstWindowThatRetentionHasLeftWhole(String slide) throws Exception {
        String topic = "cut" + slide.length();
        broker.create(topic, 2);
        List<String> records = Pings.windows(0, 5, 60);
        broker.deal(topic, 2, records);
        broker.deleteBefore(topic, 52);

        assertThat(InProcess.run(0, streamOf(topic, slide, "--until end")))
                .contains("first whole window, at 2024-05-01T00:02:00Z", "0 rejected");

        Pings.assertSame(
                broker.read(topic + "-out"),
                Pings.Expected.of(records, folder, slide).assignments().stream()
                        .filter(line -> line.compareTo("{\"window_start\":\"2024-05-01T00:02") > 0)
                        .toList());
    }

    @Test
    void wrongClockAtTheCutSkipsNothingMoreAndAnEmptiedPartitionMarksTheTotals() throws Exception {
        broker.create("emptied", 2);
        broker.send("emptied", 0, Pings.window(0, 60));
        broker.send("emptied", 0, Collections.nCopies(2, Pings.at("fast", 0).replace("2024", "2099")));
        broker.send("emptied", 0, Pings.windows(1, 4, 60));
        broker.send("emptied", 1, Pings.windows(0, 3, 10));
        broker.deleteBefore("emptied", 60);
        broker.deleteBefore(new TopicPartition("emptied", 1), 30);

        assertThat(InProcess.run(0, streamOf("emptied", "--until end --totals-topic emptied-totals")))
                .contains("first whole window, at 2024-05-01T00:02:00Z", "1 rejected as lost", "120 points");
        assertThat(broker.read("emptied-totals")).hasSize(2).allMatch(totals -> totals.contains("\"incomplete\":true"));
    }

    @Test
    void jobFromLatestSkipsTheWindowThatItJoinsAlsoAcrossAResume() throws Exception {
        broker.create("joins", 1);
        List<String> records = Pings.windows(0, 4, 60);
        broker.send("joins", 0, records.subList(0, 90));
        Object[] command = streamOf("joins", "--from latest --idle-timeout 1h");
        try (InProcess job = InProcess.start(command)) {
            Await.until("a checkpoint", () -> broker.checkpointed("joins") == 90);
            assertThat(job.err()).contains("first whole window, at 2024-05-01T00:02:00Z");
        }
        broker.send("joins", 0, records.subList(90, 240));

        try (InProcess job = InProcess.start(command)) {
            Pings.assertSame(broker.await("joins-out", 60), answerOf(records.subList(120, 180)));
            Restarts.assertNone(job);
        }
    }

    @Test
    void totalsSayWhichWindowsALossMayHaveCutAlsoAfterAResume() throws Exception {
        broker.create("loss", 1);
        Object[] command = streamOf("loss", "--idle-timeout 1h --totals-topic loss-totals");
        List<String> records = Pings.windows(0, 7, 60);
        broker.send("loss", 0, records.subList(0, 90));
        runUntilRead(command, 90);
        broker.send("loss", 0, records.subList(90, 220));
        broker.deleteBefore("loss", 200);
        runUntilRead(command, 220);
        broker.send("loss", 0, records.subList(220, 420));

        try (InProcess job = InProcess.start(command)) {
            assertThat(broker.await("loss-totals", 5).stream()
                            .map(Product::json)
                            .map(totals -> totals.get("points")
                                    + (totals.path("incomplete").asBoolean() ? " incomplete" : "")))
                    .containsExactly("60", "30 incomplete", "40 incomplete", "60", "60");
            Restarts.assertNone(job);
        }
    }

    private static void runUntilRead(Object[] command, int offsets) throws Exception {
        try (InProcess job = InProcess.start(command)) {
            Await.until("a checkpoint", () -> broker.checkpointed("loss") == offsets);
            Restarts.assertNone(job);
        }
    }
}
