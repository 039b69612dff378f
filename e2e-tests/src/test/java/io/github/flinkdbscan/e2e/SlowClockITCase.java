package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Topics that are alive, but on which time does not move everywhere. */
class SlowClockITCase {
    @TempDir
    Path folder;

    @Test
    void slowFrozenAndCreepingClocksHoldNothingAndNeitherDoesANewPartition() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"));
                KafkaProducer<byte[], byte[]> producer = broker.producer(Map.of())) {
            broker.create("clocks", 4);
            Instant start = Instant.now();
            AtomicInteger turn = new AtomicInteger();
            Callable<List<String>> feed = () -> {
                Instant now = Instant.now();
                Broker.sendAll(
                        producer,
                        List.of(
                                Broker.record("clocks", 0, Pings.at("live", now, 1, 1)),
                                Broker.record("clocks", 1, Pings.at("slow", now.minusSeconds(3600), 1, 1)),
                                Broker.record("clocks", 2, Pings.at("frozen", start, 1, 1)),
                                Broker.record(
                                        "clocks",
                                        3,
                                        Pings.at("creeping", start.plusMillis(turn.incrementAndGet()), 1, 1))));
                return broker.read("clocks-out");
            };
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("clocks"),
                    "--window 2s --eps 100 --min-points 2 --engine jvm --idle-timeout 4s --parallelism 2")) {
                awaitLiveOutputAfter(start.plusSeconds(10), feed);
                broker.growTo("clocks", 5);
                awaitLiveOutputAfter(Instant.now().plusSeconds(5), feed);

                assertThat(broker.await("clocks-out-rejects", 3))
                        .allMatch(reject -> reject.contains("\"late\"") && !reject.contains("live"));
                Await.until(
                        "the status and the advice",
                        () -> job.err().contains("last window closed")
                                && job.err().contains("% of the records are late"));
                assertThat(job.err())
                        .containsPattern("\\d+ in, \\d+ out, \\d+ rejected.*, lag \\d+")
                        .doesNotContain(Restarts.NOTICE);
            }
        }
    }

    private static void awaitLiveOutputAfter(Instant time, Callable<List<String>> feed) {
        Await.until(
                "output after " + time,
                () -> feed.call().stream()
                        .anyMatch(line -> line.contains("live")
                                && Instant.parse(Product.json(line).get("time").asText())
                                        .isAfter(time)));
    }

    @Test
    void tracksEndOnAQuietTopic() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("tracks", 2);
            List<String> records = Pings.windows(0, 2, 100);
            broker.deal("tracks", 2, records);
            List<String> expected =
                    Pings.Expected.of(records, folder, "--track ids").summaries();
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("tracks"),
                    Pings.RULE,
                    "--engine jvm --idle-timeout 2s --track ids --summary-topic tracks-summaries")) {
                Pings.assertSame(broker.await("tracks-summaries", expected.size()), expected);
                assertThat(expected)
                        .anyMatch(line ->
                                line.startsWith("{\"window_start\":\"2024-05-01T00:02") && line.contains("ended"));
                Restarts.assertNone(job);
            }
        }
    }
}
