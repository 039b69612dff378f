package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;

/** Points as they are measured: sensor coordinates as given, GPS positions as vectors on the unit sphere; then the values of any conditions. */
public final class MetricCoordinates {
    private MetricCoordinates() {}

    public static int dimensions(Space space) {
        return space.dimensions() + (space.isGps() ? 1 : 0);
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
        int given = points.space().dimensions();
        double[] places = new double[points.count() * (given + 1)];
        double[] degrees = points.coordinates();
        Blocks.forEach(points.count(), (from, to) -> {
            for (int point = from; point < to; point++) {
                project(degrees, given * point, given, places, (given + 1) * point);
            }
        });
        return places;
    }

    /** The place of one point, which for a sensor point is the same array. */
    public static double[] of(Space space, double[] point) {
        if (!space.isGps()) {
            return point;
        }
        double[] place = new double[point.length + 1];
        project(point, 0, point.length, place, 0);
        return place;
    }

    /** Writes the place of a GPS point of so many coordinates. */
    static void project(double[] points, int from, int given, double[] places, int to) {
        Sphere.project(points[from], points[from + 1], places, to);
        for (int axis = 2; axis < given; axis++) {
            places[to + axis + 1] = points[from + axis];
        }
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
