package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs with an end, over many partitions. */
class BackfillITCase extends OneBroker {
    private static final int PARTITIONS = 24;

    /** Two partitions are long enough to have to wait, and the rest end at once. */
    @ParameterizedTest
    @CsvSource({"end, 1m, 1", "2024-06-01T00:00:00Z, 1s, 3"})
    void everyRecordComesOutWithNoRestart(String until, String window, int parallelism) throws Exception {
        String topic = "backfill-" + window;
        broker.create(topic, PARTITIONS);
        List<String> records = Pings.windows(0, 40, 1200);
        broker.send(IntStream.range(0, records.size())
                .mapToObj(i -> Broker.record(topic, i % 4 < 3 ? i % 2 : i / 4 % PARTITIONS, records.get(i)))
                .toList());
        String rule = Pings.RULE.replace("1m", window) + " --engine jvm";

        String told =
                InProcess.run(0, "stream", broker.flags(topic), rule, "--until", until, "--parallelism " + parallelism);

        assertThat(told)
                .contains("48000 records in: ", " 48000 points", "0 rejected")
                .doesNotContain(Restarts.NOTICE);
        Pings.assertSame(
                broker.read(topic + "-out"),
                InProcess.replay(folder, Files.write(folder.resolve("all.jsonl"), records), rule).stream()
                        .sorted()
                        .toList());
    }

    @Test
    void runThatRejectsEverythingFailsAndSaysWhy() throws Exception {
        broker.create("swapped", 2);
        broker.deal("swapped", 2, Collections.nCopies(20, Pings.at("a", Pings.START, 121, 31)));
        Object[] command = {"stream", broker.flags("swapped"), Pings.RULE, "--engine jvm --until end"};
        assertThat(InProcess.run(1, command)).contains("look swapped", "--lat lon --lon lat");
        assertThat(InProcess.run(1, command, "--accept swapped,rejects"))
                .contains(
                        "20 rejected as out_of_range; the first is swapped partition 0 offset 0",
                        "error: no record could be clustered");
    }

    @Test
    void lateRecordsNameTheDelayThatWouldHaveKeptThem() throws Exception {
        broker.create("late", 1);
        broker.send("late", 0, Pings.window(0, 50));
        broker.send("late", 0, List.of(Pings.at("ahead", 100)));
        broker.send("late", 0, Pings.window(0, 49));
        String flags = broker.flags("late") + " " + Pings.RULE + " --engine jvm --until end";
        assertThat(InProcess.run(0, "stream", flags, "--max-delay 5s"))
                .contains("49 rejected as late", "49% of the records are late; --max-delay 45s would have kept 99%");
        assertThat(InProcess.run(0, "stream", flags, "--max-delay 45s --accept start-over"))
                .contains("100 points", "0 rejected")
                .doesNotContain("are late");
    }
}
