package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Alerts, areas, members and totals, through the commands. */
class CrowdAlertsITCase {
    private static final String RULE =
            "--window 1m --eps 60m --min-points 3 --engine jvm --latest-per-id --track ids --track-gap 2m --alert-after 3m --members";

    @TempDir
    Path folder;

    /** A GeoJSON feature that reaches a degree each way from a point of the equator. */
    static String square(String name, int lon) {
        return "{\"type\":\"Feature\",\"properties\":{\"name\":\"%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[%d,-1],[%d,-1],[%3$d,1],[%2$d,1],[%2$d,-1]]]}}"
                .formatted(name, lon - 1, lon + 1);
    }

    /** A crowd at longitude 10 in the minutes 0, 1, 4 and 5, and three that stand in a depot at 20 throughout. */
    private static List<String> pings() {
        List<String> pings = new ArrayList<>();
        for (int minute = 0; minute < 6; minute++) {
            String crowd = List.of("cba", "abcd", "", "", "abc", "abc").get(minute);
            for (char id : (crowd + "xyz").toCharArray()) {
                pings.add(Pings.at(String.valueOf(id), Pings.START.plusSeconds(60L * minute), 0, id < 'x' ? 10 : 20)
                        .replace("{", "{\"fleet\":\"f\","));
            }
        }
        return pings;
    }

    private Object[] areas() throws IOException {
        return new Object[] {
            "--exclude",
            Files.writeString(folder.resolve("depots.geojson"), square("depot", 20)),
            "--zones",
            Files.writeString(folder.resolve("zones.geojson"), square("=Pier", 10))
        };
    }

    @Test
    void replayAndAStreamThatIsKilledAndThenFallsQuietGiveTheSameAlertsAndTotals() throws Exception {
        Path alerts = folder.resolve("alerts.jsonl");
        Path totals = folder.resolve("totals.jsonl");
        assertThat(InProcess.run(
                        0,
                        "replay",
                        Files.write(folder.resolve("day.jsonl"), pings()),
                        RULE,
                        areas(),
                        "--key fleet --output",
                        folder.resolve("out.csv"),
                        "--alerts",
                        alerts,
                        "--totals",
                        totals))
                .contains("13 points", "18 excluded", "1 alert raised");
        String crowd =
                "\"size\":3,\"distinct_ids\":3,\"centroid\":{\"lat\":0.0,\"lon\":10.0},\"radius\":0.0,\"bounds\":[10.0,0.0,10.0,0.0],"
                        + "\"hull\":{\"type\":\"Point\",\"coordinates\":[10.0,0.0]},\"zone\":\"=Pier\",\"members\":[\"a\",\"b\",\"c\"],\"track_uid\":\"t20240501T000000Z_0_f\"";
        String track = "\"track\":\"2024-05-01T00:00:00Z#0\",\"since\":\"2024-05-01T00:00:00Z\",";
        assertThat(Files.readAllLines(alerts))
                .containsExactly(
                        "{\"event\":\"raised\",\"key\":\"f\",\"window_start\":\"2024-05-01T00:04:00Z\",\"window_end\":\"2024-05-01T00:05:00Z\","
                                + track + crowd + "}",
                        "{\"event\":\"cleared\",\"key\":\"f\",\"window_start\":\"2024-05-01T00:08:00Z\",\"window_end\":\"2024-05-01T00:09:00Z\","
                                + track + "\"until\":\"2024-05-01T00:06:00Z\",\"peak_size\":4," + crowd
                                + ",\"end_of_input\":true}");
        assertThat(Files.readAllLines(totals))
                .hasSize(4)
                .element(1)
                .asString()
                .endsWith(
                        "\"assignments\":4,\"points\":4,\"clusters\":1,\"noise\":0,\"eps\":60.0,\"min_points\":3,\"borders\":true,\"latest_per_id\":true}");

        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("day", 1);
            broker.send("day", 0, pings());
            Object[] command = {
                "stream",
                broker.flags("day"),
                RULE,
                areas(),
                "--key fleet --tile-size auto --max-delay 0 --state-dir",
                folder.resolve("state")
            };
            String topics = "--alert-topic day-alerts --totals-topic day-totals";
            try (Running job = Product.start(command, topics, "--idle-timeout 1h")) {
                broker.await("day-alerts", 1);
                assertThat(job.isAlive()).isTrue();
            }
            assertThat(InProcess.run(1, command, "--alert-topic day-alerts")).contains("resume with --totals-topic");
            try (Running job = Product.start(command, topics, "--idle-timeout 1s")) {
                assertThat(broker.await("day-alerts", 2))
                        .containsExactlyInAnyOrderElementsOf(Pings.unmarked(Files.readAllLines(alerts)));
                assertThat(broker.await("day-totals", 4))
                        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(totals));
                job.interrupt();
                assertThat(job.err()).contains("18 excluded");
            }
            assertThat(broker.keysIn("day-alerts"))
                    .containsExactly("f/2024-05-01T00:00:00Z#0", "f/2024-05-01T00:00:00Z#0");
        }
    }

    @Test
    void tablesKeepNamesTextAndTotalsSayWhatWasWritten() throws Exception {
        InProcess.run(
                0,
                "replay",
                Files.write(folder.resolve("day.jsonl"), pings()),
                RULE,
                areas(),
                "--within time=90s --emit none --alerts",
                folder.resolve("alerts.csv"),
                "--totals",
                folder.resolve("totals.csv"),
                "--summaries",
                folder.resolve("summaries.parquet"));

        assertThat(Files.readAllLines(folder.resolve("alerts.csv")))
                .hasSize(3)
                .last()
                .asString()
                .startsWith("cleared,")
                .contains("00:06:00Z,4,3,3,", ",'=Pier,");
        assertThat(Files.readAllLines(folder.resolve("totals.csv")).get(1))
                .contains(",0,3,1,0,60.0,3,true,true,", "90s");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --alert-after 1m                   | 2 | --alert-after needs --track
        --track ids --alerts a.jsonl       | 2 | --alerts needs --alert-after
        --track ids --alert-size 3         | 2 | --alert-size needs --alert-after
        --exclude nowhere.geojson          | 2 | --exclude nowhere.geojson: there is no such file
        --members                          | 1 | name it with --id
        """)
    void wrongUseIsNamed(String flags, int status, String message) throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), "time,lat,lon\n2024-05-01T00:00:00Z,0,10\n");

        assertThat(InProcess.run(status, "replay", input, Pings.RULE, flags)).contains(message);
    }

    @ParameterizedTest
    @CsvSource({"'', true", "--tile-size auto, true", "--latest-per-id, false", "--weight load, false"})
    void shipThatIsAClusterWithItselfIsWarnedOf(String flags, boolean warned) throws Exception {
        Path input = Files.write(
                folder.resolve("moored.jsonl"),
                IntStream.range(0, 20)
                        .mapToObj(i -> Pings.at(
                                        i % 2 == 0 ? "moored" : "v" + i,
                                        Pings.START.plusSeconds(i),
                                        10.01,
                                        20.01 + i % 2)
                                .replace("{", "{\"load\":4,"))
                        .toList());

        assertThat(
                        InProcess.run(
                                        0,
                                        "replay",
                                        input,
                                        Pings.RULE,
                                        flags,
                                        "--engine jvm --output",
                                        folder.resolve("out.csv"))
                                .contains(
                                        "At least 1 of the 2 clusters reach --min-points only because one id is in them several times; --latest-per-id"))
                .isEqualTo(warned);
    }
}
