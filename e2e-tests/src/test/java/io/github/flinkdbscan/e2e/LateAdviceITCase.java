package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Good records that once were rejected, and the advice on those that are. The simulation has these in many more shapes. */
class LateAdviceITCase extends OneBroker {
    @Test
    void recordDatedAMonthAheadInOldDataIsTheOnlyReject() throws Exception {
        broker.create("stray", 1);
        List<String> records = new ArrayList<>(Pings.windows(0, 10, 100));
        records.add(100, Pings.at("stray", 30 * 86_400));
        broker.send("stray", 0, records);
        assertThat(InProcess.run(0, "stream", broker.flags("stray"), Pings.RULE, "--engine jvm --until end"))
                .contains("1000 points", "1 rejected as future; the first is stray partition 0 offset 100");
    }

    @Test
    void producersThatReconnectOneAfterAnotherLoseNothing() throws Exception {
        broker.create("cut", 2);
        broker.deal("cut", 2, Pings.window(0, 20));
        try (InProcess job = InProcess.start(
                "stream", broker.flags("cut"), Pings.RULE, "--engine jvm --idle-timeout 8s --parallelism 2")) {
            broker.await("cut-out", 20);
            broker.send("cut", 0, Pings.windows(1, 6, 20));
            Thread.sleep(3000);
            broker.send("cut", 1, Pings.windows(1, 6, 20));
            assertThat(broker.await("cut-out", 220)).hasSize(220);
            assertThat(broker.read("cut-out-rejects")).isEmpty();
            Restarts.assertNone(job);
        }
    }

    @Test
    void oldDataInBurstsIsToldTheIdleTimeoutThatKeepsIt() throws Exception {
        List<String> records = Pings.window(0, 200);
        broker.create("bursts", 1);
        String advice;
        long gap;
        try (InProcess job =
                InProcess.start("stream", broker.flags("bursts"), Pings.RULE, "--engine jvm --idle-timeout 2s")) {
            Await.until("a checkpoint", () -> {
                broker.send("bursts", 0, records.subList(0, 1));
                return broker.checkpointed("bursts") > 0;
            });
            long sent = System.currentTimeMillis();
            broker.await("bursts-out", 1);
            gap = System.currentTimeMillis() - sent;
            broker.send("bursts", 0, records);
            assertThat(broker.await("bursts-out-rejects", 200)).allMatch(reject -> reject.contains("--idle-timeout"));
            Await.until("the advice", () -> job.err().contains("would have kept"));
            advice = job.err().replaceAll("(?s).*; (.*?) would have kept.*", "$1");
        }
        assertThat(advice).matches("--idle-timeout \\w+");

        broker.create("advised", 1);
        try (InProcess job = InProcess.start("stream", broker.flags("advised"), Pings.RULE, "--engine jvm", advice)) {
            Await.until("a checkpoint", () -> {
                broker.send("advised", 0, records.subList(0, 1));
                return broker.checkpointed("advised") > 0;
            });
            Thread.sleep(Math.max(0, gap - 1000));
            broker.send("advised", 0, records);
            int sent = (int) broker.writtenEnd("advised");
            Await.until(
                    "every record",
                    () -> broker.read("advised-out").size()
                                    + broker.read("advised-out-rejects").size()
                            >= sent);
            assertThat(broker.read("advised-out-rejects"))
                    .as(() -> "with " + job.err())
                    .isEmpty();
            Restarts.assertNone(job);
        }
    }
}
