package io.github.flinkdbscan.jobs.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import java.util.Arrays;
import java.util.List;

/** The zones as a page gets them. Outlines with very many corners are thinned, for the drawing alone. */
final class MapZones {
    private static final int MAX_CORNERS = 200_000;
    private static final int LEAST_CORNERS = 8;

    private MapZones() {}

    static void writeTo(ObjectNode data, List<NamedPolygon> zones) {
        long corners = zones.stream()
                .flatMap(zone -> Arrays.stream(zone.rings()))
                .mapToLong(ring -> ring.length)
                .sum();
        ArrayNode all = data.putArray("zones");
        for (NamedPolygon zone : zones) {
            ArrayNode rings = all.addObject().put("name", zone.name()).putArray("rings");
            for (double[][] ring : zone.rings()) {
                int step = (int) Math.max(1, Math.min(ring.length / LEAST_CORNERS, 1 + corners / MAX_CORNERS));
                ArrayNode drawn = rings.addArray();
                for (int corner = 0; corner < ring.length; corner += step) {
                    drawn.addArray().add(ring[corner][0]).add(ring[corner][1]);
                }
            }
        }
    }
}
