package io.github.flinkdbscan.jobs.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.jobs.spool.Entries;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the page of a finished run shows: the totals of every window that it has, and a sample of their points and clusters. */
public final class MapData {
    static final int MAX_WINDOWS = 400;
    static final int MAX_POINTS = 150_000;
    static final int MAX_POINTS_PER_WINDOW = 25_000;
    private static final int MAX_CLUSTERS = 30_000;
    private static final int MAX_CLUSTERS_PER_WINDOW = 2_000;
    private static final int MAX_ALERTS = 2_000;
    private static final byte[] NOISE_ENDING = "\"noise\"}".getBytes(StandardCharsets.UTF_8);

    private final ObjectNode page = MapWindow.MAPPER.createObjectNode();

    /** Takes the output records as JSON, in window order. */
    public MapData(
            String title, FieldChoice fields, DbscanParameters parameters, Entries assignments, Entries summaries)
            throws IOException {
        Map<Long, Long> sizes = new TreeMap<>();
        assignments.forEach(entry -> sizes.merge(entry.window(), 1L, Long::sum));
        // A sliding window may have clusters and no new record.
        summaries.forEach(entry -> {
            if (!sizes.containsKey(entry.window())
                    && MapWindow.MAPPER.readTree(entry.bytes()).has("cluster")) {
                sizes.put(entry.window(), 0L);
            }
        });
        int stride = (sizes.size() - 1) / MAX_WINDOWS + 1;
        List<Long> all = List.copyOf(sizes.keySet());
        List<Long> starts = IntStream.range(0, all.size())
                .filter(i -> i % stride == 0)
                .mapToObj(all::get)
                .toList();
        int pointsEach = pointsEach(starts.stream()
                .mapToLong(start -> sizes.getOrDefault(start, 0L))
                .toArray());
        int clustersEach = Math.min(MAX_CLUSTERS_PER_WINDOW, MAX_CLUSTERS / Math.max(1, starts.size()));
        Map<Long, MapWindow> shown = new LinkedHashMap<>();
        starts.forEach(start -> shown.put(start, new MapWindow(pointsEach, clustersEach)));
        assignments.forEach(entry -> {
            MapWindow drawn = shown.get(entry.window());
            byte[] bytes = entry.bytes();
            if (drawn != null) {
                drawn.addPoint(
                        Arrays.equals(
                                bytes,
                                bytes.length - NOISE_ENDING.length,
                                bytes.length,
                                NOISE_ENDING,
                                0,
                                NOISE_ENDING.length),
                        () -> MapWindow.MAPPER.readTree(bytes));
            }
        });
        summaries.forEach(entry -> {
            MapWindow drawn = shown.get(entry.window());
            if (drawn != null) {
                drawn.addCluster(MapWindow.MAPPER.readTree(entry.bytes()));
            }
        });
        page.put("title", title)
                .put("gps", fields.gps())
                .put("eps", parameters.eps())
                .put("minPoints", parameters.minPoints())
                .put("totalWindows", sizes.size())
                .put(
                        "totalPoints",
                        sizes.values().stream().mapToLong(Long::longValue).sum());
        fields.position().forEach(page.putArray("axes")::add);
        ArrayNode windows = page.putArray("windows");
        shown.values().forEach(drawn -> windows.add(drawn.toJson()));
    }

    /** Takes the alerts' records, in window order. */
    public MapData withAlerts(Entries alerts) throws IOException {
        AlertLog log = new AlertLog(MAX_ALERTS);
        alerts.forEach(entry -> log.add(MapWindow.MAPPER.readTree(entry.bytes())));
        log.writeTo(page);
        return this;
    }

    public MapData withZones(List<NamedPolygon> zones) {
        MapZones.writeTo(page, zones);
        return this;
    }

    ObjectNode json() {
        return page;
    }

    /** The greatest cap on a window's points under which all fit the page. */
    private static int pointsEach(long[] sizes) {
        return IntStream.iterate(MAX_POINTS_PER_WINDOW, cap -> cap * 19 / 20)
                .filter(cap ->
                        Arrays.stream(sizes).map(size -> Math.min(cap, size)).sum() <= MAX_POINTS)
                .findFirst()
                .orElseThrow();
    }
}
