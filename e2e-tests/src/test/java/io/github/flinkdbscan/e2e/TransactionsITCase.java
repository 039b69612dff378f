package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Output whose transaction the brokers have given up, or forgotten. */
class TransactionsITCase {
    private static final int POINTS = 20;

    @TempDir
    Path folder;

    private Broker broker;
    private Object[] command;
    private int windows;

    @BeforeEach
    void startBroker() throws Exception {
        broker = new Broker(folder.resolve("kafka"));
        broker.create("pings", 1);
        broker.send("pings", 0, Pings.window(0, POINTS));
        command = new Object[] {
            "stream",
            broker.flags("pings"),
            Pings.RULE,
            "--engine jvm --idle-timeout 1h --max-delay 0 --state-dir",
            folder.resolve("state")
        };
    }

    @AfterEach
    void stopBroker() {
        broker.close();
    }

    /** Unchained, the committer shares no object with the writer that it was given by Flink. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pauseBetweenAWriteAndItsCommitLosesNothing(boolean chained) throws Exception {
        try (Running job =
                Product.start(command, shortTransactions(), "-Dpipeline.operator-chaining.enabled=" + chained)) {
            pauseUntilAWindowTimesOut(job);
            job.says(Restarts.NOTICE).says("written again");
            assertAllComesOutOnce();
        }
    }

    @Test
    void restartIsNoticedInTheTestsOwnProcessToo() throws Exception {
        try (InProcess job = InProcess.start(command)) {
            Await.until("a checkpoint", () -> broker.checkpointed("pings") > 0);
            // The brokers refuse a record without a key in a compacted topic, so the first window's output fails the
            // job.
            broker.configure("pings-out", "cleanup.policy", "compact");
            broker.send("pings", 0, Pings.window(1, POINTS));
            Await.until("the notice", () -> job.err().contains(Restarts.NOTICE));
            assertThatThrownBy(() -> Restarts.assertNone(job)).isInstanceOf(AssertionError.class);
        }
    }

    @Test
    void isolationLevelOfTheUserHidesNoAbort() throws Exception {
        try (Running job = Product.start(
                command,
                "--kafka-config",
                broker.config("transaction.timeout.ms=6000", "isolation.level=read_uncommitted", "acks=1"))) {
            pauseUntilAWindowTimesOut(job);
            job.says("written again").says("acks in --kafka-config is not used");
            assertAllComesOutOnce();
        }
    }

    @Test
    void resumeWithoutTransactionsEndsThoseThatAKillLeftOpen() throws Exception {
        try (Running job = Product.start(
                command, "-Dexecution.checkpointing.interval=1h -Dexecution.checkpointing.min-pause=1h")) {
            closeAWindow();
            assertThat(job.isAlive()).isTrue();
        }
        assertThat(broker.read("pings-out")).isEmpty();
        try (InProcess job = InProcess.start(command, "--at-least-once")) {
            assertAllComesOutOnce();
            Restarts.assertNone(job);
        }
    }

    @Test
    void stopWithoutASavepointCountsOnlyWhatWasCommitted() throws Exception {
        try (Running job = Product.start(
                command,
                "-Dexecution.checkpointing.interval=1h -Dexecution.checkpointing.min-pause=1h -Dexecution.checkpointing.timeout=2s")) {
            closeAWindow();
            broker.close();
            job.interrupt();
            assertThat(job.err()).contains("without a savepoint", "0 records in, ", "Committed 0 assignments.");
        }
    }

    @Test
    void restartThatComesTooLateLosesNothing() throws Exception {
        failWithAWindowUncommitted();
        try (InProcess job = InProcess.start(command)) {
            assertAllComesOutOnce();
            Restarts.assertNone(job);
        }
    }

    @Test
    void outputThatIsGoneForGoodIsNamedWithTheCommandThatMakesItAgain() throws Exception {
        failWithAWindowUncommitted();
        broker.deleteBefore("pings-out", broker.writtenEnd("pings-out"));
        Instant lost = Pings.START.plusSeconds(60L * (windows - 1));

        String told = InProcess.run(1, command);
        assertThat(told)
                .contains(
                        "20 records are no longer in 'pings-out'",
                        "--accept lost-output",
                        "--from " + lost + " --until " + lost.plusSeconds(60));

        InProcess.run(0, told.replaceAll("(?s).*makes them again: flink-dbscan (.*?)\n.*", "$1"));
        try (InProcess job = InProcess.start(command, "--accept lost-output")) {
            assertAllComesOutOnce();
            Restarts.assertNone(job);
        }
    }

    @Test
    void cleanStopResumesAfterTheTransactionalIdsHaveExpired() throws Exception {
        // With no checkpoint, so that the savepoint holds a transaction.
        try (Running job = Product.start(
                command, "-Dexecution.checkpointing.interval=1h -Dexecution.checkpointing.min-pause=1h")) {
            closeAWindow();
            job.interrupt();
            assertThat(job.err())
                    .contains("40 records in, ", "Committed 20 assignments.")
                    .doesNotContain("without a savepoint");
        }
        broker.restartWith(Map.of(
                "transactional.id.expiration.ms",
                "1",
                "transaction.remove.expired.transaction.cleanup.interval.ms",
                "200"));
        Await.until("the ids to expire", () -> !broker.remembersTransactions());
        broker.restartWith(Map.of("transactional.id.expiration.ms", "604800000"));
        try (InProcess job = InProcess.start(command)) {
            assertAllComesOutOnce();
            assertThat(job.err()).doesNotContain("InvalidPidMapping");
        }
    }

    private Object[] shortTransactions() throws IOException {
        return new Object[] {"--kafka-config", broker.config("transaction.timeout.ms=6000")};
    }

    private void failWithAWindowUncommitted() throws Exception {
        try (Running job = Product.start(command, shortTransactions(), "-Drestart-strategy.type=none")) {
            pauseUntilAWindowTimesOut(job);
            assertThat(job.endsWith(1).err()).contains("the brokers gave up a transaction on 'pings-out'");
        }
    }

    /** A commit may beat the pause, and then the next window is tried. */
    private void pauseUntilAWindowTimesOut(Running job) throws Exception {
        do {
            closeAWindow();
            job.signal("STOP");
            Await.until(
                    "the transaction to end", () -> broker.committedEnd("pings-out") == broker.writtenEnd("pings-out"));
            job.signal("CONT");
        } while (broker.read("pings-out").size() == windows * POINTS);
    }

    private void closeAWindow() throws Exception {
        long before = broker.writtenEnd("pings-out");
        broker.send("pings", 0, Pings.window(++windows, POINTS));
        Await.until("a window to be written", () -> broker.writtenEnd("pings-out") >= before + POINTS);
    }

    /** With one window more, behind which anything repeated would show. */
    private void assertAllComesOutOnce() throws Exception {
        broker.send("pings", 0, Pings.window(++windows, POINTS));
        Pings.assertSame(
                broker.await("pings-out", windows * POINTS),
                Pings.Expected.of(Pings.windows(0, windows, POINTS), folder, "").assignments());
    }
}
