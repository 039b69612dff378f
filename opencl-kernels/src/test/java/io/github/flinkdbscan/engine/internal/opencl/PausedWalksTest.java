package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PausedWalksTest {
    @ParameterizedTest
    @EnumSource(Linking.class)
    void walksThatPauseAtEveryChanceGiveTheSameLabels(Linking linking) {
        Device device = Tools.openCl();
        for (Space space : List.of(Space.sensors(3), RandomBatch.TIME_AND_HEADING)) {
            try (OpenClEngine engine =
                    new OpenClEngine(device, LaunchShape.gpu(device), space, EngineOptions.of(EngineKind.OPENCL))) {
                engine.phases.firstLinking = linking;
                for (int seed = 0; seed < 30; seed++) {
                    RandomBatch batch = RandomBatch.of(space, seed, 9000);
                    engine.phases.limits = new WalkLimits(1000, 4 + seed % 5);
                    assertThat(Labels.firstDifference(
                                    engine.cluster(batch.points(), batch.parameters()),
                                    Setup.JVM_FDBSCAN.cluster(batch.points(), batch.parameters()),
                                    batch.points().count()))
                            .as("%s, seed %d", space, seed)
                            .isNull();
                }
                assertThat(engine.traffic().blockingCalls())
                        .as("a batch whose walks never pause waits at most seven times")
                        .isGreaterThan(30 * 7);
            }
        }
    }

    @Test
    void deviceWithNoWatchdogIsNotWaitedForBetweenWalksUntilItFails() {
        Device device = OpenClEngineTest.withoutWatchdog(Tools.openCl());
        LaunchShape shape = LaunchShape.gpu(device);
        Points points = Points.of(
                Space.sensors(3),
                new SplittableRandom(1).doubles(3 * 9000, 0, 20).toArray());
        DbscanParameters parameters = new DbscanParameters(1, 5);
        try (OpenClEngine engine =
                new OpenClEngine(device, shape, points.space(), EngineOptions.of(EngineKind.OPENCL))) {
            engine.cluster(points, parameters);
            Traffic before = engine.traffic();
            assertThat(Labels.firstDifference(
                            engine.cluster(points, parameters),
                            Setup.JVM_FDBSCAN.cluster(points, parameters),
                            points.count()))
                    .isNull();
            assertThat(engine.traffic().since(before).blockingCalls()).isEqualTo(2);
        }
        assertThat(WalkLimits.of(shape, device, 1)).isEqualTo(new WalkLimits(4096, 128));
    }

    @Test
    void limitsShrinkWithEachResetDownToAFloor() {
        Device device = OpenClEngineTest.limited(Tools.openCl(), 256, 1 << 16, 1 << 30);
        assertThat(IntStream.of(0, 1, 2, 1000)
                        .mapToObj(resets -> WalkLimits.of(LaunchShape.gpu(device), device, resets)))
                .containsExactly(
                        new WalkLimits(16_384, 256),
                        new WalkLimits(4096, 128),
                        new WalkLimits(1024, 64),
                        new WalkLimits(128, 64));
        assertThat(WalkLimits.of(LaunchShape.cpu(device), device, 9))
                .isEqualTo(WalkLimits.of(LaunchShape.cpu(device), device, 0));
    }
}
