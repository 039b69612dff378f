package io.github.flinkdbscan.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RecordCutterTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    @Test
    void recordThatFitsIsUntouchedAndALongListKeepsItsStart() throws IOException {
        List<String> tracks = IntStream.range(0, 40_000)
                .mapToObj(i -> "2026-03-01T08:00:00Z#" + i)
                .toList();
        byte[] record = MAPPER.writeValueAsBytes(Map.of("radius", 0.30000000000000004, "from", tracks));
        assertThat(RecordCutter.fit(record, record.length)).isSameAs(record);
        byte[] cut = RecordCutter.fit(record, 1_000_000);
        JsonNode json = MAPPER.readTree(cut);
        assertThat(cut.length).isBetween(500_000, 1_000_000);
        assertThat(json.get("truncated").booleanValue()).isTrue();
        assertThat(json.get("radius").doubleValue()).isEqualTo(0.30000000000000004);
        assertThat(json.get("from").valueStream().map(JsonNode::asText))
                .containsExactlyElementsOf(tracks.subList(0, 20_000));
    }

    @Property(tries = 300, seed = "1")
    void cutRecordFitsAndKeepsWhatItIsFor(@ForAll Random random) throws IOException {
        byte[] raw = new byte[random.nextInt(3000)];
        random.nextBytes(raw);
        String text = "a" + "\uD83D\uDE8C".repeat(random.nextInt(900));
        byte[] record = MAPPER.writeValueAsBytes(Map.of(
                "id",
                "bus",
                "record",
                text,
                "record_base64",
                raw,
                "attributes",
                Map.of("a", "x".repeat(random.nextInt(2000)), "b", 1)));
        int limit = 100 + random.nextInt(5000);
        byte[] cut = RecordCutter.fit(record, limit);
        JsonNode json = MAPPER.readTree(cut);
        assertThat(cut.length).isLessThanOrEqualTo(limit);
        assertThat(json.has("truncated")).isEqualTo(record.length > limit);
        assertThat(json.get("id").asText()).isEqualTo("bus");
        assertThat(json.get("record").asText().codePoints()).allMatch(point -> point == 'a' || point == 0x1F68C);
        byte[] kept = Base64.getDecoder().decode(json.get("record_base64").asText());
        assertThat(kept).isEqualTo(Arrays.copyOf(raw, kept.length));
    }

    @Test
    void recordWithNothingToCutDoesNotFit() throws IOException {
        assertThat(RecordCutter.fit(MAPPER.writeValueAsBytes(Map.of("id", "x".repeat(200))), 100))
                .isNull();
    }
}
