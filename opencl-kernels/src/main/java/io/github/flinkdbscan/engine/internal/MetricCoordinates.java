package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;

/** Points as they are measured: sensor coordinates as given, GPS points as vectors on the unit sphere. */
public final class MetricCoordinates {
    private MetricCoordinates() {}

    public static int dimensions(Space space) {
        return space.isGps() ? 3 : space.dimensions();
    }

    /** Eps as a distance between places. */
    public static double radius(Space space, double eps) {
        return space.isGps() ? Sphere.chord(eps) : eps;
    }

    /** All the places, which for sensor points is the batch's own array. */
    public static double[] of(Points points) {
        if (!points.space().isGps()) {
            return points.coordinates();
        }
        double[] places = new double[points.count() * 3];
        double[] degrees = points.coordinates();
        Blocks.forEach(points.count(), (from, to) -> {
            for (int point = from; point < to; point++) {
                Sphere.project(degrees[2 * point], degrees[2 * point + 1], places, 3 * point);
            }
        });
        return places;
    }

    /** The place of one point, which for a sensor point is the same array. */
    public static double[] of(Space space, double[] point) {
        if (!space.isGps()) {
            return point;
        }
        double[] place = new double[3];
        Sphere.project(point[0], point[1], place, 0);
        return place;
    }

    /** The contract's order of input coordinates: as numbers, axis by axis, so that -0 equals 0. */
    public static int compare(double[] a, int aOffset, double[] b, int bOffset, int dimensions) {
        for (int axis = 0; axis < dimensions; axis++) {
            if (a[aOffset + axis] != b[bOffset + axis]) {
                return a[aOffset + axis] < b[bOffset + axis] ? -1 : 1;
            }
        }
        return 0;
    }
}
