package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The main job on embedded Flink, against a real broker. */
class EmbeddedStreamITCase extends OneBroker {
    @Test
    void badRecordsBecomeOneRejectEachAndTheRestAreExact() throws Exception {
        Tools.openCl();
        broker.create("mixed", 1);
        String good = Pings.at("x", 1);
        Map<String, String> bad = new LinkedHashMap<>();
        bad.put(good.substring(0, 30), "malformed");
        bad.put(good.replace("\"lat\":10.0,", ""), "missing_field");
        bad.put(good.replace("10.0", "NaN"), "out_of_range");
        bad.put(good.replace("10.0", "95"), "out_of_range");
        bad.put(good.replace("2024", "2099"), "future");
        bad.put(good.replace("10.0", "[".repeat(100) + "]".repeat(100)), "too_large");
        bad.put("\u0001".repeat(900_000), "too_large");
        broker.send("mixed", 0, List.copyOf(bad.keySet()));
        broker.send(List.of(
                new ProducerRecord<>("mixed", null), new ProducerRecord<>("mixed", new byte[] {'{', (byte) 0xFF})));
        broker.send("mixed", 0, Pings.windows(0, 3, 700));
        broker.send("mixed", 0, List.of(good));

        Running job = Product.run(
                0, "stream", broker.flags("mixed"), Pings.RULE, "--engine opencl --from earliest --until end");

        assertThat(job.err()).contains("Keeping state", "OpenCL on").doesNotContain("org.apache");
        assertThat(RealData.checkAgainstDefinition(broker.read("mixed-out"), new DbscanParameters(100, 4)))
                .startsWith(3, 2100);
        List<JsonNode> rejects = broker.read("mixed-out-rejects").stream()
                .map(Product::json)
                .sorted(Comparator.comparingLong(
                        reject -> reject.at("/source/offset").longValue()))
                .toList();
        assertThat(rejects.stream().map(reject -> reject.get("reason").asText()))
                .containsExactlyElementsOf(
                        Stream.concat(bad.values().stream(), Stream.of("malformed", "malformed", "late"))
                                .toList());
        assertThat(rejects.get(6).get("truncated").booleanValue()).isTrue();
        assertThat(rejects.get(8).get("record_base64").asText()).isEqualTo("e/8=");
        assertThat(rejects.get(9).get("record").asText()).isEqualTo(good);
    }

    @Test
    void shipsThroughKafkaGiveWhatTheirFileGives() throws Exception {
        Tools.openCl();
        Path ships = RealData.file(RealData.SHIPS);
        broker.create("ships", 24);
        broker.deal(
                "ships",
                24,
                Files.readAllLines(ships).stream()
                        .skip(1)
                        .map(line -> line.split(",", 5))
                        .map(row ->
                                "{\"BaseDateTime\":\"%s\",\"LON\":%s,\"LAT\":%s,\"MMSI\":%s}".formatted((Object[]) row))
                        .toList());
        InProcess.run(0, "stream", broker.flags("ships"), RealData.SHIPS_RULE, "--engine opencl --until end");
        Pings.assertSame(
                broker.read("ships-out"),
                InProcess.replay(folder, ships, RealData.SHIPS_RULE, "--engine jvm").stream()
                        .sorted()
                        .toList());
    }

    @Test
    void timeRangeOfPartitionsHoursApartGivesTheWholeRunsAnswer() throws Exception {
        broker.create("backfill", 3);
        broker.send("backfill", 0, Pings.windows(0, 40, 100));
        broker.send("backfill", 1, Pings.windows(300, 340, 100));
        List<String> all = Stream.concat(Pings.windows(0, 40, 100).stream(), Pings.windows(300, 340, 100).stream())
                .toList();
        InProcess.run(
                0,
                "stream",
                broker.flags("backfill"),
                Pings.RULE,
                "--engine jvm --parallelism 4 --from 2024-05-01T00:10:30Z --until 2024-05-01T05:20:00Z");
        Pings.assertSame(
                broker.read("backfill-out"),
                Pings.Expected.of(all, folder, "").assignments().stream()
                        .filter(line -> line.compareTo("{\"window_start\":\"2024-05-01T00:10") > 0
                                && line.compareTo("{\"window_start\":\"2024-05-01T05:20") < 0)
                        .toList());
        assertThat(broker.read("backfill-out-rejects")).isEmpty();
    }

    @Test
    void partitionThatIsHoursAheadWaitsAndThenLosesNothing() throws Exception {
        broker.create("ahead", 2);
        List<String> ahead = Pings.windows(300, 330, 1000);
        broker.send("ahead", 0, Collections.nCopies(3, Pings.at("behind", 0)));
        broker.send("ahead", 1, ahead);
        // So that what is read before the first check does not depend on the machine.
        Path paced = broker.pace(Duration.ofMillis(400));

        try (InProcess job = InProcess.start(
                "stream", broker.flags("ahead"), Pings.RULE, "--engine jvm --idle-timeout 1h --kafka-config", paced)) {
            Await.until("a checkpoint", () -> broker.checkpointed("ahead") > 1);
            long read;
            do {
                read = broker.checkpointed("ahead");
                Thread.sleep(4000);
            } while (read != broker.checkpointed("ahead"));
            assertThat(read).as("records in open windows").isLessThan(ahead.size() * 2L / 3);

            // Three for each partition, since a leap of hours must be confirmed.
            broker.deal("ahead", 2, Collections.nCopies(6, Pings.at("next", 60 * 331)));
            assertThat(broker.await("ahead-out", ahead.size() + 3).size()).isEqualTo(ahead.size() + 3);
            assertThat(broker.read("ahead-out-rejects")).isEmpty();
            Restarts.assertNone(job);
        }
    }

