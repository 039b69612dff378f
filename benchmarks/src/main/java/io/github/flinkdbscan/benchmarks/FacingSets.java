package io.github.flinkdbscan.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Two dense sets that are just over an eps of 1 apart everywhere, and parallel to no axis. Boxes can't tell them apart. */
final class FacingSets {
    private FacingSets() {}

    /** Two flat patches: lines in 2D, and planes above. */
    static double[] sheets(int count, int dimensions, double gap) {
        SplittableRandom random = new SplittableRandom(dimensions);
        double[] points = random.doubles((long) count * dimensions, 0, dimensions == 2 ? 3 : 1)
                .toArray();
        for (int point = 0; point < count; point++) {
            int first = point * dimensions;
            double shift = point % 2 * gap / Math.sqrt(dimensions)
                    - Arrays.stream(points, first, first + dimensions).sum() / dimensions;
            for (int axis = 0; axis < dimensions; axis++) {
                points[first + axis] += shift;
            }
        }
        return points;
    }

    /** In metres: two carriageways of 30 m that are 10.1 m apart. On the Earth they are lines in space, thin in two directions. */
    static double[] roads(int count) {
        return Arrays.stream(sheets(count, 2, 1.01)).map(x -> 10 * x).toArray();
    }

    /** A sphere of this radius, which at 0 is copies of one point, inside another that is 1.001 farther out. */
    static double[] shells(int count, int dimensions, double radius) {
        SplittableRandom random = new SplittableRandom(dimensions);
        double[] points = new double[count * dimensions];
        for (int point = 0; point < count; point++) {
            Suite.offset(random, new double[dimensions], radius + point % 2 * 1.001, points, point * dimensions);
        }
        return points;
    }
}
