package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Sphere;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Short batches that a program must label as the JVM engine does before it is trusted. */
final class SelfTest {
    /** Enough for several buckets. */
    private static final int COUNT = 300;

    /** Knots of a lattice give pairs exactly eps apart, ties and copies; the heap at the end gives a dense box. */
    private static final int HEAP = 40;

    /** That of every condition. */
    static final double LIMIT = 30;

    /** So few steps that walks pause even in these batches. */
    private static final WalkLimits PAUSING = new WalkLimits(2 * COUNT, 4);

    private SelfTest() {}

    /** Builds a program, and throws {@link EngineException} if it fails. */
    static Program passed(SharedDevice shared, SharedDevice.Variant variant, Function<LaunchShape, String> source) {
        Program program = Program.build(shared, variant.shape(), source);
        String fault = "it did not finish";
        try (Phases phases = new Phases(shared, program.shape(), EngineOptions.of(EngineKind.OPENCL))) {
            phases.limits = PAUSING;
            fault = run(variant.axes().space(), (points, parameters) -> {
                DbscanParameters other = new DbscanParameters(3 * parameters.eps(), 1 + parameters.minPoints());
                List<Request> twice = List.of(new Request(points, other), new Request(points, parameters));
                Batch batch = variant.axes().keyed() ? Batch.joining(twice) : Batch.of(points, parameters);
                Labels answer =
                        phases.run(program, variant.wideFilter(), batch, new Filter(batch, 1), PhaseListener.NONE);
                answer = answer == null ? new Labels(new int[batch.count()], 0, "") : answer;
                return variant.axes().keyed()
                        ? Batch.part(answer.encoded(), twice, "").get(1)
                        : answer;
            });
        } finally {
            // A driver may finish compiling only at the first launch.
            SignalHandlers.restore();
            if (fault != null) {
                program.close();
            }
        }
        if (fault != null) {
            throw new EngineException(shared.device.name() + " is refused because it failed the self-test: " + fault);
        }
        return program;
    }

    /** Returns the first difference, or null. */
    static @Nullable String run(Space space, BiFunction<Points, DbscanParameters, Clustering> engine) {
        double step = space.isGps() ? 1e-3 : 0.1;
        SplittableRandom random = new SplittableRandom(1);
        double eps = space.isGps() ? Math.toRadians(step) * Sphere.RADIUS_METRES : step;
        String fault = compare(Points.of(space, lattice(space, step, 0, random)), new DbscanParameters(eps, 3), engine);
        if (fault == null) {
            int[] weights = random.ints(COUNT, 1, 4).toArray();
            fault = compare(
                    Points.of(space, lattice(space, step, 0.1, random), weights), new DbscanParameters(eps, 5), engine);
        }
        return fault != null ? fault : findFusedMultiplyAdd(space, engine);
    }

    /** On one axis a distance has no sum, so there is nothing to fuse. */
    private static @Nullable String findFusedMultiplyAdd(
            Space space, BiFunction<Points, DbscanParameters, Clustering> engine) {
        if (!space.isGps()) {
            // Both pairs are about 5.5 apart, and a fused multiply-add puts one of them on the other side.
            return space.position().dimensions() == 1
                    ? null
                    : compare(onPlane(space, 0, 0, 3.3, 4.4, -4.4, -3.3), new DbscanParameters(5.5, 2), engine);
        }
        // This pair is within this eps and beyond the next smaller one, so the last bit of its distance shows.
        // Fusing changes that bit, whether it is in the series, the vectors or the sum.
        Points pair = onPlane(space, 47, 31, 47.004, 31.005);
        double eps = 584.4586629671982;
        String fault = compare(pair, new DbscanParameters(eps, 2), engine);
        return fault != null ? fault : compare(pair, new DbscanParameters(Math.nextDown(eps), 2), engine);
    }

    /** The values of conditions are a limit apart, across the wrap of an angle. Shifted, float32 can't settle those ties. */
    private static double[] lattice(Space space, double step, double shift, SplittableRandom random) {
        int dimensions = space.dimensions();
        int ofPosition = space.position().dimensions();
        double[] coordinates = new double[COUNT * dimensions];
        for (int i = 0; i < (COUNT - HEAP) * dimensions; i++) {
            int axis = i % dimensions;
            int knots = ofPosition == 1 ? 250 : axis < 2 ? 24 : 1;
            coordinates[i] = axis < ofPosition ? random.nextInt(knots) * step : random.nextInt(-1, 2) * LIMIT + shift;
        }
        return coordinates;
    }

    /** Points with the given first two coordinates, and zero for the rest. */
    private static Points onPlane(Space space, double... pairs) {
        double[] coordinates = new double[pairs.length / 2 * space.dimensions()];
        for (int point = 0; point < pairs.length / 2; point++) {
            System.arraycopy(pairs, 2 * point, coordinates, point * space.dimensions(), 2);
        }
        return Points.of(space, coordinates);
    }

    private static @Nullable String compare(
            Points points, DbscanParameters parameters, BiFunction<Points, DbscanParameters, Clustering> engine) {
        return Labels.firstDifference(
                engine.apply(points, parameters),
                new JvmEngine(Algorithm.FDBSCAN).cluster(points, parameters),
                points.count());
    }
}
