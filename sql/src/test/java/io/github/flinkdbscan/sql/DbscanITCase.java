package io.github.flinkdbscan.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class DbscanITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = Tables.flink();

    private static final List<Tables.Ping> PINGS = Tables.pings();
    private static final String TUMBLE = "TUMBLE(TABLE pings, DESCRIPTOR(ts), INTERVAL '1' MINUTE)";
    private static final String GPS = "lat_lon => DESCRIPTOR(lat, lon), eps => 100, min_points => 4";
    private static final DbscanParameters PARAMETERS = new DbscanParameters(100, 4);

    @TempDir
    Path folder;

    static String query(String window, String keys, String arguments) {
        return "WITH w AS (SELECT * FROM " + window
                + ") SELECT id, cluster_role, cluster_id FROM "
                + (arguments.contains("conditions") ? "DBSCAN_WITHIN" : "DBSCAN") + "(input => TABLE w"
                + " PARTITION BY (window_start, window_end" + keys + "), " + arguments
                + ", on_time => DESCRIPTOR(window_time))";
    }

    private List<String> run(String query) throws Exception {
        return run(PINGS, query);
    }

    private List<String> run(List<Tables.Ping> pings, String query) throws Exception {
        TableEnvironment tables = Tables.over(pings, folder, false);
        tables.executeSql("CREATE FUNCTION DBSCAN AS 'io.github.flinkdbscan.sql.Dbscan'");
        tables.executeSql("CREATE FUNCTION DBSCAN_WITHIN AS 'io.github.flinkdbscan.sql.DbscanWithin'");
        return Tables.rows(tables, query);
    }

    @Test
    void tumblingWindowsOnOpenClKeepEveryRow() throws Exception {
        Tools.openCl();
        assertThat(run(query(TUMBLE, "", GPS + ", engine => 'opencl'")))
                .isEqualTo(Tables.expected(Tables.byMinute(PINGS), Tables::gps, PARAMETERS))
                .anyMatch(line -> line.contains("border"))
                .anyMatch(line -> line.endsWith("null null"));
    }

    @Test
    void shipsGetTheLabelsOfTheLibrary() throws Exception {
        String data = System.getProperty("flinkdbscan.data", "");
        Tools.skipUnless(!data.isBlank(), "the real data files (-Dflinkdbscan.data=FOLDER)");
        List<String> lines = Files.readAllLines(Path.of(data, "ais_new_york_harbor_2020-06-30.csv"));
        List<Tables.Ping> ships = IntStream.range(1, lines.size())
                .mapToObj(line -> {
                    String[] cells = lines.get(line).split(",", -1);
                    long second = Instant.parse(cells[0] + "Z").getEpochSecond();
                    return new Tables.Ping(
                            "p" + line, "f", second, Double.valueOf(cells[2]), Double.valueOf(cells[1]), 1);
                })
                .sorted(Comparator.comparingLong(Tables.Ping::second))
                .toList();
        List<String> expected = new ArrayList<>();
        try (DbscanEngine engine = DbscanEngine.open(Space.gps(), EngineOptions.of(EngineKind.JVM))) {
            for (List<Tables.Ping> window : ships.stream()
                    .collect(Collectors.groupingBy(ship -> ship.second() / 300))
                    .values()) {
                Clustering labels = engine.cluster(Tables.gps(window), new DbscanParameters(500, 5));
                for (int i = 0; i < window.size(); i++) {
                    expected.add(window.get(i).id() + " "
                            + labels.role(i).name().toLowerCase(Locale.ROOT) + " " + labels.cluster(i));
                }
            }
        }
        assertThat(run(
                        ships,
                        query(
                                TUMBLE.replace("'1'", "'5'"),
                                "",
                                "lat_lon => DESCRIPTOR(lat, lon), eps => 500, min_points => 5")))
                .isEqualTo(expected.stream().sorted().toList())
                .filteredOn(line -> line.contains("noise"))
                .hasSize(2425);
    }

    @Test
    void keysSensorsScalesWeightsAndNoBorders() throws Exception {
        String usable =
                "(SELECT id, fleet, ts, IF(lat > 90, CAST(NULL AS DOUBLE), lat) AS lat, lon, weight FROM pings)";
        assertThat(
                        run(
                                query(
                                        TUMBLE.replace("TABLE pings", usable),
                                        ", fleet",
                                        "coordinates => DESCRIPTOR(lat, lon), scale => '0.001,0.002', weight => DESCRIPTOR(weight), borders => FALSE, eps => 0.75, min_points => 6")))
                .isEqualTo(Tables.expected(
                        PINGS.stream()
                                .collect(Collectors.groupingBy(ping -> ping.fleet() + ping.second() / 60))
                                .values(),
                        pings -> Points.of(
                                Space.sensors(2),
                                pings.stream()
                                        .flatMapToDouble(
                                                ping -> DoubleStream.of(ping.lat() / 0.001, ping.lon() / 0.002))
                                        .toArray(),
                                pings.stream().mapToInt(Tables.Ping::weight).toArray()),
                        new DbscanParameters(0.75, 6, false)));
    }

    @Test
    void hoppingCumulatingAndSessionWindows() throws Exception {
        assertThat(run(query("HOP(TABLE pings, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE)", "", GPS)))
                .isEqualTo(expected(IntStream.range(-1, 6).mapToObj(i -> between(30 * i, 30 * i + 60))));
        assertThat(run(query(
                        "CUMULATE(TABLE pings, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE)", "", GPS)))
                .isEqualTo(expected(IntStream.range(0, 6).mapToObj(i -> between(i / 2 * 60, 30 * i + 30))));
        assertThat(run(query("SESSION(TABLE pings, DESCRIPTOR(ts), INTERVAL '30' SECOND)", "", GPS)))
                .isEqualTo(expected(Stream.of(PINGS)));
    }

    private static List<Tables.Ping> between(long from, long until) {
        return PINGS.stream()
                .filter(ping -> ping.second() >= from && ping.second() < until)
                .toList();
    }

    private static List<String> expected(Stream<List<Tables.Ping>> windows) {
        return Tables.expected(windows.toList(), Tables::gps, PARAMETERS);
    }

    @Test
    void sizesFollowAsAnAppendOnlyStream() throws Exception {
        String labelled = query(TUMBLE, "", GPS)
                        .replace("SELECT id, cluster_role, cluster_id", ", c AS (SELECT cluster_id, rowtime")
                + ")";
        assertThat(
                        run(
                                labelled
                                        + " SELECT cluster_id, COUNT(*) FROM TUMBLE(TABLE c, DESCRIPTOR(rowtime), INTERVAL '1' MINUTE) GROUP BY window_start, window_end, cluster_id"))
                .isEqualTo(Tables.byMinute(PINGS).stream()
                        .flatMap(window -> expected(Stream.of(window)).stream()
                                .collect(Collectors.groupingBy(
                                        line -> line.replaceAll(".* ", ""), Collectors.counting()))
                                .entrySet()
                                .stream())
                        .map(size -> size.getKey() + " " + size.getValue())
                        .sorted()
                        .toList());
    }

    @Test
    void windowPastTheLimitFailsTheQuery() {
        assertThatThrownBy(() -> run(query(TUMBLE, "", GPS + ", max_points => 200")))
                .hasStackTraceContaining("a window has more than max_points, which is 200");
    }

    @Test
    void wrongUseFailsAtPlanningAndSaysWhatToWrite() {
        String right = query(TUMBLE, "", GPS);
        Map.of(
                        right.replace("(window_start, window_end)", "fleet"), "PARTITION BY (window_start, window_end)",
                        right.replace(TUMBLE, "pings")
                                        .replace(" PARTITION BY (window_start, window_end)", "")
                                        .replace("window_time", "ts"),
                                "output of TUMBLE",
                        right.replace("DESCRIPTOR(window_time)", "DESCRIPTOR(ts)"),
                                "on_time => DESCRIPTOR(window_time)",
                        right.replace("(lat, lon)", "(lat, fleet)"), "TRY_CAST(fleet AS DOUBLE)",
                        right.replace("(lat, lon)", "(lat)"), "lat_lon => DESCRIPTOR(lat, lon)",
                        right.replace("eps => 100", "eps => 0"), "eps is 0.0")
                .forEach((query, advice) -> assertThatThrownBy(() -> run(query)).hasStackTraceContaining(advice));
    }

    @Test
    void conditionsOnATimeAnAngleAndANumber() throws Exception {
        Space space = Space.gps()
                .within(Condition.difference(20_000))
                .within(Condition.angle(120))
                .within(Condition.difference(1));
        String headed = "(SELECT *, MOD(CAST(SUBSTRING(id, 2) AS INT) * 50, 720) - 360 AS heading FROM pings)";

        assertThat(
                        run(
                                query(
                                        TUMBLE.replace("TABLE pings", headed),
                                        "",
                                        "lat_lon => DESCRIPTOR(lat, lon), eps => 200, min_points => 4, conditions => 'ts=20s, heading=120deg, weight=1'")))
                .isEqualTo(Tables.expected(
                        Tables.byMinute(PINGS),
                        pings -> Points.of(
                                space,
                                pings.stream()
                                        .flatMapToDouble(ping -> DoubleStream.of(
                                                ping.lat(),
                                                ping.lon(),
                                                1000.0 * ping.second(),
                                                Integer.parseInt(ping.id().substring(1)) * 50 % 720 - 360,
                                                ping.weight()))
                                        .toArray()),
                        new DbscanParameters(200, 4)))
                .anyMatch(line -> line.contains("border"));
        assertThatThrownBy(() -> run(query(TUMBLE, "", GPS + ", conditions => 'ts=20'")))
                .hasStackTraceContaining("needs a duration");
        assertThatThrownBy(() -> run(query(TUMBLE, "", GPS + ", conditions => 'cog=20deg'")))
                .hasStackTraceContaining("conditions names 'cog'");
    }

    @Test
    void angleOutsideOneTurnGetsNullLabels() throws Exception {
        List<Tables.Ping> pings = List.of(
                new Tables.Ping("a", "f", 0, 40.6, -74.0, 150),
                new Tables.Ping("b", "f", 0, 40.6, -74.0, 155),
                new Tables.Ping("unknown", "f", 0, 40.6, -74.0, 511));

        assertThat(
                        run(
                                pings,
                                query(
                                        TUMBLE,
                                        "",
                                        "lat_lon => DESCRIPTOR(lat, lon), eps => 100, min_points => 2, conditions => 'weight=30deg'")))
                .containsExactly("a core 0", "b core 0", "unknown null null");
    }

    @Test
    void argumentsMayBeGivenByPosition() throws Exception {
        assertThat(
                        run(
                                "WITH w AS (SELECT * FROM " + TUMBLE
                                        + ") SELECT id, cluster_role, cluster_id FROM DBSCAN(TABLE w PARTITION BY (window_start, window_end), DESCRIPTOR(lat, lon), 100, 4, DEFAULT, DEFAULT, DEFAULT, DEFAULT, DEFAULT, DEFAULT, DESCRIPTOR(window_time))"))
                .isEqualTo(Tables.expected(Tables.byMinute(PINGS), Tables::gps, PARAMETERS));
    }
}
