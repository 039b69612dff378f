package io.github.flinkdbscan.jobs.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.jobs.output.Sources;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.operator.WindowReport;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void classicMistakesAreNamed() {
        assertThat(warnings(20, -74, 40.7, 2, 1)).singleElement().asString().contains("look swapped");
        assertThat(warnings(20, 0, 0, 2, 1))
                .singleElement()
                .asString()
                .contains("20 points are at (0, 0)", "--reject-zero");
        assertThat(warnings(20, 40.7, -74, 0, 20)).singleElement().asString().contains("every point is noise");
        assertThat(warnings(20, 40.7, -74, 1, 0)).singleElement().asString().contains("one cluster");
        assertThat(warnings(20, 40.7, -74, 2, 1)).isEmpty();
    }

    private static List<String> warnings(int points, double lat, double lon, int clusters, int noise) {
        Tally tally = new Tally(true, new Sources(null, List.of("f")));
        IntStream.range(0, points)
                .forEach(i -> tally.add(
                        new Reading(null, new double[] {lat, lon}, 0, null, null, null, new Origin(0, i, i), null)));
        tally.add(new WindowReport(null, 0, 1, points, clusters, noise, 0, "JVM"));
        return tally.report(0, false).stream()
                .filter(line -> line.startsWith("warning"))
                .toList();
    }
}
