package io.github.flinkdbscan.operator;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A polygon on the Earth, with its holes. Its outline is part of it. Several may share a name. */
public final class Area implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final double[][] rings;

    private Area(String name, double[][] rings) {
        this.name = name;
        this.rings = rings;
    }

    /**
     * Takes the coordinates of a GeoJSON polygon: the outer ring and then the holes, each as pairs of <b>longitude, then
     * latitude</b>. An edge is straight in those, but a short step from 179 to -179 crosses the antimeridian. A later ring that lies
     * outside the first is another part, and a ring that crosses itself is repaired.
     *
     * @throws IllegalArgumentException for a ring of under three corners, a corner that is off the Earth, or a box that could go
     *     either way round it
     */
    public static Area of(String name, double[][]... rings) {
        if (rings.length == 0) {
            throw new IllegalArgumentException("a polygon needs a ring");
        }
        return new Area(
                Objects.requireNonNull(name),
                Arrays.stream(rings).map(Area::checked).toArray(double[][]::new));
    }

    private static double[] checked(double[][] ring) {
        for (double[] corner : ring) {
            if (corner.length < 2 || !(Math.abs(corner[0]) <= 360 && Math.abs(corner[1]) <= 90)) {
                throw new IllegalArgumentException("the corner " + Arrays.toString(corner)
                        + " is not a longitude and then a latitude, in degrees");
            }
        }
        if (Arrays.stream(ring)
                        .map(corner -> List.of(corner[0], corner[1]))
                        .distinct()
                        .limit(3)
                        .count()
                < 3) {
            throw new IllegalArgumentException("a ring needs three different corners");
        }
        return Arrays.stream(WideEdges.split(ring))
                .flatMapToDouble(corner -> Arrays.stream(corner, 0, 2))
                .toArray();
    }

    /** What summaries and alerts call it, where it is a zone. */
    public String name() {
        return name;
    }

    /** Copies of the outer ring and the holes, each with longitudes and latitudes in turn. */
    public List<double[]> rings() {
        return Arrays.stream(rings).map(double[]::clone).toList();
    }

    @Override
    public String toString() {
        return name;
    }
}
