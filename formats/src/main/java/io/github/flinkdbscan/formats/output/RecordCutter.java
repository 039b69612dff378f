package io.github.flinkdbscan.formats.output;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a JSON record fit a limit by cutting its parts that have no bound of their own, and marks it as {@code truncated}. */
public final class RecordCutter {
    /** The lists, texts and objects that may be cut. The rest is what the record is for. */
    private static final List<String> CUTTABLE =
            List.of("members", "from", "attributes", "record", "record_base64", "detail");

    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private RecordCutter() {}

    /** The record itself if it fits, and null if no cut would make it. Each cut halves the largest part, and keeps its start. */
    public static byte @Nullable [] fit(byte[] record, int limit) throws IOException {
        if (record.length <= limit) {
            return record;
        }
        ObjectNode cut = ((ObjectNode) MAPPER.readTree(record)).put("truncated", true);
        byte[] bytes = MAPPER.writeValueAsBytes(cut);
        while (bytes.length > limit) {
            String largest = CUTTABLE.stream()
                    .filter(name -> cut.path(name).size() > 0
                            || !cut.path(name).asText("").isEmpty())
                    .max(Comparator.comparingInt(
                            name -> cut.path(name).toString().length()))
                    .orElse(null);
            if (largest == null) {
                return null;
            }
            cut.set(largest, firstHalf(cut.path(largest)));
            bytes = MAPPER.writeValueAsBytes(cut);
        }
        return bytes;
    }

    private static JsonNode firstHalf(JsonNode part) {
        if (part.isArray()) {
            return MAPPER.createArrayNode()
                    .addAll(part.valueStream().limit(part.size() / 2).toList());
        }
        if (part.isObject()) {
            return ((ObjectNode) part)
                    .retain(part.propertyStream()
                            .limit(part.size() / 2)
                            .map(Map.Entry::getKey)
                            .toList());
        }
        // A multiple of four keeps Base64 whole.
        String text = part.asText();
        int end = text.length() / 8 * 4;
        return TextNode.valueOf(
                text.substring(0, end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end));
    }
}
