package io.github.flinkdbscan.engine.internal.pieces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PiecewiseEngineTest {
    private static final Engine JVM = new JvmEngine(Algorithm.AUTO);

    @Test
    void piecesGiveTheLabelsOfTheWhole() {
        int split = 0;
        for (int seed = 0; seed < 200; seed++) {
            RandomBatch batch = RandomBatch.of(
                    seed >= 150 ? RandomBatch.TIME_AND_HEADING : seed % 3 == 0 ? Space.gps() : Space.sensors(seed % 3),
                    seed,
                    6000);
            int count = batch.points().count();
            try {
                Clustering pieces =
                        new PiecewiseEngine(JVM, points -> count / 3).cluster(batch.points(), batch.parameters());
                Clustering whole = JVM.cluster(batch.points(), batch.parameters());
                assertThat(BruteForce.labels(pieces, count))
                        .as("seed %d", seed)
                        .isEqualTo(BruteForce.labels(whole, count));
                assertThat(pieces.clusterCount()).isEqualTo(whole.clusterCount());
                split++;
            } catch (EngineException e) {
                assertThat(e).hasMessageContaining("too close together");
            }
        }
        assertThat(split).isGreaterThan(80);
    }

    @Test
    void deviceKeepsWithinItsCap() {
        Tools.openCl();
        Points points = Points.of(
                Space.sensors(2),
                new SplittableRandom(1).doubles(400_000, 0, 400).toArray());
        DbscanParameters parameters = new DbscanParameters(1, 4);
        try (Engine capped = Engines.open(
                points.space(),
                EngineOptions.of(EngineKind.OPENCL).withDeviceMemory(2 << 20),
                DeviceAssignment.ANYWHERE)) {
            assertThat(BruteForce.labels(capped.cluster(points, parameters), points.count()))
                    .isEqualTo(Setup.JVM_DENSEBOX.labels(points, parameters));
            assertThat(capped.deviceBytes()).isBetween(1L, 2L << 20);
        }
    }

    @Test
    void heapThatNoCutDividesIsRefused() {
        assertThatThrownBy(() -> new PiecewiseEngine(JVM, points -> 100)
                        .cluster(Points.of(Space.gps(), new double[2000]), new DbscanParameters(1, 2)))
                .hasMessageContaining("1000 points lie too close together");
    }

    @Test
    void parkedVehiclesAreCutByTime() {
        double[] parked = new double[3 * 1000];
        Arrays.setAll(parked, i -> i % 3 == 2 ? i + i / 300 * 50 : 0);
        Points points = Points.of(Space.gps().within(Condition.difference(10)), parked);
        assertThat(new PiecewiseEngine(JVM, all -> 70)
                        .cluster(points, new DbscanParameters(1, 2))
                        .clusterCount())
                .isEqualTo(10);
    }
}
