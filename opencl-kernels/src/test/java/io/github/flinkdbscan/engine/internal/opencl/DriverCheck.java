package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Run in a JVM of its own, because the OpenCL driver is chosen by the environment: SHAPE COUNT SEEDS . */
final class DriverCheck {
    private DriverCheck() {}

    public static void main(String[] arguments) {
        Device device = Devices.list().get(0);
        LaunchShape shape =
                arguments[0].equals("gpu") ? LaunchShape.gpu(device).withGroupSize(16) : LaunchShape.cpu(device);
        int count = Integer.parseInt(arguments[1]);
        // GPS runs every kernel; the second space is there for conditions, and for the outliers that call up the
        // float64 filter.
        for (Space space : List.of(Space.gps(), Space.sensors(1).within(Condition.angle(0.002)))) {
            try (OpenClEngine engine = new OpenClEngine(device, shape, space, EngineOptions.of(EngineKind.OPENCL))) {
                for (int seed = 0; seed < Integer.parseInt(arguments[2]); seed++) {
                    check(engine, RandomBatch.of(space, seed, 300));
                }
                double[] even = new SplittableRandom(1)
                        .doubles(2L * count, 0, Math.sqrt(count) / 1000)
                        .toArray();

                int[] weights = IntStream.range(0, count).map(i -> 1 + i % 2).toArray();
                engine.phases.firstLinking = Linking.FACING;
                check(
                        engine,
                        new RandomBatch(
                                Points.of(space, Arrays.copyOf(even, 2 * Math.min(count, 300))),
                                new DbscanParameters(space.isGps() ? 222 : 2e-3, 3)));
                engine.phases.firstLinking = Linking.PLAIN;
                check(
                        engine,
                        new RandomBatch(
                                Points.of(space, even, weights), new DbscanParameters(space.isGps() ? 111 : 1e-3, 6)));
            } catch (EngineException e) {
                System.out.println("refused: " + e.getMessage());
            }
        }

        System.out.println("done on " + device.name() + (device.float64() ? " with" : " without") + " float64");
    }

    private static void check(OpenClEngine engine, RandomBatch batch) {
        assertThat(BruteForce.labels(
                        engine.cluster(batch.points(), batch.parameters()),
                        batch.points().count()))
                .isEqualTo(Setup.JVM_FDBSCAN.labels(batch.points(), batch.parameters()));
    }
}
