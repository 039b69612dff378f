package io.github.flinkdbscan.jobs.demo;

import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.operator.Area;
import java.util.List;
import java.util.stream.Stream;

/** The zones of the made-up city: its centre, within four quarters. */
final class Districts {
    static final List<NamedPolygon> ALL = List.of(
            box("Centre", -0.012, -0.03, 0.012, 0.03),
            box("North-west", 0, -0.125, 0.052, 0),
            box("North-east", 0, 0, 0.052, 0.125),
            box("South-west", -0.052, -0.125, 0, 0),
            box("South-east", -0.052, 0, 0, 0.125));

    private Districts() {}

    static List<Area> areas() {
        return ALL.stream().map(zone -> Area.of(zone.name(), zone.rings())).toList();
    }

    /** In degrees from the centre. */
    private static NamedPolygon box(String name, double south, double west, double north, double east) {
        double[][] ring = Stream.of(new double[][] {{west, south}, {east, south}, {east, north}, {west, north}})
                .map(corner -> new double[] {Fleet.CENTRE_LON + corner[0], Fleet.CENTRE_LAT + corner[1]})
                .toArray(double[][]::new);
        return new NamedPolygon(0, name, new double[][][] {ring});
    }
}
