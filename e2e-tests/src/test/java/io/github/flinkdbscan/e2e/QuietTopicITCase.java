package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When windows close although no later record comes, and when they must not. */
class QuietTopicITCase {
    @TempDir
    Path folder;

    @Test
    void silenceClosesWindowsButAnOutageDoesNot() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("quiet", 3);
            // In a transaction, whose marker leaves the partition's end beyond its last record.
            broker.send(
                    Pings.window(0, 10).stream()
                            .map(ping -> new ProducerRecord<byte[], byte[]>(
                                    "quiet", 0, null, ping.getBytes(StandardCharsets.UTF_8)))
                            .toList(),
                    true);
            try (Running job = Product.start(
                    "stream",
                    broker.flags("quiet"),
                    Pings.RULE,
                    "--engine jvm --parallelism 4 --idle-timeout 5s --at-least-once")) {
                assertThat(broker.await("quiet-out", 10)).hasSize(10);

                // Every partition is idle by now, and they wake together, hours apart.
                List<ProducerRecord<byte[], byte[]>> burst = new ArrayList<>();
                for (int partition = 0; partition < 3; partition++) {
                    for (String ping : Pings.windows(1 + 120 * (2 - partition), 4 + 120 * (2 - partition), 100)) {
                        burst.add(
                                new ProducerRecord<>("quiet", partition, null, ping.getBytes(StandardCharsets.UTF_8)));
                    }
                }
                broker.send(burst, false);
                assertThat(broker.await("quiet-out", 910)).hasSize(910);

                broker.send("quiet", 1, List.of(Pings.at("before", 30_000)));
                broker.restartAfter(Duration.ofSeconds(7));
                broker.send("quiet", 1, List.of(Pings.at("after", 30_001)));
                assertThat(broker.await("quiet-out", 912)).hasSize(912);

                broker.send("quiet", 1, List.of(Pings.at("tooLate", 30_002)));
                assertThat(broker.await("quiet-out-rejects", 1))
                        .singleElement()
                        .asString()
                        .contains("\"late\"", "tooLate");
                assertThat(job.err()).doesNotContain("restarting");
            }
        }
    }

    @Test
    void idlePartitionStallsNothingAndTheLiveWindowStaysOpen() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("live", 2);
            Instant now = Instant.now();
            try (Running job = Product.start(
                    "stream",
                    broker.flags("live"),
                    "--window 36500d --eps 100 --min-points 2 --engine jvm --idle-timeout 1s --at-least-once")) {
                broker.send(
                        "live",
                        0,
                        List.of(
                                Pings.at("old", Instant.parse("1960-01-01T00:00:00Z"), 1, 1),
                                Pings.at("now", now, 1, 1)));
                assertThat(broker.await("live-out", 1))
                        .singleElement()
                        .asString()
                        .contains("\"old\"");
                Thread.sleep(3000);
                broker.send("live", 0, List.of(Pings.at("still", now, 1, 1), "end"));
                assertThat(broker.await("live-out-rejects", 1))
                        .singleElement()
                        .asString()
                        .contains("malformed");
                assertThat(broker.read("live-out")).hasSize(1);
                job.interrupt();
            }
        }
    }
}
