package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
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
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.tools.DeviceCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Run in a JVM of its own, under {@code gpu_layer.c}: what the engine must do on a driver with the given habit. */
final class HabitCheck {
    private static final EngineOptions OPENCL = EngineOptions.of(EngineKind.OPENCL);
    private static final DbscanParameters RULE = new DbscanParameters(10, 5);

    private final Device device = Devices.list().get(0);

    private HabitCheck() {}

    public static void main(String[] arguments) throws IOException {
        HabitCheck check = new HabitCheck();
        switch (System.getenv("GPU_HABIT")) {
            case "watchdog" -> check.launchesShrinkUntilTheyPass();
            case "separate-memory" -> check.labelsAreRight();
            case "gpu-type" -> check.autoGivesAnOpenGpuSmallerBatches();
            case "slow-float64" -> check.continentStaysInFloat32();
            default -> check.lostLabelsAreNotBelieved();
        }
        System.out.println("passed");
    }

    private void launchesShrinkUntilTheyPass() {
        // Four compute units, whatever the machine has: the first launch is 65,536 walks of 256 steps.
        LaunchShape shape = new LaunchShape(1, 128, 65_536, true, false);
        Device small = OpenClEngineTest.limited(device, 256, device.localMemory(), device.memory());
        Points points = towns(70_000, 0.01);
        for (int reset = 0; reset < 2; reset++) {
            try (Engine engine = new OpenClEngine(small, shape, Space.gps(), OPENCL)) {
                assertThatThrownBy(() -> engine.cluster(points, RULE))
                        .isInstanceOf(EngineException.class)
                        .hasMessageContaining("CL_OUT_OF_RESOURCES");
            }
        }
        try (Engine engine = new OpenClEngine(small, shape, Space.gps(), OPENCL)) {
            assertRight(engine.cluster(points, RULE), points, RULE);
        }
    }

    private void lostLabelsAreNotBelieved() throws IOException {
        Points points = towns(20_000, 0.01);
        try (Engine engine = open();
                Engine auto = Engines.open(Space.gps(), EngineOptions.of(EngineKind.AUTO), DeviceAssignment.ANYWHERE)) {
            assertThat(auto.cluster(points, RULE).device()).isEqualTo(device.name());
            Files.createFile(Path.of(System.getenv("LOSE_WHILE_EXISTS")));
            assertThatThrownBy(() -> engine.cluster(points, RULE)).hasMessageContaining("did not write the labels");
            if (System.getenv("GPU_HABIT").equals("lost-kernel")) {
                // The bits of these coordinates would be the right labels, so only the mark shows the loss.
                assertThatThrownBy(() -> engine.cluster(Points.of(Space.gps(), new double[2000]), RULE))
                        .hasMessageContaining("did not write the labels");
            }
            assertRight(auto.cluster(points, RULE), points, RULE);
            assertThat(auto.fallbacks()).isEqualTo(1);
        }
        List<String> report = new ArrayList<>();
        assertThat(DeviceCheck.run(report::add)).as("%s", report).isFalse();
        assertThat(report).anyMatch(line -> line.contains("FAILED"));
    }

    private void labelsAreRight() {
        assertThat(device.sharesHostMemory()).isFalse();
        transfersLargerThanThePinnedMemoryArriveWhole();
        try (Engine engine = open()) {
            for (int seed = 0; seed < 20; seed++) {
                RandomBatch batch = RandomBatch.of(Space.gps(), seed, 8000);
                Request request = new Request(batch.points(), batch.parameters());
                assertRight(engine.cluster(batch.points(), batch.parameters()), batch.points(), batch.parameters());
                assertRight(engine.clusterAll(List.of(request, request)).get(1), batch.points(), batch.parameters());
            }
        }
    }

    private void transfersLargerThanThePinnedMemoryArriveWhole() {
        int[] values = new SplittableRandom(1).ints(40_000_001).toArray();
        try (SharedDevice shared = SharedDevice.open(device);
                DeviceQueue queue = new DeviceQueue(shared);
                Transfers transfers = new Transfers(shared, queue)) {
            DeviceBuffer small = shared.budget.allocator.allocate(4);
            DeviceBuffer large = shared.budget.allocator.allocate(4L * values.length);
            transfers.expect(4L * values.length);
            transfers.write(small, new byte[] {7, 7, 7, 7});
            transfers.write(
                    large,
                    4L * values.length,
                    (block, first) -> block.asIntBuffer().put(values, (int) (first / 4), block.capacity() / 4));
            assertThat(Arrays.mismatch(transfers.readInts(large, values.length), values))
                    .isEqualTo(-1);
            assertThat(transfers.readInts(small, 1)).containsExactly(0x07070707);
        }
    }

    private void autoGivesAnOpenGpuSmallerBatches() {
        try (Engine auto = Engines.open(Space.gps(), EngineOptions.of(EngineKind.AUTO), DeviceAssignment.ANYWHERE)) {
            assertThat(Stream.of(2000, 5000, 2000, 1999)
                            .map(count -> auto.cluster(towns(count, 0.01), RULE).device()))
                    .containsExactly("JVM", device.name(), device.name(), "JVM");
        }
    }

    private void continentStaysInFloat32() {
        Points points = towns(100_000, 20);
        try (Engine first = open();
                Engine second = open()) {
            // The rate is not known until float64 is first wanted.
            assertRight(first.cluster(points, RULE), points, RULE);
            assertRight(second.cluster(points, RULE), points, RULE);
            assertThat(first.deviceBytes() / points.count()).isGreaterThan(80);
            assertThat(second.deviceBytes() / points.count()).isLessThan(60);
        }
    }

    private Engine open() {
        return new OpenClEngine(device, LaunchShape.gpu(device), Space.gps(), OPENCL);
    }

    /** Groups of 500, with a few neighbours to a point, up to so many degrees from 48 N 10 E. */
    private static Points towns(int count, double degrees) {
        SplittableRandom random = new SplittableRandom(count);
        double[] centres = random.doubles(count / 250, -degrees, degrees).toArray();
        double[] points = new double[2 * count];
        Arrays.setAll(points, i -> (i % 2 == 0 ? 48 : 10) + centres[i % centres.length] + random.nextGaussian(0, 5e-4));
        return Points.of(Space.gps(), points);
    }

    private static void assertRight(Clustering answer, Points points, DbscanParameters rule) {
        assertThat(Labels.firstDifference(answer, Setup.JVM_FDBSCAN.cluster(points, rule), points.count()))
                .isNull();
    }
}
