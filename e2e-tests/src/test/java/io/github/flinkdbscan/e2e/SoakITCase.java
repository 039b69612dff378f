package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Faults drawn by a seed, done to jobs that are being fed on twelve partitions. After each round the committed output
 * must equal an undisturbed run's, record for record. {@code flink-dbscan soak} runs many more than CI does.
 */
class SoakITCase {
    private static final long SEED = Long.getLong("flinkdbscan.soak.seed", 1);
    private static final int FAULTS = Integer.getInteger("flinkdbscan.soak.faults", 4);
    private static final int PER_ROUND = Math.min(13, (FAULTS + 1) / 2);
    private static final int PARTITIONS = 12;
    private static final int TRANSACTION_SECONDS = 8;

    private enum Fault {
        KILL_WORKER,
        KILL_MASTER,
        RESTART_BROKER,
        PAUSE,
        RESCALE,
        ADD_PARTITION,
        FAIL_DEVICE,
        SECOND_COPY,
        CHANGE_OPTION,
        LOSE_LEADER,
        DELETE_READ_RECORDS,
        DELETE_UNREAD_INPUT,
        CUT_PRODUCERS_OFF
    }

    private enum Kind {
        PLAIN("", ""),
        KEYED("--field group=fleet+'!' --where lat>-90 --key group --latest-per-id", ""),
        TILED("--track space --track-gap 1m --alert-after 2m --members", "--tile-size 600"),
        TRACKED("--track ids --track-gap 2m --alert-after 3m --alert-size 6 --members --within time=50s", ""),
        SLIDING("--slide 20s --emit newest --window-offset 7s --track ids --alert-after 80s", ""),
        SCALED(
                "--coordinates lat,lon --scale 0.000009,0.00001 --slide 30s --emit newest --latest-per-id",
                "--tile-size 600");

        /** What changes the answer, and what must not. */
        final String rule;

        final String layout;

        Kind(String rule, String layout) {
            this.rule = rule;
            this.layout = layout;
        }
    }

    @TempDir
    Path folder;

    private final Random random = new Random(SEED);
    private final Map<Fault, Integer> done = new EnumMap<>(Fault.class);
    private FailingDriver driver;
    private Broker broker;
    private String topic;
    private SoakFeed feed;
    private SoakHost host;
    private SoakQuietJob quietJob;

    /** The faults that have not yet had their turn, in an order that the seed draws. */
    private final List<Fault> deck = new ArrayList<>();

