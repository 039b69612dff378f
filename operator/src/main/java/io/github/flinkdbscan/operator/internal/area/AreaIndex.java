package io.github.flinkdbscan.operator.internal.area;

import io.github.flinkdbscan.operator.Area;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.PointOnGeometryLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/** Finds the areas that hold a position. The index is built at the first question, where that is asked. Not thread-safe. */
public final class AreaIndex implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A ring with fewer corners is quicker to go round than to index. */
    private static final int INDEXED_FROM = 64;

    /** An outer ring or a hole of the polygon with this number, which is a part of the area with that one. */
    private record Ring(int polygon, int area, boolean hole, double size, PointOnGeometryLocator locator) {}

    private record Built(List<Ring> rings, BoxGrid grid, double east) {}

    private final Area[] areas;
    private transient @Nullable Built built;

    public AreaIndex(List<Area> areas) {
        this.areas = areas.toArray(Area[]::new);
    }

    public boolean isEmpty() {
        return areas.length == 0;
    }

    boolean holds(double lat, double lon) {
        return !isEmpty() && !outerRingsAt(lat, lon).isEmpty();
    }

    /** The different names of the areas that hold it. */
    public List<String> namesAt(double lat, double lon) {
        return isEmpty()
                ? List.of()
                : outerRingsAt(lat, lon).stream()
                        .map(ring -> areas[ring.area].name())
                        .distinct()
                        .toList();
    }

    /** The name of the smallest, and of equal ones the first. Null if none holds it. */
    public @Nullable String nameAt(double lat, double lon) {
        return isEmpty()
                ? null
                : outerRingsAt(lat, lon).stream()
                        .min(Comparator.comparingDouble(Ring::size).thenComparingInt(Ring::area))
                        .map(ring -> areas[ring.area].name())
                        .orElse(null);
    }

    private List<Ring> outerRingsAt(double lat, double lon) {
        if (built == null) {
            built = build();
        }
        List<Ring> found = List.of();
        boolean inHole = false;
        for (double x = lon - Rings.turnsPastWest(lon); x <= built.east; x += 360) {
            for (int near : built.grid.near(x, lat)) {
                if (built.grid.holds(near, x, lat)) {
                    Ring ring = built.rings.get(near);
                    int location = ring.locator.locate(new Coordinate(x, lat));
                    if (location == Location.INTERIOR || (location == Location.BOUNDARY && !ring.hole)) {
                        found = found.isEmpty() ? new ArrayList<>() : found;
                        found.add(ring);
                        inHole |= ring.hole;
                    }
                }
            }
        }
        if (inHole) {
            Set<Integer> missed =
                    found.stream().filter(Ring::hole).map(Ring::polygon).collect(Collectors.toSet());
            found.removeIf(ring -> missed.contains(ring.polygon));
        }
        return found;
    }

    private Built build() {
        List<Ring> rings = new ArrayList<>();
        List<Envelope> boxes = new ArrayList<>();
        for (int area = 0; area < areas.length; area++) {
            for (Polygon part : Rings.polygonsOf(areas[area].rings())) {
                int polygon = rings.size();
                for (int i = 0; i <= part.getNumInteriorRing(); i++) {
                    Polygon flat = part.getFactory()
                            .createPolygon(i == 0 ? part.getExteriorRing() : part.getInteriorRingN(i - 1));
                    rings.add(new Ring(polygon, area, i > 0, flat.getArea(), locatorOf(flat)));
                    boxes.add(flat.getEnvelopeInternal());
                }
            }
        }
        return new Built(
                rings,
                new BoxGrid(boxes),
                boxes.stream().mapToDouble(Envelope::getMaxX).max().orElse(Double.NEGATIVE_INFINITY));
    }

    private static PointOnGeometryLocator locatorOf(Polygon flat) {
        if (flat.getNumPoints() >= INDEXED_FROM) {
            return new IndexedPointInAreaLocator(flat);
        }
        double[] corners = new PackedCoordinateSequence.Double(flat.getCoordinates(), 2).getRawCoordinates();
        return position -> locate(position, corners);
    }

    /** Counts the edges that a ray to the east crosses. Most lie wholly to the north or south, and cost two comparisons. */
    private static int locate(Coordinate position, double[] corners) {
        RayCrossingCounter crossings = new RayCrossingCounter(position);
        for (int i = 0; i + 2 < corners.length; i += 2) {
            double from = corners[i + 1];
            double to = corners[i + 3];
            if (from <= position.y ? to >= position.y || from == position.y : to <= position.y) {
                crossings.countSegment(new Coordinate(corners[i], from), new Coordinate(corners[i + 2], to));
            }
        }
        return crossings.getLocation();
    }
}
