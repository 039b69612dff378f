package io.github.flinkdbscan.operator.internal.area;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/** Lays a ring of the Earth on the plane, where its longitudes may run on past 180. */
final class Rings {
    private static final GeometryFactory PLANE = new GeometryFactory();

    private Rings() {}

    /** Takes longitudes and latitudes in turn. The result's west side is from -180 up to 180. */
    static Polygon flat(double[] ring) {
        List<Coordinate> corners = unrolled(ring, false);
        // An edge from -180 to 180 has no length where a ring passes over the antimeridian, but is the side of a
        // world-wide box.
        if (!isClosed(corners)
                || corners.stream().mapToDouble(Coordinate::getX).distinct().count() == 1) {
            corners = unrolled(ring, true);
        }
        if (!isClosed(corners)) {
            // It has gone round a pole, and holds the nearer one.
            double pole = corners.stream().mapToDouble(Coordinate::getY).sum() < 0 ? -90 : 90;
            Coordinate first = corners.get(0);
            corners.addAll(List.of(
                    new Coordinate(corners.get(corners.size() - 1).x, pole),
                    new Coordinate(first.x, pole),
                    first.copy()));
        }
        double shift = turnsPastWest(
                corners.stream().mapToDouble(Coordinate::getX).min().orElseThrow());
        return PLANE.createPolygon(corners.stream()
                .map(corner -> new Coordinate(corner.x - shift, corner.y))
                .toArray(Coordinate[]::new));
    }

    /** What must be taken from a longitude to bring it from -180 up to 180. */
    static double turnsPastWest(double lon) {
        return 360 * Math.floor((lon + 180) / 360);
    }

    /** Goes along each edge the shorter way, and back to the first corner. */
    private static List<Coordinate> unrolled(double[] ring, boolean keepsFullTurns) {
        List<Coordinate> corners = new ArrayList<>();
        double shift = 0;
        for (int i = 0; i <= ring.length; i += 2) {
            double lon = ring[i % ring.length];
            double step = i == 0 ? 0 : lon - ring[i - 2];
            if (Math.abs(step) > 180 && !(keepsFullTurns && Math.abs(step) == 360)) {
                shift -= 360 * Math.rint(step / 360);
            }
            corners.add(new Coordinate(lon + shift, ring[i % ring.length + 1]));
        }
        return corners;
    }

    private static boolean isClosed(List<Coordinate> corners) {
        return corners.get(0).x == corners.get(corners.size() - 1).x;
    }
}
