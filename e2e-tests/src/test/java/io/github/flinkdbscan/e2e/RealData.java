package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The public files with known results, which the project does not carry. */
final class RealData {
    static final String SHIPS = "ais_new_york_harbor_2020-06-30.csv";
    static final String SHIPS_RULE = "--window 5m --eps 500 --min-points 5";

    private RealData() {}

    static Path file(String name) {
        String folder = System.getProperty("flinkdbscan.data", "");
        Tools.skipUnless(!folder.isBlank(), "the real data files (-Dflinkdbscan.data=FOLDER)");
        return Path.of(folder, name);
    }

    /** Clusters each window again by brute force, from the output's own coordinates. Returns windows, points, clusters, noise. */
    static List<Integer> checkAgainstDefinition(List<String> assignments, DbscanParameters parameters) {
        Collection<List<JsonNode>> windows = assignments.stream()
                .map(Product::json)
                .collect(Collectors.groupingBy(record -> record.path("key") + " " + record.get("window_start")))
                .values();
        int clusters = 0;
        for (List<JsonNode> window : windows) {
            boolean gps = window.get(0).has("lat");
            double[] coordinates = window.stream()
                    .flatMap(record -> gps
                            ? Stream.of(record.get("lat"), record.get("lon"))
                            : record.get("coordinates").valueStream())
                    .mapToDouble(JsonNode::doubleValue)
                    .toArray();
            Points points =
                    Points.of(gps ? Space.gps() : Space.sensors(coordinates.length / window.size()), coordinates);
            assertThat(window.stream()
                            .map(record ->
                                    record.get("role").asText().toUpperCase(Locale.ROOT) + " " + record.get("cluster"))
                            .toList())
                    .isEqualTo(BruteForce.labels(points, parameters));
            clusters += window.stream()
                            .mapToInt(record -> record.get("cluster").intValue())
                            .max()
                            .orElseThrow()
                    + 1;
        }
        return List.of(windows.size(), assignments.size(), clusters, (int)
                assignments.stream().filter(line -> line.contains("\"noise\"")).count());
    }
}
