package io.github.flinkdbscan.jobs.map.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.jobs.map.AlertLog;
import io.github.flinkdbscan.jobs.map.MapWindow;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that {@code watch} remembers. Each part of it has a bound, and each answer is a copy, so that no reader holds it up. */
final class RecentWindows {
    static final int MAX_WINDOWS = 40;
    static final int MAX_POINTS = 10_000;
    private static final int MAX_CLUSTERS = 500;
    private static final int MAX_KEYS = 10_000;
    private static final int MAX_ALERTS = 500;

    private static final class Window {
        final MapWindow drawn = new MapWindow(MAX_POINTS, MAX_CLUSTERS);

        /** Clusters are numbered from 0 under each key, so they can be counted without summaries. */
        final Map<String, Integer> clustersByKey = new HashMap<>();

        long clusters;
        long version;
    }

    private final NavigableMap<Long, Window> windows = new TreeMap<>();
    private final Crowds crowds = new Crowds();
    private final AlertLog alerts = new AlertLog(MAX_ALERTS);
    private int axes = -1;
    private long skipped;
    private long partialUpTo = Long.MIN_VALUE;

    /** {@code afterUnread} says that records before this one in its partition were passed over. */
    void add(byte @Nullable [] bytes, boolean afterUnread) throws IOException {
        OutputRecord record = OutputRecord.parse(bytes);
        synchronized (this) {
            axes = axes < 0 && record != null ? record.axes() : axes;
            if (record == null || (record.axes() >= 0 && record.axes() != axes)) {
                skipped++;
                return;
            }
            if (record.kind() == OutputRecord.Kind.ALERT) {
                alerts.add(record.json());
            }
            if (record.kind() == OutputRecord.Kind.ALERT || record.kind() == OutputRecord.Kind.TOTALS) {
                return;
            }
            partialUpTo = afterUnread ? Math.max(partialUpTo, record.start()) : partialUpTo;
            if (record.kind() != OutputRecord.Kind.ASSIGNMENT) {
                crowds.add(record);
            }
            if (record.kind() != OutputRecord.Kind.TRACK_END
                    && (windows.size() < MAX_WINDOWS || record.start() >= windows.firstKey())) {
                addTo(windows.computeIfAbsent(record.start(), start -> new Window()), record);
            }
            if (windows.size() > MAX_WINDOWS) {
                windows.pollFirstEntry();
            }
        }
    }

    private static void addTo(Window window, OutputRecord record) throws IOException {
        window.version++;
        if (record.kind() == OutputRecord.Kind.SUMMARY) {
            window.drawn.addCluster(record.json());
            return;
        }
        int cluster = record.json().get("cluster").intValue();
        window.drawn.addPoint(cluster < 0, record::json);
        String key = String.valueOf(MapWindow.shortened(record.json().path("key")));
        int known = window.clustersByKey.getOrDefault(key, -1);
        if (cluster > known && (known >= 0 || window.clustersByKey.size() < MAX_KEYS)) {
            window.clustersByKey.put(key, cluster);
            window.clusters += (long) cluster - known;
        }
    }

    synchronized ObjectNode state() {
        ObjectNode state =
                MapWindow.MAPPER.createObjectNode().put("gps", axes == 0).put("skipped", skipped);
        ArrayNode names = state.putArray("axes");
        IntStream.rangeClosed(1, axes).forEach(axis -> names.add("coordinate " + axis));
        ArrayNode totals = state.putArray("windows");
        windows.forEach((start, window) -> totals.add(completed(window.drawn.totals(), start, window)));
        alerts.writeTo(state);
        return state.set("events", crowds.events());
    }

    synchronized @Nullable ObjectNode window(long start) {
        Window window = windows.get(start);
        return window == null ? null : completed(window.drawn.toJson(), start, window);
    }

    private ObjectNode completed(ObjectNode json, long start, Window window) {
        return json.put(
                        "clusterCount",
                        Math.max(window.clusters, json.get("clusterCount").longValue()))
                .put("version", window.version)
                .put("partial", start <= partialUpTo);
    }

    synchronized ArrayNode trail(@Nullable String key, String track) {
        return crowds.trail(key, track);
    }
}
