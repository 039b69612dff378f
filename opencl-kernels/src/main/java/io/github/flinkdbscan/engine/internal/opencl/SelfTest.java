package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Sphere;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A short batch that a program must label as the JVM engine does before it is trusted. */
final class SelfTest {
    private static final int COUNT = 300;

    /** Knots of a lattice give pairs exactly eps apart, ties and copies; the heap at the end gives a dense box. */
    private static final int HEAP = 40;

    private SelfTest() {}

    /** Returns the first difference, or null. */
    static @Nullable String run(Space space, BiFunction<Points, DbscanParameters, Clustering> engine) {
        int dimensions = space.dimensions();
        double step = space.isGps() ? 1e-3 : 0.1;
        SplittableRandom random = new SplittableRandom(1);
        double[] coordinates = new double[COUNT * dimensions];
        for (int i = 0; i < (COUNT - HEAP) * dimensions; i++) {
            int knots = dimensions == 1 ? 250 : i % dimensions < 2 ? 24 : 1;
            coordinates[i] = random.nextInt(knots) * step;
        }
        Points points = Points.of(space, coordinates);
        DbscanParameters parameters =
                new DbscanParameters(space.isGps() ? Math.toRadians(step) * Sphere.RADIUS_METRES : step, 3);
        Clustering expected = new JvmEngine(Algorithm.FDBSCAN).cluster(points, parameters);
        Clustering actual = engine.apply(points, parameters);
        for (int point = 0; point < COUNT; point++) {
            if (actual.cluster(point) != expected.cluster(point) || actual.role(point) != expected.role(point)) {
                return "point " + point + " came out as " + actual.role(point) + " in cluster " + actual.cluster(point)
                        + ", not " + expected.role(point) + " in cluster " + expected.cluster(point);
            }
        }
        return null;
    }
}