    @Test
    void committedOutputEqualsAnUndisturbedRuns() throws Exception {
        driver = new FailingDriver(folder);
        driver.build();
        try (Broker started = Broker.ofThreeNodes(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(folder, 2, driver.environment())) {
            broker = started;
            quietJob = new SoakQuietJob(broker, folder, "quiet");
            long records = 0;
            for (int round = 0; round * PER_ROUND < FAULTS; round++) {
                records += round(flink, round, Math.min(PER_ROUND, FAULTS - round * PER_ROUND));
                System.out.println("soak: seed " + SEED + ", " + records + " records equal after " + done);
            }
        }
    }

    /** Any twelve rounds in a row have each kind of job on each host. */
    private int round(StandaloneFlink flink, int round, int faults) throws Exception {
        Kind kind = Kind.values()[Math.floorMod(SEED + round + round / 6 % 2, 6)];
        topic = "soak" + round;
        broker.create(topic, PARTITIONS);
        Object[] flags = {
            broker.flags(topic),
            Pings.RULE,
            kind.rule,
            kind.layout,
            "--idle-timeout 1h --summary-topic " + topic + "-summaries --totals-topic " + topic + "-totals",
            kind.rule.contains("--alert-after") ? "--alert-topic " + topic + "-alerts" : "",
            "--engine opencl -Dstate.backend.type=" + (random.nextBoolean() ? "hashmap" : "rocksdb"),
            "--kafka-config",
            broker.config("transaction.timeout.ms=" + 1000 * TRANSACTION_SECONDS)
        };
        Path state = folder.resolve(topic);
        try (SoakFeed feeding = new SoakFeed(broker, topic, PARTITIONS);
                SoakHost running = round % 2 == 0
                        ? new SoakHost.OnCluster(flink, state, flags, parallelism())
                        : new SoakHost.Embedded(state, driver.environment(), flags, parallelism())) {
            feed = feeding;
            host = running;
            host.start();
            awaitCheckpointOf(feed.count() + 1);
            for (int i = 0; i < faults; i++) {
                Fault fault = draw();
                System.out.println("soak: " + LocalTime.now().withNano(0) + " round " + round + ", " + kind + ", "
                        + host.getClass().getSimpleName() + ": " + fault);
                Thread.sleep(random.nextInt(1500));
                inflict(fault);
                done.merge(fault, 1, Integer::sum);
                awaitCheckpointOf(feed.count() + 1);
            }
            List<String> records = feed.finish();
            Pings.Expected expected = Pings.Expected.of(records, folder, kind.rule);
            assertThat(expected.assignments()).hasSameSizeAs(records);
            assertThat(expected.alerts().isEmpty()).isNotEqualTo(kind.rule.contains("--alert-after"));
            Map<String, List<String>> outputs = Map.of(
                    "-out",
                    expected.assignments(),
                    "-summaries",
                    expected.summaries(),
                    "-alerts",
                    expected.alerts(),
                    "-totals",
                    expected.totals());
            outputs.forEach((suffix, wanted) -> broker.await(topic + suffix, wanted.size()));
            outputs.forEach((suffix, wanted) -> Pings.assertSame(broker.read(topic + suffix), wanted));
            assertThat(broker.read(topic + "-out-rejects")).isEmpty();
            return records.size();
        }
    }

    private Fault draw() {
        if (deck.isEmpty()) {
            deck.addAll(List.of(Fault.values()));
            Collections.shuffle(deck, random);
        }
        return deck.remove(0);
    }

    private void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL_WORKER -> host.killWorker();
            case KILL_MASTER -> {
                host.killMaster();
                host.start();
            }
            case RESTART_BROKER -> broker.restartAfter(Duration.ofMillis(random.nextInt(3000)));
            case PAUSE -> {
                Running process =
                        host.processes().get(random.nextInt(host.processes().size()));
                process.signal("STOP");
                Thread.sleep(1000L * (random.nextInt(3) == 0 ? 2 : TRANSACTION_SECONDS + 1));
                process.signal("CONT");
            }
            case RESCALE -> host.rescale(parallelism());
            case ADD_PARTITION -> {
                // Event time runs thirty times as fast as the clock here, so it waits while the job finds the
                // partition.
                feed.hold(true);
                awaitCheckpointOf(feed.addPartition(broker));
                feed.hold(false);
            }
            case FAIL_DEVICE -> {
                driver.fail();
                Thread.sleep(3000);
                driver.mend();
            }
            case SECOND_COPY ->
                assertThat(Product.run(1, "stream", broker.flags(topic), Pings.RULE)
                                .err())
                        .contains("another job with the --name");
            case CHANGE_OPTION -> resumeWithAnotherOption();
            case LOSE_LEADER ->
                broker.loseLeaderOf(
                        random.nextBoolean() ? topic : topic + "-out", () -> awaitCheckpointOf(feed.count() + 1));
            case DELETE_READ_RECORDS -> deleteReadRecords();
            case DELETE_UNREAD_INPUT -> quietJob.deleteUnreadInput();
            case CUT_PRODUCERS_OFF -> quietJob.cutProducersOff(random);
            default -> throw new AssertionError(fault);
        }
    }

    private void resumeWithAnotherOption() throws Exception {
        boolean id = random.nextBoolean();
        host.killMaster();
        assertThat(host.refusalOf(id ? "--id fleet" : "--time-zone Asia/Tokyo"))
                .contains(id ? "id 'fleet'" : "time zone 'Asia/Tokyo'");
        host.start();
    }

    /** Retention takes the input that a checkpoint covers, and the output that a consumer has read. */
    private void deleteReadRecords() throws Exception {
        long committed = broker.committedEnd(topic + "-out");
        broker.read(topic + "-out");
        for (Map.Entry<TopicPartition, OffsetAndMetadata> read :
                broker.checkpointedOffsets(topic).entrySet()) {
            broker.deleteBefore(read.getKey(), read.getValue().offset());
        }
        awaitCheckpointOf(feed.count() + 1);
        broker.deleteBefore(topic + "-out", committed);
    }

    private int parallelism() {
        return 1 + random.nextInt(3);
    }

    private void awaitCheckpointOf(int records) {
        Await.until("a checkpoint of " + records + " records", () -> {
            host.requireAlive();
            return broker.checkpointed(topic) >= records;
        });
    }
}
