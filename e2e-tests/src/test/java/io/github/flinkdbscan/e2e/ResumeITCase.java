package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A state directory that meets a topic which has changed meanwhile. */
class ResumeITCase {
    @TempDir
    Path folder;

    private Broker broker;

    @BeforeEach
    void startBroker() throws Exception {
        broker = new Broker(folder.resolve("kafka"));
        broker.create("pings", 1);
    }

    @AfterEach
    void stopBroker() {
        broker.close();
    }

    @Test
    void topicOrBrokerMadeAnewIsRefused() throws Exception {
        List<String> records = Pings.windows(0, 3, 100);
        broker.send("pings", 0, records.subList(0, 50));
        try (InProcess job = InProcess.start(command())) {
            Await.until("a checkpoint", () -> broker.checkpointed("pings") == 50);
            broker.replace("pings");
            assertThat(job.endsWith(1)).contains("made anew (topic id");
        }
        broker.send("pings", 0, records);
        assertThat(InProcess.run(1, command())).contains("made anew (topic id", "--accept start-over");

        broker.close();
        broker = new Broker(folder.resolve("other kafka"));
        broker.create("pings", 1);
        broker.send("pings", 0, records);
        // What a savepoint has to go by.
        Files.delete(folder.resolve("state/topic-id"));
        assertThat(InProcess.run(1, command()))
                .contains("the Kafka cluster is another (cluster id")
                .doesNotContain(Restarts.NOTICE);
        try (InProcess job = InProcess.start(command(), "--accept new-topic")) {
            Pings.assertSame(
                    broker.await("pings-out", 200),
                    Pings.Expected.of(records.subList(0, 200), folder, "").assignments());
            assertThat(job.err()).contains("Resuming from");
        }
    }

    @Test
    void recordsDeletedUnreadAreOneRejectOrAFailureIfAsked() throws Exception {
        broker.send("pings", 0, Pings.window(0, 100));
        runUntilCheckpointed(100);
        broker.send("pings", 0, Pings.windows(1, 4, 100));
        broker.deleteBefore("pings", 230);

        assertThat(InProcess.run(1, command(), "--kafka-config", broker.config("auto.offset.reset=none")))
                .contains("offsets 100 to 229 of partition 0", "auto.offset.reset=none")
                .doesNotContain(Restarts.NOTICE);

        try (InProcess job = InProcess.start(command())) {
            assertThat(broker.await("pings-out", 170)).hasSize(170);
            assertThat(broker.await("pings-out-rejects", 1))
                    .singleElement()
                    .asString()
                    .contains("\"reason\":\"lost\"", "\"partition\":0,\"offset\":100,\"last_offset\":229");
            Await.until("the count", () -> job.err().contains("1 rejected as lost"));
        }
    }

    @Test
    void runFromLatestMissesNothingThatCameWhileItWasDown() throws Exception {
        broker.send("pings", 0, Pings.window(0, 100));
        runUntilCheckpointed(100, "--from latest");
        broker.send("pings", 0, Pings.windows(1, 3, 100));
        try (InProcess job = InProcess.start(command(), "--from latest")) {
            Pings.assertSame(
                    broker.await("pings-out", 100),
                    Pings.Expected.of(Pings.window(1, 100), folder, "").assignments());
            assertThat(job.err()).contains("Resuming from");
        }
    }

    @Test
    void resumeKeepsItsParallelismAndWaitsForAPartitionAddedMeanwhile() throws Exception {
        broker.send("pings", 0, Pings.window(0, 100));
        runUntilCheckpointed(100, "--parallelism 3");
        assertThat(InProcess.run(1, command(), "--parallelism 2")).contains("unaligned checkpoint of parallelism 3");

        broker.growTo("pings", 2);
        broker.deal("pings", 2, Pings.windows(1, 6, 100));
        try (InProcess job = InProcess.start(command())) {
            Pings.assertSame(
                    broker.await("pings-out", 500),
                    Pings.Expected.of(Pings.windows(0, 5, 100), folder, "").assignments());
            Restarts.assertNone(job);
        }
    }

    @Test
    void ctrlCSaysWhenItLeavesNoSavepoint() throws Exception {
        broker.send("pings", 0, Pings.window(0, 100));
        try (Running job = Product.start(command(), "-Dexecution.checkpointing.timeout=2s")) {
            Await.until("a checkpoint", () -> broker.checkpointed("pings") == 100);
            broker.close();
            job.interrupt();
            assertThat(job.err()).contains("warning: stopping without a savepoint");
        }
    }

    private void runUntilCheckpointed(int offsets, String... flags) throws Exception {
        try (InProcess job = InProcess.start(command(), flags)) {
            Await.until("a checkpoint", () -> broker.checkpointed("pings") == offsets);
            assertThat(job.err()).contains("Keeping state");
        }
    }

    private Object[] command() {
        return new Object[] {
            "stream",
            broker.flags("pings"),
            Pings.RULE,
            "--engine jvm --idle-timeout 1h --state-dir",
            folder.resolve("state")
        };
    }
}
