package io.github.flinkdbscan.engine.internal.cases;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.util.SplittableRandom;

/** A seeded batch of a kind that invites mistakes: blobs, lattices with ties, copies, outliers, far offsets, weights. */
public record RandomBatch(Points points, DbscanParameters parameters) {
    public static final Space TIME_AND_HEADING =
            Space.gps().within(Condition.difference(60_000)).within(Condition.angle(30));

    public static RandomBatch of(Space space, long seed, int mostPoints) {
        SplittableRandom random = new SplittableRandom(seed);
        int count = 1 + random.nextInt(random.nextInt(4) == 0 ? Math.min(40, mostPoints) : mostPoints);
        double eps = space.isGps() ? pick(random, 0.5, 50, 20_000, 900_000) : pick(random, 1, 0.1, 0.01, 3e7, 1e-100);
        double[] coordinates = space.isGps()
                ? onEarth(random, count, eps)
                : inSpace(random, count, space.position().dimensions(), eps);
        coordinates = withValues(random, space, coordinates, count);
        int[] weights = random.nextInt(4) == 0 ? random.ints(count, 1, 5).toArray() : null;
        int minPoints = (int) pick(random, 1, 2, 3, 4, 4, 5, 8, 20, 70);
        return new RandomBatch(
                Points.of(space, coordinates, weights), new DbscanParameters(eps, minPoints, random.nextInt(5) > 0));
    }

    /** Values that spread over a few limits: any real, or on a grid of whole numbers or tenths that ties with the limit. */
    private static double[] withValues(SplittableRandom random, Space space, double[] positions, int count) {
        int width = space.dimensions();
        int axis = space.position().dimensions();
        double[] points = new double[count * width];
        for (int point = 0; point < count; point++) {
            System.arraycopy(positions, point * axis, points, point * width, axis);
        }
        for (Condition condition : space.conditions()) {
            double spread = Math.max(condition.limit(), 1) * pick(random, 0, 0.5, 1, 1.5, 3, 12);
            double perUnit = pick(random, 0, 0.001, 0.1, 1, 1, 4, 10, 10);
            double offset = condition.angular() ? pick(random, 0, 0, 180, -720) : pick(random, 0, 0, 0.3, 1.7e12);
            int strays = (int) pick(random, 0, 0, 0, 2, count / 2.0);
            double stray = pick(random, 1e7, -1e15, 1e300, 1e-300);
            for (int point = 0; point < count; point++) {
                double value =
                        spread * (random.nextDouble() - 0.5) + (point < strays && Math.abs(stray) > 1 ? stray : 0);
                value = offset + (perUnit == 0 ? value : Math.rint(value * perUnit) / perUnit);
                points[point * width + axis] =
                        point < strays && Math.abs(stray) < 1 ? stray * random.nextInt(-1, 2) : value;
            }
            axis++;
        }
        return points;
    }

    private static double[] inSpace(SplittableRandom random, int count, int dimensions, double eps) {
        double[] points = inEps(random, count, dimensions);
        double lattice = pick(random, 0, 0, 1, 2, 5);
        double offset = pick(random, 0, 0, 6_450_000, -1e11);
        int strays = (int) pick(random, 0, 0, 1, count / 10.0, count / 2.0);
        double strayOffset = pick(random, 1e3, 1e6, 1e12, 1e40);
        for (int i = 0; i < points.length; i++) {
            double value = lattice == 0 ? points[i] : Math.rint(points[i] * lattice) / lattice;
            points[i] = (value + offset + (i / dimensions < strays ? strayOffset : 0)) * eps;
        }
        return points;
    }

    /** Around a city, the antimeridian or a pole, with longitudes in either convention. */
    private static double[] onEarth(SplittableRandom random, int count, double eps) {
        double[] points = inEps(random, count, 2);
        double lat = Math.toRadians(pick(random, 0, 52.5, -33, 90, -89.9999));
        double lon = Math.toRadians(pick(random, 0, 13.4, 180, -179.999, -74));
        boolean eastOnly = random.nextBoolean();
        for (int i = 0; i < count; i++) {
            double north = points[2 * i] * eps / 6_371_008.8;
            double east = points[2 * i + 1] * eps / 6_371_008.8;
            double outward = Math.cos(lat) - north * Math.sin(lat);
            double x = outward * Math.cos(lon) - east * Math.sin(lon);
            double y = outward * Math.sin(lon) + east * Math.cos(lon);
            double degreesEast = Math.toDegrees(Math.atan2(y, x));
            points[2 * i] = Math.toDegrees(Math.atan2(Math.sin(lat) + north * Math.cos(lat), Math.hypot(x, y)));
            points[2 * i + 1] = eastOnly && degreesEast < 0 ? degreesEast + 360 : degreesEast;
        }
        return points;
    }

    private static double[] inEps(SplittableRandom random, int count, int dimensions) {
        double side = Math.pow(count, 1.0 / dimensions) * pick(random, 0.4, 0.7, 1);
        double[] points =
                random.doubles((long) count * dimensions, -side / 2, side / 2).toArray();
        int anchors = 1 + random.nextInt(Math.min(count, 12));
        double spread = pick(random, 0, 0.05, 0.4, 1);
        int blobbed = (int) (count * pick(random, 0, 0.3, 0.9));
        for (int i = anchors; i < blobbed; i++) {
            int anchor = random.nextInt(anchors);
            for (int axis = 0; axis < dimensions; axis++) {
                points[i * dimensions + axis] = points[anchor * dimensions + axis] + spread * random.nextGaussian();
            }
        }
        return points;
    }

    private static double pick(SplittableRandom random, double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
