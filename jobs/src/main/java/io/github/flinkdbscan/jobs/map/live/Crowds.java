package io.github.flinkdbscan.jobs.map.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.jobs.map.MapWindow;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest births, merges, splits and ends of tracks, and where the recent tracks have been. */
final class Crowds {
    private static final int MAX_TRACKS = 5_000;
    private static final int MAX_TRAIL = 100;
    private static final int MAX_EVENTS = 100;

    private record Name(@Nullable String key, String track) {}

    /** In the order of their last news. */
    private final Map<Name, NavigableMap<Long, JsonNode>> trails = new LinkedHashMap<>();

    private final Map<Name, Long> sizes = new HashMap<>();
    private final List<ObjectNode> events = new ArrayList<>();

    void add(OutputRecord record) {
        JsonNode json = record.json();
        Instant born = OutputRecord.bornAt(json);
        if (born == null) {
            return;
        }
        Name name = new Name(
                MapWindow.shortened(json.path("key")), json.path("track").asText());
        if (record.kind() == OutputRecord.Kind.SUMMARY) {
            extend(name, record);
        }
        String event = json.path("event").asText();
        if (!event.equals("continued")) {
            // An ended track is shown in the last window that had it.
            NavigableMap<Long, JsonNode> trail = trails.get(name);
            long start = trail == null || !event.equals("ended") ? record.start() : trail.lastKey();
            events.add(
                    0,
                    MapWindow.MAPPER
                            .createObjectNode()
                            .put("key", name.key)
                            .put("track", name.track)
                            .put("event", event)
                            .put("at", record.start())
                            .put("start", Instant.ofEpochMilli(start).toString())
                            .put(
                                    "age",
                                    Duration.between(born, Instant.ofEpochMilli(start + record.end() - record.start()))
                                                    .toSeconds()
                                            * 1000.0)
                            .put("size", sizes.getOrDefault(name, 0L)));
            events.sort(Comparator.comparingLong(listed -> -listed.get("at").longValue()));
            events.subList(Math.min(MAX_EVENTS, events.size()), events.size()).clear();
        }
    }

    private void extend(Name name, OutputRecord summary) {
        NavigableMap<Long, JsonNode> trail = Objects.requireNonNullElseGet(trails.remove(name), TreeMap::new);
        trail.put(summary.start(), summary.json().get("centroid"));
        if (trail.size() > MAX_TRAIL) {
            trail.pollFirstEntry();
        }
        trails.put(name, trail);
        sizes.put(name, summary.json().get("size").longValue());
        if (trails.size() > MAX_TRACKS) {
            Name oldest = trails.keySet().iterator().next();
            trails.remove(oldest);
            sizes.remove(oldest);
        }
    }

    ArrayNode events() {
        return MapWindow.MAPPER.createArrayNode().addAll(events);
    }

    ArrayNode trail(@Nullable String key, String track) {
        return MapWindow.MAPPER
                .createArrayNode()
                .addAll(trails.getOrDefault(new Name(key, track), Collections.emptyNavigableMap())
                        .values());
    }
}
