package io.github.flinkdbscan.engine.internal.choice;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.OpenClEngine;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A device beside the JVM engine on a batch of some size.
 *
 * @param difference where their labels first differ; null if they don't
 */
public record DeviceTrial(int points, @Nullable String difference, double millis, double jvmMillis) {
    private static final int POINTS = 200_000;

    private record Run(Clustering answer, double millis) {}

    /** Throws {@link EngineException} if the device fails, in the self-test or after it. */
    public static DeviceTrial of(Device device) {
        // A town that thins out from its centre, so that it has dense boxes, borders and noise.
        SplittableRandom random = new SplittableRandom(1);
        Points points = Points.of(
                Space.gps(),
                DoubleStream.generate(() -> random.nextGaussian(45, 0.05))
                        .limit(2 * POINTS)
                        .toArray());
        try (OpenClEngine engine = new OpenClEngine(device, Space.gps(), EngineOptions.of(EngineKind.OPENCL))) {
            Run own = fastest(engine, points);
            Run jvm = fastest(new JvmEngine(Algorithm.AUTO), points);
            return new DeviceTrial(
                    POINTS, Labels.firstDifference(own.answer, jvm.answer, POINTS), own.millis, jvm.millis);
        }
    }

    /** Of a few runs, since the first ones compile. */
    private static Run fastest(Engine engine, Points points) {
        return IntStream.range(0, 8)
                .mapToObj(run -> {
                    engine.settle();
                    long start = System.nanoTime();
                    Clustering answer = engine.cluster(points, new DbscanParameters(50, 5));
                    return new Run(answer, (System.nanoTime() - start) / 1e6);
                })
                .min(Comparator.comparingDouble(Run::millis))
                .orElseThrow();
    }
}
