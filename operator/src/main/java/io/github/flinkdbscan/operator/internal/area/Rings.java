package io.github.flinkdbscan.operator.internal.area;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;

/** Lays the rings of an area on the plane, where their longitudes may run on past 180, and makes valid polygons of them. */
final class Rings {
    private static final GeometryFactory PLANE = new GeometryFactory();

    private Rings() {}

    /** Takes each ring as longitudes and latitudes in turn. What is not valid is repaired, and may fall into several polygons or none. */
    static List<Polygon> polygonsOf(List<double[]> rings) {
        List<Polygon> flat = new ArrayList<>(rings.stream().map(Rings::flat).toList());
        flat.sort(Comparator.comparingDouble(
                        (Polygon ring) -> ring.getEnvelopeInternal().getArea())
                .reversed());
        Envelope largest = flat.get(0).getEnvelopeInternal();
        flat.replaceAll(ring -> beside(largest, ring));
        Polygon asGiven = withHoles(flat);
        if (asGiven.isValid()) {
            return List.of(asGiven);
        }
        Geometry repaired = GeometryFixer.fix(PLANE.createMultiPolygon(
                nested(flat).stream().map(Rings::withHoles).toArray(Polygon[]::new)));
        return IntStream.range(0, repaired.getNumGeometries())
                .mapToObj(part -> (Polygon) repaired.getGeometryN(part))
                .filter(part -> !part.isEmpty())
                .toList();
    }

    /** A hole may lie in the part of its polygon that is past 180. */
    private static Polygon beside(Envelope outer, Polygon ring) {
        return ring.getEnvelopeInternal().getMaxX() < outer.getMinX()
                        && ring.getEnvelopeInternal().getMinX() + 360 <= outer.getMaxX()
                ? (Polygon) AffineTransformation.translationInstance(360, 0).transform(ring)
                : ring;
    }

    /** Esri's programs list all rings in one polygon. Takes them with the largest first, and gives each outer ring followed by its holes. */
    private static List<List<Polygon>> nested(List<Polygon> rings) {
        List<List<Polygon>> parts = new ArrayList<>();
        for (Polygon ring : rings) {
            Point inside = ring.getInteriorPoint();
            Predicate<Polygon> holdsIt = other -> other.getEnvelopeInternal().covers(inside.getEnvelopeInternal())
                    && SimplePointInAreaLocator.isContained(inside.getCoordinate(), other);
            // An island lies wholly in a hole, where two holes that overlap only meet.
            parts.stream()
                    .filter(part -> holdsIt.test(part.get(0))
                            && part.stream()
                                    .skip(1)
                                    .noneMatch(hole -> holdsIt.test(hole)
                                            && hole.getEnvelopeInternal().covers(ring.getEnvelopeInternal())))
                    .findFirst()
                    .ifPresentOrElse(
                            part -> {
                                if (!ring.equalsExact(part.get(0))) {
                                    part.add(ring);
                                }
                            },
                            () -> parts.add(new ArrayList<>(List.of(ring))));
        }
        return parts;
    }

    private static Polygon withHoles(List<Polygon> rings) {
        return PLANE.createPolygon(
                rings.get(0).getExteriorRing(),
                rings.stream().skip(1).map(Polygon::getExteriorRing).toArray(LinearRing[]::new));
    }

    /** The result's west side is from -180 up to 180. */
    private static Polygon flat(double[] ring) {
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
