package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Sphere;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** Seeded sets: the shapes that DBSCAN papers time, a city, and the inputs on which implementations collapse. */
final class Suite {
    private static final double DOMAIN = 1e5;
    private static final int MOST_GAUSS = 200_000;

    /** The sets on which peers are timed too. */
    static final List<String> COMPARED = List.of(
            "walks2d",
            "walks3d",
            "walks5d",
            "walks7d",
            "mixed2d",
            "mixed3d",
            "mixed5d",
            "mixed7d",
            "uniform2d",
            "city2d",
            "gauss5d",
            "gauss7d");

    /** The slowest that {@code bench shapes} has found. */
    private static final Map<String, Layers> FOUND = new TreeMap<>(Map.of(
            "hub2d", new Layers(2, 2, 0, 2, 0.2, 1, 0.01, 0, 0.95, 100),
            "tube3d", new Layers(3, 2, 1, 2, 0, 3, 1e-4, 0, 0.5, 100),
            "cubes5d", new Layers(5, 1, 3, 3, 0.5, 0.1, 1e-3, 0, 0.05, 2)));

    private Suite() {}

    /** What a hard shape's time is a multiple of. */
    static Workload yardstick(int count) {
        return Objects.requireNonNull(of(count).get("uniform2d")).get();
    }

    /** Made on demand, so that only one is in memory at a time. */
    static Map<String, Supplier<Workload>> of(int count) {
        Map<String, Supplier<Workload>> sets = new LinkedHashMap<>();
        Space plane = Space.sensors(2);
        for (int dimensions : new int[] {2, 3, 5, 7}) {
            Space space = Space.sensors(dimensions);
            add(sets, "walks" + dimensions + "d", space, 1000, 10, () -> walks(count, dimensions, false));
            add(sets, "mixed" + dimensions + "d", space, 1000, 10, () -> walks(count, dimensions, true));
        }
        add(sets, "uniform2d", plane, 1, 5, () -> uniform(count));
        add(sets, "city2d", plane, 50, 10, () -> city(count));
        // Of full rank, where every axis counts. These cost so much more that they have at most 200,000 points.
        add(sets, "gauss5d", Space.sensors(5), 0.3, 14, () -> gauss(Math.min(count, MOST_GAUSS), 5));
        add(sets, "gauss7d", Space.sensors(7), 0.7, 14, () -> gauss(Math.min(count, MOST_GAUSS), 7));
        add(sets, "city-gps", Space.gps(), 50, 10, () -> inDegrees(city(count)));
        Space moving = Space.gps().within(Condition.difference(60_000)).within(Condition.angle(30));
        add(sets, "city-within", moving, 50, 10, () -> withTimeAndHeading(inDegrees(city(count))));
        add(sets, "parked-gps", Space.gps(), 50, 10, () -> inDegrees(parked(count)));
        add(sets, "parked-within", moving, 50, 10, () -> withTimeAndHeading(inDegrees(parked(count))));
        add(sets, "copies", plane, 1, 5, () -> new double[2 * count]);
        add(sets, "near-blobs", plane, 1, 5, () -> twoBlobs(count, 0.5, 1.0001));
        add(sets, "near-heaps", plane, 1, 5, () -> twoBlobs(count, 0, 1 + 1e-12));
        add(sets, "lines2d", plane, 1, 10, () -> FacingSets.sheets(count, 2, 1.0001));
        add(sets, "planes3d", Space.sensors(3), 1, 10, () -> FacingSets.sheets(count, 3, 1.01));
        add(sets, "planes5d", Space.sensors(5), 1, 10, () -> FacingSets.sheets(count, 5, 1.01));
        add(sets, "ring2d", plane, 1, 10, () -> FacingSets.shells(count, 2, 0));
        add(sets, "ring3d", Space.sensors(3), 1, 10, () -> FacingSets.shells(count, 3, 0));
        add(sets, "circles2d", plane, 1, 10, () -> FacingSets.shells(count, 2, 0.5));
        add(sets, "spheres3d", Space.sensors(3), 1, 10, () -> FacingSets.shells(count, 3, 0.5));
        add(sets, "roads-gps", Space.gps(), 10, 10, () -> inDegrees(FacingSets.roads(count)));
        FOUND.forEach((name, shape) -> sets.put(name, () -> shape.workload(name, count)));
        // Its time still grows nearly with the square of its size.
        sets.put(
                "spheres5d",
                () -> new Layers(5, 5, 0, 3, 0.5, 1, 1e-4, 0, 0.05, 2).workload("spheres5d", Math.min(count, 20_000)));
        add(sets, "outlier", plane, 1, 5, () -> moved(uniform(count), 1, 1e12));
        add(sets, "far-halves", plane, 1, 5, () -> moved(uniform(count), count / 2, 1e12));
        add(sets, "fill-values", plane, 1, 5, () -> moved(uniform(count), count / 20, 9.97e36));
        add(sets, "globe-5m", Space.gps(), 5, 5, () -> globe(count));
        add(sets, "huge-eps", plane, 1e7, 5, () -> uniform(count));
        return sets;
    }

    private static void add(
            Map<String, Supplier<Workload>> sets,
            String name,
            Space space,
            double eps,
            int minPoints,
            Supplier<double[]> points) {
        sets.put(
                name,
                () -> new Workload(
                        name, space, shuffled(points.get(), space.dimensions()), new DbscanParameters(eps, minPoints)));
    }

