package io.github.flinkdbscan.jobs.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TuningTest {
    @Test
    void suggestionFindsTheBlobsAtAnyScale() throws IOException {
        for (double scale : new double[] {1e-4, 1, 3e6}) {
            Random random = new Random(1);
            double[] blobs = IntStream.range(0, 4000)
                    .mapToDouble(i -> scale
                            * (i < 300 ? random.nextDouble() * 100 : i / 2 % 4 * 25 + 10 + random.nextDouble() * 8))
                    .toArray();
            Tuning tuning = tune(blobs, 10);
            assertThat(tuning.suggested().clusters()).isEqualTo(4);
            assertThat(tuning.suggested().noise()).isBetween(100L, 200L);
            assertThat(tuning.trials()).contains(tuning.suggested()).hasSizeGreaterThan(4);
        }
    }

    @Test
    void dataThatSaysNothingOfEpsIsRefused() {
        assertThatThrownBy(() -> tune(new double[] {1, 2}, 5)).hasMessageContaining("no sampled window has 5 points");
        assertThatThrownBy(() -> tune(new double[40], 5)).hasMessageContaining("core at any eps");
    }

    private static Tuning tune(double[] coordinates, int minPoints) throws IOException {
        Points points = Points.of(Space.sensors(2), coordinates);
        return Tuning.of(
                List.of(points), minPoints, DbscanEngine.open(points.space(), EngineOptions.of(EngineKind.JVM)));
    }
}