    @Test
    void csvLinesTakeTheirTimeAndKeyFromTheKafkaRecord() throws Exception {
        broker.create("csv", 1);
        broker.send(Stream.of("a", "a", "b")
                .map(key -> new ProducerRecord<>(
                        "csv",
                        0,
                        System.currentTimeMillis(),
                        key.getBytes(StandardCharsets.UTF_8),
                        "007;1,5;2,5".getBytes(StandardCharsets.UTF_8)))
                .toList());
        InProcess.run(
                0,
                "stream",
                broker.flags("csv"),
                "--delimiter ; --columns id,lat,lon --time kafka.timestamp --key kafka.key --window 36500d --eps 5 --min-points 2 --engine jvm --until end");
        assertThat(broker.read("csv-out").stream()
                        .map(Product::json)
                        .map(record -> record.get("key").asText()
                                + record.get("id")
                                + record.get("lat")
                                + record.get("role").asText()))
                .containsExactly("a\"007\"1.5core", "a\"007\"1.5core", "b\"007\"1.5noise");
    }

    @Test
    void stateDirResumesAfterKillAndCtrlCWithNoGapAndNoDuplicate() throws Exception {
        broker.create("resume", 2);
        List<String> records = Pings.windows(0, 6, 3000);
        Object[] command = {
            "stream",
            broker.flags("resume"),
            Pings.RULE,
            "--engine jvm --idle-timeout 1h --state-dir",
            folder.resolve("state dir")
        };
        broker.deal("resume", 2, records.subList(0, 4500));
        try (Running first = Product.start(command)) {
            broker.await("resume-out", 3000);
            assertThat(InProcess.run(1, command)).contains("in use by another run");
            broker.deal("resume", 2, records.subList(4500, 8000));
            assertThat(first.err()).contains("Keeping state");
        }
        try (Running second = Product.start(command).says("Resuming from")) {
            broker.deal("resume", 2, records.subList(8000, 13_500));
            broker.await("resume-out", 12_000);
            second.interrupt();
        }
        broker.deal("resume", 2, records.subList(13_500, records.size()));
        broker.deal("resume", 2, List.of(Pings.at("next", 400), Pings.at("next", 400)));
        try (InProcess third = InProcess.start(command)) {
            Pings.assertSame(
                    broker.await("resume-out", records.size()),
                    Pings.Expected.of(records, folder, "").assignments());
            assertThat(third.err()).contains("Resuming from").doesNotContain(Restarts.NOTICE);
        }
    }

    @Test
    void runWithAnEndStillEndsAfterAResume() throws Exception {
        broker.create("bounded", 1);
        broker.send("bounded", 0, Collections.nCopies(100, "unreadable ".repeat(12_000)));
        broker.send("bounded", 0, Pings.window(0, 10));
        // Each of those is a batch of its own, so the first run is killed minutes before it would reach the end.
        Path slow = broker.pace(Duration.ofSeconds(2));
        Object[] command = {
            "stream",
            broker.flags("bounded"),
            Pings.RULE,
            "--engine jvm --until end --accept rejects --state-dir",
            folder.resolve("bounded")
        };
        try (Running first = Product.start(Stream.concat(Arrays.stream(command), Stream.of("--kafka-config", slow))
                .toArray())) {
            Await.until("a checkpoint", () -> broker.checkpointed("bounded") > 0);
            assertThat(first.err()).contains("Keeping state");
        }
        assertThat(broker.checkpointed("bounded")).isLessThan(100);
        assertThat(InProcess.run(0, command)).contains("Resuming from");
        assertThat(broker.read("bounded-out")).hasSize(10);
        assertThat(broker.read("bounded-out-rejects").size()).isEqualTo(100);
        assertThat(InProcess.run(0, command)).contains("nothing to resume");
        assertThat(InProcess.run(
                        1,
                        Stream.concat(Arrays.stream(command), Stream.of("--from latest"))
                                .toArray()))
                .contains("--from earliest --until end], not of");
    }

    @Test
    void missingTopicOrBrokerGivesOneMessage() throws Exception {

        try (Running nobody = Product.start(
                "stream --bootstrap-servers 127.0.0.1:" + Ports.free(),
                "--input-topic a --output-topic b",
                Pings.RULE)) {
            assertThat(InProcess.run(1, "stream", broker.flags("absent"), Pings.RULE)
                            .lines())
                    .singleElement()
                    .asString()
                    .contains("'absent' does not exist");

            assertThat(nobody.endsWith(1).err().lines())
                    .singleElement()
                    .asString()
                    .contains("no Kafka broker answers");
        }
    }
}
