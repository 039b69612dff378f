package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanParameters;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds in the shapes that people really send, through a real broker. */
class FeedsITCase extends OneBroker {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            array-per-message.jsonl      | 0 | ''
            collection-per-message.jsonl | 0 | ''
            lines-per-message.hex        | 0 | ''
            gtfs-feeds.jsonl             | 0 | ''
            gtfs-entity-same-id.jsonl    | 0 | --latest-per-id
            gtfs-pb                      | 0 | --latest-per-id
            tracker-batches.jsonl        | 0 | --max-delay 2m
            dump1090.jsonl               | 2 | --time now
            opensky.jsonl                | 0 | --each states --lat 7 --lon 6 --time 4 --id 1
            snapshot-order.jsonl         | 0 | --max-delay 2m
            lorawan-first-no-fix.jsonl   | 1 | ''
            lorawan-gateway-suffix.jsonl | 0 | ''
            debezium-delete.jsonl        | 2 | ''
            ais-second-of-minute.jsonl   | 0 | ''
            traccar-forward.jsonl        | 0 | --time position.fixTime
            avro-unions.jsonl            | 0 | ''
            e7.jsonl                     | 0 | ''
            payload-string.jsonl         | 0 | ''
            confluent-json.hex           | 0 | ''
            confluent-avro.hex           | 0 | --schema
            """)
    void topicGivesThePlainFilesResult(String name, int rejects, String flags) throws Exception {
        broker.create(name, 1);
        broker.sendBytes(name, 0, Feeds.messages(name));
        Object schema = flags.equals("--schema") ? Feeds.FOLDER.resolve("confluent-avro.avsc") : "";
        assertThat(InProcess.run(0, "stream", broker.flags(name), Feeds.RULE, "--until end", flags, schema))
                .contains("Fields: ", Feeds.TOTALS);
        assertThat(RealData.checkAgainstDefinition(broker.await(name + "-out", 14), new DbscanParameters(100, 3)))
                .containsExactly(2, 14, 3, 4);
        assertThat(broker.await(name + "-out-rejects", rejects)).hasSize(rejects);
    }

    @Test
    void snapshotOfMegabytesMakesNoneOfItsOwnPositionsLateAndItsRejectsHaveTheirIndex() throws Exception {
        broker.create("snapshot", 1);
        List<String> records = new ArrayList<>(Pings.windows(0, 4, 10_000));
        Collections.reverse(records);
        broker.send("snapshot", 0, List.of("{\"fixes\":[" + String.join(",", records) + ",{\"id\":\"parked\"}]}"));
        assertThat(InProcess.run(0, "stream", broker.flags("snapshot"), Pings.RULE, "--engine jvm --until end"))
                .contains("each of 'fixes'", "4 windows, 40000 points");
        assertThat(broker.await("snapshot-out-rejects", 1))
                .singleElement()
                .asString()
                .contains("\"offset\":0,\"index\":40000}", "parked");
    }

    @Test
    void fieldsAreChosenFromTheFirstRecordsAndKeptOnEverySubtaskAndAcrossARestore() throws Exception {
        broker.create("empty", 2);
        Object[] command = {
            "stream",
            broker.flags("empty"),
            Pings.RULE,
            "--engine jvm --parallelism 2 --idle-timeout 1h --state-dir",
            folder.resolve("state")
        };
        String nested = "{\"time\":\"%s\",\"object\":{\"lat\":1,\"lon\":1}}";
        String both = nested.replace("{\"time", "{\"lat\":9,\"lon\":9,\"time");
        try (InProcess job = InProcess.start(command)) {
            Await.until("the start", () -> job.err().contains("Clustering"));
            broker.send("empty", 0, List.of("{\"rxInfo\":[{\"lat\":9,\"lon\":9}]}", nested.formatted(Pings.START)));
            Await.until(
                    "the choice",
                    () -> job.err().contains("Fields: lat = 'object.lat'") && broker.checkpointed("empty") == 2);
        }
        // A sample taken now would choose the other pair.
        broker.deal("empty", 2, Collections.nCopies(6, both.formatted(Pings.START)));
        broker.deal("empty", 2, Collections.nCopies(2, both.formatted(Pings.START.plusSeconds(90))));
        try (InProcess job = InProcess.start(command)) {
            assertThat(broker.await("empty-out", 7)).hasSize(7).allMatch(line -> line.contains("\"lat\":1.0"));
            Await.until("the saved choice", () -> job.err().contains("Fields: lat = 'object.lat'"));
            assertThat(job.err()).doesNotContain("lat = 'lat'");
        }
    }

    @Test
    void topicThatWouldTakeAGuessIsRefused() throws Exception {
        broker.create("two", 1);
        broker.send("two", 0, List.of("{\"time\":1704067200,\"timestamp\":1704067260,\"lat\":1,\"lon\":1}"));
        assertThat(InProcess.run(1, "stream", broker.flags("two"), Feeds.RULE)).contains("choose one with --time");
    }

    @Test
    void parquetComesOutOfTheArchivesCommandAndGoesInAgain() throws Exception {
        Path out = folder.resolve("out.parquet");
        assertThat(Product.run(0, "replay", Feeds.FOLDER.resolve("fixes.parquet"), Feeds.RULE, "--output", out)
                        .err())
                .contains(Feeds.TOTALS);
        assertThat(InProcess.replay(folder, out, Feeds.RULE))
                .isEqualTo(InProcess.replay(folder, Feeds.FOLDER.resolve("plain.csv"), Feeds.RULE));
    }
}
