package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenClEngineTest {
    private static final EngineOptions OPENCL = EngineOptions.of(EngineKind.OPENCL);
    private static final Space PLANE = Space.sensors(2);

    @Test
    void divisionByZeroStillThrows() {
        Tools.openCl();
        try (DbscanEngine engine = DbscanEngine.open(PLANE, OPENCL)) {
            int zero = engine.cluster(Points.of(PLANE, new double[2]), new DbscanParameters(1, 1))
                    .noiseCount();
            assertThatThrownBy(() -> System.out.println(7 / zero)).isInstanceOf(ArithmeticException.class);
        }
    }

    @Test
    void buffersAreReusedLinearAndReleased() {
        Tools.openCl();
        Engine engine = Engines.open(PLANE, OPENCL, DeviceAssignment.ANYWHERE);
        engine.cluster(Points.of(PLANE, new double[400_000]), new DbscanParameters(1, 5));
        long held = engine.deviceBytes();
        engine.cluster(Points.of(PLANE, new double[410_000]), new DbscanParameters(1e9, 5));
        assertThat(engine.deviceBytes()).isEqualTo(held).isLessThan(200_000 * 50);
        engine.close();
        assertThat(engine.deviceBytes()).isZero();
        assertThatThrownBy(() -> engine.cluster(Points.of(PLANE, new double[2]), new DbscanParameters(1, 1)))
                .hasMessageContaining("closed");
    }

    @Test
    void autoSendsSmallBatchesToTheJvm() {
        Device device = Tools.openCl();
        try (DbscanEngine engine = DbscanEngine.open(PLANE, EngineOptions.of(EngineKind.AUTO))) {
            assertThat(engine.cluster(Points.of(PLANE, new double[100]), new DbscanParameters(1, 5))
                            .device())
                    .isEqualTo("JVM");
            assertThat(engine.cluster(Points.of(PLANE, new double[100_000]), new DbscanParameters(1, 5))
                            .device())
                    .isEqualTo(device.name());
            assertThat(engine.cluster(Points.of(PLANE, new double[2 * 4999]), new DbscanParameters(1, 5))
                            .device())
                    .isEqualTo(device.gpu() ? device.name() : "JVM");
        }
    }

    @Test
    void reportedLimitsAreRespected() {
        Device real = Tools.openCl();
        assertThat(LaunchShape.gpu(limited(real, 48, real.localMemory(), real.memory()))
                        .groupSize())
                .isEqualTo(32);
        assertThatThrownBy(() -> new OpenClEngine(
                        limited(real, 256, 1024, real.maxAllocation()), LaunchShape.cpu(real), PLANE, OPENCL))
                .hasMessageContainingAll(real.name(), "1024 bytes of local memory");
        try (OpenClEngine engine = new OpenClEngine(
                limited(real, 256, real.localMemory(), real.memory(), 240_000, true),
                LaunchShape.cpu(real),
                PLANE,
                OPENCL)) {
            assertThat(engine.capacity(Points.of(PLANE, new double[100_000]))).isBetween(5_000, 15_000);
        }
    }

    @Test
    void selfTestCatchesAWrongAnswerInEverySpace() {
        JvmEngine right = new JvmEngine(Algorithm.AUTO);
        for (Space space : List.of(Space.gps(), Space.sensors(1), Space.sensors(2), Space.sensors(8))) {
            assertThat(SelfTest.run(space, right::cluster)).isNull();
            assertThat(SelfTest.run(
                            space,
                            (points, given) -> right.cluster(
                                    points, new DbscanParameters(given.eps() * (1 - 1e-9), given.minPoints()))))
                    .contains("came out as");
        }
    }

    static Device limited(Device real, int groupSize, long localMemory, long memory) {
        return limited(real, groupSize, localMemory, memory, memory, true);
    }

    static Device withoutWatchdog(Device real) {
        return limited(real, 256, real.localMemory(), real.memory(), real.maxAllocation(), false);
    }

    private static Device limited(
            Device real, int groupSize, long localMemory, long memory, long maxAllocation, boolean watchdog) {
        return new Device(
                0,
                real.name(),
                real.platform(),
                real.gpu(),
                real.sharesHostMemory(),
                real.float64(),
                1,
                groupSize,
                localMemory,
                memory,
                maxAllocation,
                -1,
                watchdog,
                real.platformId(),
                real.id());
    }
}
