package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.formats.polygon.PolygonFile;
import io.github.flinkdbscan.operator.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The polygons of a flag's GeoJSON file, checked. */
record AreaFile(List<NamedPolygon> polygons, List<Area> areas) {
    static final AreaFile NONE = new AreaFile(List.of(), List.of());

    /** Throws {@link IllegalArgumentException} naming the flag, the file and the feature. */
    static AreaFile read(String flag, Path file, boolean needsNames) {
        String where = flag + " " + file + ": ";
        try {
            List<NamedPolygon> polygons = PolygonFile.read(file);
            List<Area> areas = new ArrayList<>();
            for (NamedPolygon polygon : polygons) {
                where = flag + " " + file + ", feature " + polygon.feature() + ": ";
                if (needsNames && polygon.name() == null) {
                    throw new IllegalArgumentException("it has no name; give it the property \"name\"");
                }
                areas.add(Area.of(Objects.requireNonNullElse(polygon.name(), ""), polygon.rings()));
            }
            return new AreaFile(polygons, areas);
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException(where + e.getMessage(), e);
        }
    }
}
