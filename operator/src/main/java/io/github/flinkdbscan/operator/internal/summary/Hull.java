package io.github.flinkdbscan.operator.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * The convex hull of positions in the plane of longitude and latitude, where GeoJSON draws its straight edges.
 * Longitudes run on past 180 until the outline is cut.
 */
final class Hull {
    static final int MAX_CORNERS = 32;

    private static final int COMPACT_AT = 4096;
    private static final double OUTWARD_DEGREES = 1e-9;
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private final List<Coordinate> points = new ArrayList<>();
    private int limit = COMPACT_AT;

    static double wrap(double lon) {
        return lon > 180 ? lon - 360 : lon < -180 ? lon + 360 : lon;
    }

    /** All longitudes between two latitudes: the outline of a cluster round a pole. */
    static List<List<Double>> band(double south, double north) {
        return List.of(positions(FACTORY.toGeometry(new Envelope(-180, 180, south, north))));
    }

    void add(double lon, double lat) {
        points.add(new Coordinate(lon + 0.0, lat + 0.0));
        if (points.size() >= limit) {
            List<Coordinate> corners = List.of(hullOf(points).getCoordinates());
            points.clear();
            points.addAll(corners);
            limit = 2 * corners.size() + COMPACT_AT;
        }
    }

    double[] corners() {
        return Arrays.stream(hullOf(points).getCoordinates())
                .flatMapToDouble(corner -> DoubleStream.of(corner.x, corner.y))
                .toArray();
    }

    List<List<Double>> outline() {
        Geometry hull = hullOf(points);
        if (hull.getNumPoints() > MAX_CORNERS + 1) {
            hull = enclosing(hull);
        }
        if (hull.getEnvelopeInternal().getMinX() >= -180
                && hull.getEnvelopeInternal().getMaxX() <= 180) {
            return List.of(positions(hull));
        }
        Geometry world = FACTORY.toGeometry(new Envelope(-180, 180, -90, 90));
        List<List<Double>> parts = new ArrayList<>();
        for (int shift = -360; shift <= 360; shift += 360) {
            Geometry part = OverlayNGRobust.overlay(
                    AffineTransformation.translationInstance(shift, 0).transform(hull), world, OverlayNG.INTERSECTION);
            // Rounding in the shift can bend or flatten a sliver; its hull is valid again.
            Geometry convex = hullOf(List.of(part.getCoordinates()));
            if (!convex.isEmpty()) {
                parts.add(positions(convex));
            }
        }
        int richest =
                parts.stream().mapToInt(part -> Math.min(part.size(), 6)).max().orElseThrow();
        parts.removeIf(part -> Math.min(part.size(), 6) < richest);
        return parts;
    }

    /** A polygon of few sides that still holds every point: each side touches the hull, in evenly spread directions. */
    private static Geometry enclosing(Geometry hull) {
        Envelope box = hull.getEnvelopeInternal();
        double[][] sides = new double[MAX_CORNERS][];
        for (int side = 0; side < MAX_CORNERS; side++) {
            double x = StrictMath.cos(2 * Math.PI * side / MAX_CORNERS);
            double y = StrictMath.sin(2 * Math.PI * side / MAX_CORNERS);
            double reach = Arrays.stream(hull.getCoordinates())
                    .mapToDouble(corner -> x * (corner.x - box.getMinX()) / box.getWidth()
                            + y * (corner.y - box.getMinY()) / box.getHeight())
                    .max()
                    .orElseThrow();
            sides[side] = new double[] {x, y, reach + OUTWARD_DEGREES / Math.max(box.getWidth(), box.getHeight())};
        }
        List<Coordinate> corners = new ArrayList<>();
        for (int side = 0; side < MAX_CORNERS; side++) {
            double[] a = sides[side];
            double[] b = sides[(side + 1) % MAX_CORNERS];
            double cross = a[0] * b[1] - a[1] * b[0];
            double lon = box.getMinX() + box.getWidth() * (a[2] * b[1] - a[1] * b[2]) / cross;
            double lat = box.getMinY() + box.getHeight() * (a[0] * b[2] - a[2] * b[0]) / cross;
            corners.add(new Coordinate(
                    Math.max(box.getMinX(), Math.min(box.getMaxX(), lon)),
                    Math.max(box.getMinY(), Math.min(box.getMaxY(), lat))));
        }
        return hullOf(corners);
    }

    private static Geometry hullOf(List<Coordinate> points) {
        return new ConvexHull(points.toArray(Coordinate[]::new), FACTORY).getConvexHull();
    }

    /** In a normal form, so that equal shapes give equal lists. JTS winds clockwise, and GeoJSON the other way. */
    private static List<Double> positions(Geometry shape) {
        Geometry normal = shape instanceof Polygon ? shape.norm().reverse() : shape.norm();
        return Arrays.stream(normal.getCoordinates())
                .flatMap(corner -> Stream.of(corner.y, corner.x))
                .toList();
    }
}
