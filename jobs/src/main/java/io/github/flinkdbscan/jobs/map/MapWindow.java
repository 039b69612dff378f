package io.github.flinkdbscan.jobs.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One window as the page gets it: its totals, an even sample of its points, and its largest clusters. */
public final class MapWindow {
    public static final ObjectMapper MAPPER = new ObjectMapper();
    static final int MAX_MEMBERS = 200;
    private static final int MAX_TEXT = 120;
    private static final int MAX_SOURCES = 8;

    /** Gives an output record, which is parsed only if it is sampled. */
    public interface Parser {
        JsonNode parse() throws IOException;
    }

    private final int mostPoints;
    private final int mostClusters;
    private final List<String> points = new ArrayList<>();
    private final PriorityQueue<JsonNode> largest = new PriorityQueue<>(
            Comparator.comparingLong(summary -> summary.path("size").longValue()));
    private final SplittableRandom random = new SplittableRandom(1);
    private @Nullable String start;
    private @Nullable String end;
    private long size;
    private long noise;
    private long clusters;

    public MapWindow(int mostPoints, int mostClusters) {
        this.mostPoints = mostPoints;
        this.mostClusters = mostClusters;
    }

    public void addPoint(boolean isNoise, Parser assignment) throws IOException {
        noise += isNoise ? 1 : 0;
        long slot = size < mostPoints ? size : random.nextLong(size + 1);
        size++;
        if (slot >= mostPoints) {
            return;
        }
        JsonNode record = assignment.parse();
        noteWindow(record);
        String point = MAPPER.createArrayNode()
                .add(
                        record.has("lat")
                                ? MAPPER.createArrayNode()
                                        .add(record.get("lat"))
                                        .add(record.get("lon"))
                                : record.get("coordinates"))
                .add(record.get("cluster"))
                .add(record.get("role"))
                .add(shortened(record.path("id")))
                .add(shortened(record.path("key")))
                .add(shortened(record.path("time")))
                .toString();
        if (slot == points.size()) {
            points.add(point);
        } else {
            points.set((int) slot, point);
        }
    }

    /** Takes any record of the summaries, and passes over the end of a track. */
    public void addCluster(JsonNode summary) {
        if (!summary.has("cluster")) {
            return;
        }
        noteWindow(summary);
        clusters++;
        ObjectNode kept = MAPPER.createObjectNode().put("key", shortened(summary.path("key")));
        Stream.of("cluster", "size", "core_size", "distinct_ids", "centroid", "radius", "hull", "track", "event")
                .filter(summary::has)
                .forEach(field -> kept.set(field, summary.get(field)));
        ArrayNode from = kept.putArray("from");
        summary.path("from")
                .valueStream()
                .limit(MAX_SOURCES)
                .map(MapWindow::shortened)
                .forEach(from::add);
        kept.put("zone", shortened(summary.path("zone")));
        copyMembers(summary, kept, MAX_MEMBERS);
        largest.add(kept);
        if (largest.size() > mostClusters) {
            largest.remove();
        }
    }

    /** The first of a record's members, if it lists any, and how many it has. */
    static void copyMembers(JsonNode from, ObjectNode to, int most) {
        if (from.has("members")) {
            ArrayNode members = to.put("distinct_ids", from.path("distinct_ids").longValue())
                    .putArray("members");
            from.get("members")
                    .valueStream()
                    .limit(most)
                    .map(MapWindow::shortened)
                    .forEach(members::add);
        }
    }

    private void noteWindow(JsonNode record) {
        start = record.path("window_start").textValue();
        end = record.path("window_end").textValue();
    }

    public static @Nullable String shortened(JsonNode value) {
        String text = value.textValue();
        return text == null || text.length() <= MAX_TEXT
                ? text
                : text.substring(0, MAX_TEXT) + "... " + Integer.toHexString(text.hashCode());
    }

    public ObjectNode totals() {
        return MAPPER.createObjectNode()
                .put("start", start)
                .put("end", end)
                .put("size", size)
                .put("noise", noise)
                .put("clusterCount", clusters);
    }

    public ObjectNode toJson() {
        ObjectNode json = totals();
        json.putRawValue("points", new RawValue(points.stream().collect(Collectors.joining(",", "[", "]"))));
        json.putArray("clusters").addAll(largest);
        return json;
    }
}