    /** After Gan and Tao's seed spreader: ten walks that drop 100 points in a ball at each step, and a little noise. */
    private static double[] walks(int count, int dimensions, boolean mixedDensity) {
        SplittableRandom random = new SplittableRandom(dimensions);
        double[] points = random.doubles((long) count * dimensions, 0, DOMAIN).toArray();
        int walked = count - count / 10_000;
        for (int walk = 0; walk < 10; walk++) {
            double radius = mixedDensity ? 100.0 * (walk + 1) : 100;
            double[] centre = random.doubles(dimensions, 0, DOMAIN).toArray();
            for (int point = walked / 10 * walk; point < walked / 10 * (walk + 1); point++) {
                if (point % 100 == 0) {
                    offset(random, centre, radius * dimensions / 2, centre, 0);
                }
                offset(
                        random,
                        centre,
                        radius * Math.pow(random.nextDouble(), 1.0 / dimensions),
                        points,
                        point * dimensions);
            }
        }
        return points;
    }

    static void offset(SplittableRandom random, double[] from, double distance, double[] to, int slot) {
        double[] direction =
                DoubleStream.generate(random::nextGaussian).limit(from.length).toArray();
        double length = Math.sqrt(Arrays.stream(direction).map(x -> x * x).sum());
        for (int axis = 0; axis < from.length; axis++) {
            to[slot + axis] = from[axis] + direction[axis] / length * distance;
        }
    }

    private static double[] gauss(int count, int dimensions) {
        SplittableRandom random = new SplittableRandom(dimensions);
        return DoubleStream.generate(random::nextGaussian)
                .limit((long) count * dimensions)
                .toArray();
    }

    /** Three others within 1 of each point, whatever the count. */
    private static double[] uniform(int count) {
        return new SplittableRandom(1)
                .doubles(2L * count, 0, Math.sqrt(count * Math.PI / 3))
                .toArray();
    }

    /** Metres: traffic on a street grid that thins out from the centre, with a fifth of it waiting at ranks. */
    static double[] city(int count) {
        SplittableRandom random = new SplittableRandom(2);
        double[] ranks = DoubleStream.generate(() -> 250 * Math.rint(random.nextGaussian(0, 16)))
                .limit(120)
                .toArray();
        double[] points = new double[2 * count];
        for (int point = 0; point < count; point++) {
            double distance = 3000 * (random.nextExponential() + random.nextExponential());
            double bearing = random.nextDouble(2 * Math.PI);
            double[] at = {distance * Math.cos(bearing), distance * Math.sin(bearing)};
            at[point % 2] = 250 * Math.rint(at[point % 2] / 250) + random.nextGaussian(0, 8);
            int rank = (int) Math.pow(ranks.length / 2.0, random.nextDouble());
            for (int axis = 0; axis < 2; axis++) {
                points[2 * point + axis] =
                        point % 5 == 0 ? Math.rint(ranks[2 * rank + axis] + random.nextGaussian(0, 5)) : at[axis];
            }
        }
        return points;
    }

    /** The city, with nine points in ten on five spots. One of those has no GPS noise, so its points are copies. */
    private static double[] parked(int count) {
        SplittableRandom random = new SplittableRandom(6);
        double[] points = city(count);
        for (int i = 0; i < points.length; i++) {
            int spot = i / 2 % 50 / 10;
            points[i] = i / 2 % 10 == 9 ? points[i] : 1500.0 * spot + random.nextGaussian(0, 2.0 * spot);
        }
        return points;
    }

    /** Adds whole seconds from a quarter of an hour, in epoch milliseconds, and any heading to a tenth of a degree. */
    private static double[] withTimeAndHeading(double[] positions) {
        SplittableRandom random = new SplittableRandom(7);
        double[] points = new double[2 * positions.length];
        for (int point = 0; point < positions.length / 2; point++) {
            System.arraycopy(positions, 2 * point, points, 4 * point, 2);
            points[4 * point + 2] = 1.7e12 + 1000.0 * random.nextInt(900);
            points[4 * point + 3] = random.nextInt(3600) / 10.0;
        }
        return points;
    }

    /** Lays points in metres on the Earth, around 52.5 N 13.4 E. */
    static double[] inDegrees(double[] metres) {
        double[] degrees = new double[metres.length];
        double east = Sphere.METRES_PER_DEGREE * Math.cos(Math.toRadians(52.5));
        Arrays.setAll(degrees, i -> i % 2 == 0 ? 52.5 + metres[i] / Sphere.METRES_PER_DEGREE : 13.4 + metres[i] / east);
        return degrees;
    }

    private static double[] twoBlobs(int count, double side, double gap) {
        return moved(
                new SplittableRandom(3).doubles(2L * count).map(x -> x * side).toArray(), count / 2, side + gap);
    }

    private static double[] moved(double[] points, int howMany, double by) {
        for (int point = 0; point < howMany; point++) {
            points[2 * point] += by;
        }
        return points;
    }

    private static double[] globe(int count) {
        double[] points = new SplittableRandom(4).doubles(2L * count, -1, 1).toArray();
        Arrays.setAll(points, i -> i % 2 == 0 ? Math.toDegrees(Math.asin(points[i])) : 180 * points[i]);
        return points;
    }

    private static double[] shuffled(double[] points, int dimensions) {
        SplittableRandom random = new SplittableRandom(5);
        for (int point = points.length / dimensions - 1; point > 0; point--) {
            int other = random.nextInt(point + 1);
            for (int axis = 0; axis < dimensions; axis++) {
                double value = points[point * dimensions + axis];
                points[point * dimensions + axis] = points[other * dimensions + axis];
                points[other * dimensions + axis] = value;
            }
        }
        return points;
    }
}
