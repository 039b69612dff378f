package io.github.flinkdbscan.formats.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.formats.row.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BoundedStringsTest {
    private static final List<String> PIECES = List.of("a", "\"", "\\", "\u0001", "\u00e9", "\uD83D\uDE8C", "u", "{");

    @Property(tries = 40, seed = "1")
    void onlyOverlongStringsChangeAndTheRestStillParses(@ForAll Random random) throws IOException {
        String unit =
                "x" + random.ints(7, 0, PIECES.size()).mapToObj(PIECES::get).collect(Collectors.joining());
        List<String> strings = List.of(unit, "", unit.repeat(300_000), unit.substring(1));
        ObjectMapper mapper = new ObjectMapper();
        JsonNode read =
                mapper.readTree(new BoundedStrings(new ByteArrayInputStream(mapper.writeValueAsBytes(strings))));
        assertThat(List.of(
                        read.get(0).asText(), read.get(1).asText(), read.get(3).asText()))
                .containsExactly(unit, "", unit.substring(1));
        String cut = read.get(2).asText();
        assertThat(cut.length()).isBetween(Limits.RECORD_BYTES + 1, 7 * Limits.RECORD_BYTES);
        assertThat(strings.get(2).startsWith(cut)).isTrue();
    }
}
