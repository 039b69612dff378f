package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.pieces.PiecewiseEngine;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedDeviceTest {
    private static final EngineOptions OPENCL = EngineOptions.of(EngineKind.OPENCL);
    private static final Space PLANE = Space.sensors(2);
    private static final DbscanParameters PARAMETERS = new DbscanParameters(1, 5);

    private static Points uniform(int count) {
        return Points.of(
                PLANE,
                new SplittableRandom(count)
                        .doubles(2L * count, 0, Math.sqrt(count))
                        .toArray());
    }

    private static void assertRight(Clustering answer, Points points) {
        assertThat(Labels.firstDifference(answer, Setup.JVM_FDBSCAN.cluster(points, PARAMETERS), points.count()))
                .isNull();
    }

    @Test
    void fourSlotsTakeTurnsOnASmallDevice() throws Exception {
        // Room for one of the batches below, and not for two.
        Device small = OpenClEngineTest.limited(Tools.openCl(), 256, 1 << 16, 4 << 20);
        ExecutorService slots = Executors.newFixedThreadPool(4);
        try (SharedDevice shared = SharedDevice.open(small)) {
            List<Future<Long>> peaks = new ArrayList<>();
            for (int slot = 0; slot < 4; slot++) {
                Points points = uniform(45_000 + slot);
                peaks.add(slots.submit(() -> {
                    long peak = 0;
                    try (OpenClEngine engine = new OpenClEngine(small, LaunchShape.cpu(small), PLANE, OPENCL)) {
                        for (int round = 0; round < 5; round++) {
                            long[] held = {0};
                            assertRight(
                                    engine.cluster(points, PARAMETERS, phase -> held[0] = shared.budget.held()),
                                    points);
                            peak = Math.max(peak, held[0]);
                        }
                    }
                    return peak;
                }));
            }
            for (Future<Long> peak : peaks) {
                assertThat(peak.get()).isBetween(2_000_000L, small.memory() / 8 * 7);
            }
            // The self-test of a program that is built in the background has buffers too.
            shared.settle();
            assertThat(shared.budget.held()).isZero();
        } finally {
            slots.shutdownNow();
        }
    }

    @Test
    void failedAllocationLeadsToPiecesOnTheDevice() {
        Device device = Tools.openCl();
        SharedDevice crowded = new SharedDevice(device, real -> bytes -> {
            if (bytes > 600_000) {
                throw new OpenClFailure(OpenClFailure.MEM_OBJECT_ALLOCATION_FAILURE, "");
            }
            return real.allocate(bytes);
        });
        OpenClEngine whole = new OpenClEngine(crowded, LaunchShape.cpu(device), PLANE, OPENCL);
        try (PiecewiseEngine engine = new PiecewiseEngine(whole, whole::capacity)) {
            Points points = uniform(200_000);
            Clustering answer = engine.cluster(points, PARAMETERS);
            assertRight(answer, points);
            assertThat(answer.device()).isEqualTo(device.name());
            assertThat(whole.capacity(points)).isLessThan(37_500);
        }
    }

    @Test
    void aMillionPointsTakeFewCallsAndLittleMemoryWhichIsGivenBack() {
        Device device = Tools.openCl();
        try (OpenClEngine engine = new OpenClEngine(device, LaunchShape.cpu(device), PLANE, OPENCL)) {
            // The first batch also maps the pinned memory, once.
            engine.cluster(uniform(100_000), PARAMETERS);
            Traffic before = engine.traffic();
            engine.cluster(uniform(1_000_000), PARAMETERS);
            assertThat(engine.traffic().since(before).blockingCalls()).isBetween(1L, 3L);
            assertThat(engine.traffic().since(before).launches()).isBetween(1L, 45L);
            // The host's share is an int for each label.
            assertThat(engine.deviceBytes() + 4_000_000).isLessThanOrEqualTo(50_000_000);
            for (int batch = 0; batch < 8; batch++) {
                engine.cluster(uniform(1000), PARAMETERS);
            }
            assertThat(engine.deviceBytes()).isLessThan(100_000);
        }
        assertThat(new BatchLayout(new Axes(Space.gps(), false), 1_000_000 + 1_000_000 / 32, false, false).totalBytes()
                        + 4_000_000)
                .isLessThanOrEqualTo(60_000_000);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "false | exact_add(sum, exact_multiply(difference, difference)) | fma(difference, difference, sum)",
                "true  | exact_add(sum, exact_multiply(difference, difference)) | fma(difference, difference, sum)",
                "true  | exact_add(exact_multiply(sum, square), exact_of_bits(terms[term])) | fma(sum, square, as_double(terms[term]))"
            })
    void selfTestCatchesAFusedMultiplyAdd(boolean gps, String right, String fused) {
        Device device = Tools.openCl();
        Axes axes = new Axes(gps ? Space.gps() : PLANE, false);
        try (SharedDevice shared = SharedDevice.open(device)) {
            assertThatThrownBy(() -> SelfTest.passed(
                            shared,
                            new SharedDevice.Variant(axes, LaunchShape.cpu(device), false),
                            shape -> KernelSource.of(axes, shape, false).replace(right, fused)))
                    .hasMessageContaining("failed the self-test");
        }
    }

    @Test
    void fillValuesLeaveADeviceWithoutFloat64AndTheChoiceIsRemembered() {
        Device device = Tools.openCl();
        Points points = uniform(100_000);
        for (int point = 0; point < points.count(); point += 20) {
            points.coordinates()[2 * point] = 9.97e36;
        }
        try (OpenClEngine engine =
                new OpenClEngine(device, LaunchShape.cpu(device).withoutFloat64(), PLANE, OPENCL)) {
            Clustering answer = engine.cluster(points, PARAMETERS);
            assertRight(answer, points);
            assertThat(answer.device()).isEqualTo("JVM");
            Traffic first = engine.traffic();
            engine.cluster(points, PARAMETERS);
            assertThat(engine.traffic()).isEqualTo(first);
        }
    }
}
