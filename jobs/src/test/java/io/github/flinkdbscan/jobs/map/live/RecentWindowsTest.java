package io.github.flinkdbscan.jobs.map.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.jobs.map.MapWindow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecentWindowsTest {
    private static final String SUMMARY =
            "\"cluster\":0,\"size\":7,\"core_size\":5,\"distinct_ids\":7,\"centroid\":{\"lat\":1,\"lon\":2},\"radius\":3,"
                    + "\"hull\":{\"type\":\"LineString\",\"coordinates\":[[2,1],[2,1.5]]},\"track\":\"1970-01-01T00:00:00Z#0\",\"from\":[],\"event\":";

    private final RecentWindows windows = new RecentWindows();

    private static byte[] record(int minute, String fields) {
        return ("{\"window_start\":\"" + Instant.ofEpochSecond(60L * minute) + "\",\"window_end\":\""
                        + Instant.ofEpochSecond(60L * minute + 60) + "\"," + fields + "}")
                .getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] point(int minute, String key, int cluster) {
        return record(
                minute,
                "\"key\":\"" + key + "\",\"lat\":1,\"lon\":2,\"cluster\":" + cluster + ",\"role\":\""
                        + (cluster < 0 ? "noise" : "core") + "\"");
    }

    @Test
    void totalsAreExactAndWhatIsHeldIsBounded() throws IOException {
        for (int minute = 0; minute < 100; minute++) {
            windows.add(point(minute, "a", 0), false);
        }
        for (int i = 0; i < 30_000; i++) {
            windows.add(point(100, "k" + i % 2, i % 5 - 1), false);
        }
        assertThat(windows.state().get("windows")).hasSize(RecentWindows.MAX_WINDOWS);
        JsonNode last = MapWindow.MAPPER.readTree(windows.window(6_000_000).toString());
        assertThat(last.get("points")).hasSize(RecentWindows.MAX_POINTS);
        assertThat(Stream.of("size", "noise", "clusterCount")
                        .map(field -> last.get(field).intValue()))
                .containsExactly(30_000, 6000, 8);
        assertThat(windows.window(0)).isNull();
    }

    @Test
    void tracksGiveEventsAndTrails() throws IOException {
        windows.add(record(0, SUMMARY + "\"born\""), false);
        windows.add(record(1, SUMMARY + "\"continued\""), false);
        windows.add(record(2, "\"track\":\"1970-01-01T00:00:00Z#0\",\"event\":\"ended\""), false);
        assertThat(windows.state()
                        .get("events")
                        .valueStream()
                        .map(event -> event.get("event").asText() + " "
                                + event.get("age").longValue() + " " + event.get("size")))
                .containsExactly("ended 120000 7", "born 60000 7");
        assertThat(windows.trail(null, "1970-01-01T00:00:00Z#0")).hasSize(2);
    }

    @Test
    void oneTrackIdUnderTwoKeysIsTwoTracks() throws IOException {
        windows.add(record(0, "\"key\":\"a\"," + SUMMARY + "\"born\""), false);
        windows.add(record(0, "\"key\":\"b\"," + SUMMARY + "\"born\""), false);
        windows.add(record(1, "\"key\":\"b\"," + SUMMARY + "\"continued\""), false);

        assertThat(windows.trail("a", "1970-01-01T00:00:00Z#0")).hasSize(1);
        assertThat(windows.trail("b", "1970-01-01T00:00:00Z#0")).hasSize(2);
    }

    @Test
    void damagedRecordsAreCountedAndNeverThrow() throws IOException {
        Random random = new Random(1);
        windows.add(null, false);
        for (int i = 0; i < 20_000; i++) {
            byte[] bytes = i % 2 == 0 ? point(1, "a", 1) : record(1, SUMMARY + "\"born\"");
            bytes[random.nextInt(bytes.length)] = (byte) "{}[]\",:-9eTnull ".charAt(random.nextInt(16));
            windows.add(random.nextInt(9) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes, false);
        }
        assertThat(windows.state().get("skipped").intValue()).isBetween(15_000, 19_999);
    }
}
