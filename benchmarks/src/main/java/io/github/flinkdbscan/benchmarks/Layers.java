package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Space;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * A family of dense sets that face each other across an eps of 1, turned against every axis: lines, planes, circles, spheres
 * and tubes, one round the other.
 *
 * @param curved the axes in which a layer is a sphere. With one, it is flat
 * @param straight the further axes along which it runs
 * @param radius of the innermost layer
 * @param length along each straight axis
 * @param gap between layers, beyond eps
 * @param innerShare the part of the points that lies in the innermost layer
 */
record Layers(
        int dimensions,
        int curved,
        int straight,
        int layers,
        double radius,
        double length,
        double gap,
        double thickness,
        double innerShare,
        int minPoints) {

    static Layers random(SplittableRandom random, int dimensions) {
        int curved = random.nextInt(1, dimensions + 1);
        return new Layers(
                dimensions,
                curved,
                random.nextInt(dimensions - curved + 1),
                (int) pick(random, 2, 2, 3, 8),
                pick(random, 0, 0.03, 0.2, 0.5, 2, 10),
                pick(random, 0.1, 0.5, 1, 3, 20),
                pick(random, 1e-4, 1e-3, 1e-2, 0.1),
                pick(random, 0, 0, 0.01, 0.2),
                pick(random, 0.05, 0.5, 0.95),
                (int) pick(random, 2, 10, 100));
    }

    /** Each setting is kept, or one time in four drawn again. */
    Layers varied(SplittableRandom random) {
        Layers other = random(random, dimensions);
        Layers form = either(random, other);
        return new Layers(
                dimensions,
                form.curved,
                form.straight,
                either(random, other).layers,
                either(random, other).radius,
                either(random, other).length,
                either(random, other).gap,
                either(random, other).thickness,
                either(random, other).innerShare,
                either(random, other).minPoints);
    }

    private Layers either(SplittableRandom random, Layers other) {
        return random.nextInt(4) == 0 ? other : this;
    }

    Workload workload(String name, int count) {
        SplittableRandom random = new SplittableRandom(dimensions);
        double[] mirror =
                DoubleStream.generate(random::nextGaussian).limit(dimensions).toArray();
        double[] points = new double[count * dimensions];
        for (int first = 0; first < points.length; first += dimensions) {
            int layer = random.nextDouble() < innerShare ? 0 : random.nextInt(1, layers);
            double height = radius + layer * (1 + gap + thickness) + thickness * random.nextDouble();
            if (curved == 1) {
                points[first] = height;
            } else {
                Suite.offset(random, new double[curved], height, points, first);
            }
            for (int axis = curved; axis < curved + straight; axis++) {
                points[first + axis] = length * random.nextDouble();
            }
            reflect(points, first, mirror);
        }
        return new Workload(name, Space.sensors(dimensions), points, new DbscanParameters(1, minPoints));
    }

    /** In the plane that has this normal, which tilts the shape and keeps its distances. */
    private static void reflect(double[] points, int first, double[] normal) {
        double along = 0;
        double squares = 0;
        for (int axis = 0; axis < normal.length; axis++) {
            along += points[first + axis] * normal[axis];
            squares += normal[axis] * normal[axis];
        }
        for (int axis = 0; axis < normal.length; axis++) {
            points[first + axis] -= 2 * along / squares * normal[axis];
        }
    }

    private static double pick(SplittableRandom random, double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
