package io.github.flinkdbscan.jobs.inspect;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An {@link Inspection} for a script. Scripts go by these names, so none is ever changed. */
public final class InspectionJson {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private InspectionJson() {}

    public static String of(Inspection inspection, boolean gps, NextCommand next) throws IOException {
        ObjectNode json = MAPPER.createObjectNode()
                .put("input", inspection.outline().name())
                .put("format", inspection.outline().format());
        ArrayNode fields = json.putArray("fields");
        inspection
                .outline()
                .fields()
                .forEach((name, example) -> fields.addObject().put("name", name).put("example", example));
        json.set("chosen", MAPPER.valueToTree(inspection.chosen()));
        ArrayNode first = json.putArray("first_records");
        for (Reading reading : inspection.first()) {
            first.add(MAPPER.readTree(new JsonRecords(gps).reading(reading)));
        }
        ObjectNode rejects = json.putObject("records")
                .put("usable", inspection.usable())
                .put("filtered", inspection.counts().filtered())
                .put("rejected", inspection.counts().rejected())
                .putObject("rejects");
        inspection.rejects().forEach((reason, line) -> rejects.put(reason.word(), line));
        addRanges(json, inspection.ranges());
        json.putObject("ids")
                .put("count", inspection.intervals().ids())
                .put("more", inspection.intervals().isFull())
                .put("median_interval_seconds", seconds(inspection.intervals().quantile(0.5)))
                .put("p90_interval_seconds", seconds(inspection.intervals().quantile(0.9)));
        ArrayNode doubts = json.putArray("doubts");
        inspection.doubts().forEach(doubt -> addDoubt(doubts.addObject(), doubt));
        json.put("ready", inspection.isReady()).set("next", MAPPER.valueToTree(next.words()));
        return json.toPrettyString();
    }

    private static void addRanges(ObjectNode json, Ranges ranges) {
        if (ranges.earliest == null) {
            json.putNull("times");
        } else {
            json.putObject("times").put("min", ranges.earliest.toString()).put("max", String.valueOf(ranges.latest));
        }
        ArrayNode axes = json.putArray("positions");
        ranges.axes.forEach(range -> axes.addObject().put("min", range.getMin()).put("max", range.getMax()));
    }

    private static @Nullable Double seconds(Optional<Duration> interval) {
        return interval.map(one -> one.toMillis() / 1000.0).orElse(null);
    }

    private static void addDoubt(ObjectNode json, Doubt doubt) {
        ArrayNode advice = json.put("rule", doubt.word())
                .put("stops", doubt.stops())
                .put("message", doubt.message())
                .putArray("advice");
        doubt.advice().forEach(one -> advice.add(MAPPER.<ArrayNode>valueToTree(one.words())));
    }
}
