package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.formats.polygon.PolygonFile;
import io.github.flinkdbscan.operator.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The polygons of a flag's GeoJSON file, checked. */
record AreaFile(String flag, Path file, List<Area> areas) {

    /** So many of its polygons show where it lies. */
    private static final int MOST_BOXES = 500;

    /** Each area has the file's own name, by which its points are counted. Throws {@link IllegalArgumentException} naming the flag, the file and the feature. */
    static AreaFile read(String flag, Path file) {
        return read(flag, file, false, null);
    }

    /** The same for the zones, which are named by this property, or if it is null by a usual one. */
    static AreaFile readZones(Path file, @Nullable String property) {
        return read("--zones", file, true, property);
    }

    private static AreaFile read(String flag, Path file, boolean named, @Nullable String property) {
        String where = flag + " " + file + ": ";
        try {
            PolygonFile read = PolygonFile.read(file);
            if (read.passedOver() > 0) {
                Usage.note(
                        where + "passed over the points, lines and collapsed rings, " + read.passedOver() + " in all");
            }
            List<Area> areas = new ArrayList<>();
            for (NamedPolygon polygon : named ? read.zones(property) : read.polygons()) {
                where = flag + " " + file + ", feature " + polygon.feature() + ": ";
                areas.add(Area.of(named ? polygon.name() : file.toString(), polygon.rings()));
            }
            return new AreaFile(flag, file, areas);
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException(where + e.getMessage(), e);
        }
    }

    /** For a map, with the rings as the job has them. */
    List<NamedPolygon> polygons() {
        return areas.stream()
                .map(area -> new NamedPolygon(
                        0,
                        area.name(),
                        area.rings().stream().map(AreaFile::cornersOf).toArray(double[][][]::new)))
                .toList();
    }

    private static double[][] cornersOf(double[] ring) {
        return IntStream.range(0, ring.length / 2)
                .mapToObj(corner -> Arrays.copyOfRange(ring, 2 * corner, 2 * corner + 2))
                .toArray(double[][]::new);
    }

    Checks.Areas boxes() {
        int step = 1 + areas.size() / MOST_BOXES;
        return new Checks.Areas(
                flag + " " + file,
                IntStream.iterate(0, i -> i < areas.size(), i -> i + step)
                        .mapToObj(i -> boxRound(areas.get(i).rings()))
                        .toList());
    }

    private static double[] boxRound(List<double[]> rings) {
        DoubleSummaryStatistics[] axes = {new DoubleSummaryStatistics(), new DoubleSummaryStatistics()};
        for (double[] ring : rings) {
            IntStream.range(0, ring.length).forEach(i -> axes[i % 2].accept(Math.IEEEremainder(ring[i], 360)));
        }
        return new double[] {axes[0].getMin(), axes[0].getMax(), axes[1].getMin(), axes[1].getMax()};
    }
}
