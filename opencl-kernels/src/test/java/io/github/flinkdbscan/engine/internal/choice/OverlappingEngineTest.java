package io.github.flinkdbscan.engine.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverlappingEngineTest {
    private static final Space PLANE = Space.sensors(2);

    private static List<Request> run(int windows) {
        return IntStream.range(0, windows)
                .mapToObj(window -> new Request(
                        Points.of(
                                PLANE,
                                new SplittableRandom(window)
                                        .doubles(2L * (OverlappingEngine.LARGE + 9000 * window), 0, 200)
                                        .toArray()),
                        new DbscanParameters(1, 3 + window)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MAX_VALUE, 4 << 20})
    void runOfWindowsGetsTheLabelsOfEachAloneEvenWithRoomForOne(long memory) {
        Tools.openCl();
        List<Request> run = run(5);
        Engine engine = Engines.open(
                PLANE, EngineOptions.of(EngineKind.OPENCL).withDeviceMemory(memory), DeviceAssignment.ANYWHERE);
        try (engine) {
            List<Clustering> answers = engine.clusterAll(run);
            for (int window = 0; window < run.size(); window++) {
                Points points = run.get(window).points();
                assertThat(Labels.firstDifference(
                                answers.get(window),
                                Setup.JVM_FDBSCAN.cluster(
                                        points, run.get(window).parameters()),
                                points.count()))
                        .isNull();
            }
        }
        assertThat(engine.deviceBytes()).isZero();
    }

    @Test
    void twoWindowsAreInHandAtOnceAndEitherFailureIsThrown() {
        for (int failing = 0; failing < 2; failing++) {
            Phaser both = new Phaser(2);
            int failsAt = run(2).get(failing).points().count();
            try (Engine engine = new OverlappingEngine(() -> new Meeting(both, failsAt))) {
                assertThatThrownBy(() -> engine.clusterAll(run(2)))
                        .isInstanceOf(EngineException.class)
                        .hasMessage("reset");
            }
        }
    }

    /** Waits in each batch until another engine is in one too. */
    private record Meeting(Phaser both, int failsAt) implements Engine {
        @Override
        public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
            assertThatCode(() -> both.awaitAdvanceInterruptibly(both.arrive(), 1, TimeUnit.MINUTES))
                    .doesNotThrowAnyException();
            if (points.count() == failsAt) {
                throw new EngineException("reset");
            }
            return new Labels(new int[points.count()], 1, device());
        }

        @Override
        public String device() {
            return "meeting";
        }

        @Override
        public void close() {}
    }
}
