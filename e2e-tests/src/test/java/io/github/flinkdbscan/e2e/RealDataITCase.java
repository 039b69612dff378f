package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected figures are scikit-learn's. */
class RealDataITCase {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ais_new_york_harbor_2020-06-30.csv | --engine opencl --time BaseDateTime --id MMSI --window 5m      | 500   | 5   | 12 8689 501 2425
            bus_austin_2015-03-18.csv          | --engine opencl --id vehicle_id --window 30m --accept no_fix   | 400   | 5   | 45 19690 729 11931
            earthquakes_usgs_2018-02.geojson   | --engine jvm --time time --window 1d --tile-size 300km         | 50000 | 5   | 8 1707 64 749
            sensors_pump_skab.csv              | --coordinates Current,Pressure,Temperature --window 10m        | 0.15  | 5   | 17 9405 140 1581
            chameleon_t4.8k.dat                | --coordinates 1,2 --window all                                 | 10    | 20  | 1 8000 6 653
            elki_3clusters_and_noise.txt       | --engine jvm --coordinates 1,2 --window all                    | 0.04  | 20  | 1 330 3 29
            elki_single_link_effect.txt        | --engine jvm --coordinates 1,2 --window all                    | 11.5  | 120 | 1 638 3 11
            """)
    void replayGivesThePublishedFigures(String name, String flags, double eps, int minPoints, String figures)
            throws Exception {
        if (flags.contains("opencl")) {
            Tools.openCl();
        }
        List<String> output =
                InProcess.replay(folder, RealData.file(name), flags, "--eps " + eps, "--min-points " + minPoints);
        assertThat(RealData.checkAgainstDefinition(output, new DbscanParameters(eps, minPoints))
                        .toString())
                .isEqualTo(List.of(figures.split(" ")).toString());
        assertThat(output.stream()
                        .map(line -> Product.json(line).get("window_start").asText())
                        .toList())
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --engine opencl --window 15m --eps 500 --min-points 5 --within time=60s                                  | 4 windows, 8689 points, 180 clusters, 5153 noise
        --engine jvm --window 15m --eps 500 --min-points 5 --within time=120s --within COG=30deg --tile-size 2km | 4 windows, 8689 points, 158 clusters, 5906 noise
        --engine opencl --window 10m --eps 800 --min-points 4 --within COG=45deg --within SOG=2                  | 6 windows, 8689 points, 556 clusters, 1894 noise
        """)
    void shipsUnderConditions(String flags, String totals) throws Exception {
        Tools.openCl();
        assertThat(InProcess.run(
                        0, "replay", RealData.file(RealData.SHIPS), flags, "--output", folder.resolve("ships.csv")))
                .contains(totals);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ais_new_york_harbor_2020-06-30.csv | ''                            | []
            bus_austin_2015-03-18.csv          | ''                            | []
            ais_new_york_harbor_2020-06-30.csv | --latest-per-id               | []
            bus_austin_2015-03-18.csv          | --latest-per-id               | []
            earthquakes_usgs_2018-02.geojson   | ''                            | []
            sensors_pump_skab.csv              | --coordinates 2,3,4,5,6,7,8,9 | []
            chameleon_t4.8k.dat                | --coordinates 1,2             | []
            elki_3clusters_and_noise.txt       | --coordinates 1,2             | []
            elki_single_link_effect.txt        | --coordinates 1,2             | []
            """)
    void noRuleDoubtsThem(String file, String flags, String rules) throws Exception {
        assertThat(Product.json(Product.run(0, "inspect --json", RealData.file(file), flags)
                                .out())
                        .get("doubts")
                        .findValuesAsText("rule"))
                .hasToString(rules);
    }

    @Test
    void transitRecipeFindsPairsOfBusesOnOneRouteAtOneTime() throws Exception {
        Collection<List<JsonNode>> bunches = InProcess.replay(
                        folder,
                        RealData.file("bus_austin_2015-03-18.csv"),
                        "--window 10m --eps 400m --min-points 2 --latest-per-id --key route_id,trip_headsign --within time=60s --keep speed")
                .stream()
                .map(Product::json)
                .filter(bus -> bus.get("cluster").intValue() >= 0)
                .collect(Collectors.groupingBy(
                        bus -> List.of(bus.get("key"), bus.get("window_start"), bus.get("cluster"))))
                .values();

        assertThat(bunches).hasSize(133).allSatisfy(pair -> {
            assertThat(pair).hasSize(2).map(bus -> bus.get("id")).doesNotHaveDuplicates();
            assertThat(Duration.between(
                                    Instant.parse(pair.get(0).get("time").asText()),
                                    Instant.parse(pair.get(1).get("time").asText()))
                            .abs())
                    .isLessThanOrEqualTo(Duration.ofMinutes(1));
        });
        assertThat(bunches.stream()
                        .collect(Collectors.groupingBy(
                                pair -> pair.stream()
                                        .filter(bus ->
                                                bus.at("/attributes/speed").asDouble() >= 1)
                                        .count(),
                                Collectors.counting())))
                .as("pairs, by how many of the two move")
                .isEqualTo(Map.of(0L, 66L, 1L, 42L, 2L, 25L));
    }

    @Test
    void shipsGetAHintWithoutLatestPerIdAndRaiseFewAlertsWithIt() throws Exception {
        Path alerts = folder.resolve("alerts.jsonl");
        Object[] command = {
            "replay",
            RealData.file(RealData.SHIPS),
            RealData.SHIPS_RULE,
            "--engine jvm --output",
            folder.resolve("out.csv")
        };

        assertThat(InProcess.run(0, command)).contains("332 of the 501 clusters", "--latest-per-id");
        assertThat(InProcess.run(
                        0,
                        command,
                        "--latest-per-id --track ids --track-gap 5m --alert-after 20m --members --alerts",
                        alerts))
                .contains("145 clusters", "13 alerts raised")
                .doesNotContain("warning");
        assertThat(Files.readAllLines(alerts))
                .hasSize(26)
                .map(Product::json)
                .allMatch(alert -> alert.get("members").size() >= 5);
    }

    @Test
    void mooredShipsKeepTheirTracksThroughTheHour() throws Exception {
        Path summaries = folder.resolve("summaries.geojson");
        InProcess.replay(
                folder,
                RealData.file(RealData.SHIPS),
                RealData.SHIPS_RULE,
                "--engine jvm --track ids --summaries",
                summaries);
        List<JsonNode> records = Product.json(Files.readString(summaries))
                .get("features")
                .valueStream()
                .map(feature -> feature.get("properties"))
                .toList();
        Set<JsonNode> largeAtFirst = records.stream()
                .filter(summary -> summary.get("window_start").asText().endsWith("00:00:00Z")
                        && summary.get("distinct_ids").intValue() >= 7)
                .map(summary -> summary.get("track"))
                .collect(Collectors.toSet());
        Map<Boolean, List<JsonNode>> endsByLasting = records.stream()
                .filter(end -> !end.has("cluster") && largeAtFirst.contains(end.get("track")))
                .collect(Collectors.partitioningBy(
                        end -> end.get("window_start").asText().endsWith("01:00:00Z")));
        assertThat(endsByLasting.get(true)).hasSize(7);
        // The others fuse with a neighbouring group; none is just lost.
        assertThat(endsByLasting.get(false)).hasSize(3).allMatch(end -> end.has("into"));
    }

    @Test
    void tuneFindsTheChameleonsSixShapes() throws Exception {
        assertThat(Product.run(
                                0,
                                "tune",
                                RealData.file("chameleon_t4.8k.dat"),
                                "--coordinates 1,2 --min-points 20 --engine jvm")
                        .out())
                .containsPattern("(9\\.5|10|10\\.5|11) +6 .*suggested")
                .contains("replay", "--window all");
    }
}
