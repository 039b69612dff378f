package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Tools;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in headless Chromium. A script that the test appends uses it as a person would, and writes down what it saw. */
class MapITCase {
    private static final String HOSTILE = "</script><img src=x onerror=document.title=1>@script@";

    @TempDir
    Path folder;

    @Test
    void gpsPagePlaysShowsDetailsAndKeepsTextAsText() throws Exception {
        List<String> records = new ArrayList<>(Pings.windows(0, 3, 300).stream()
                .map(ping -> ping.replace("\"v", "\"" + HOSTILE))
                .toList());
        JsonNode seen = open(Files.write(folder.resolve("<b>.jsonl"), records), Pings.RULE + " --track space", """
                const seen = { title: document.title, first: byId("clock").textContent, points: byId("points").textContent };
                const spot = view.map.latLngToContainerPoint(view.place(data.windows[0].points[0][0]));
                const frame = byId("map").getBoundingClientRect();
                const canvas = document.querySelector("canvas");
                canvas.dispatchEvent(new MouseEvent("mousemove", { bubbles: true, clientX: frame.left + spot.x, clientY: frame.top + spot.y }));
                seen.details = byId("details").textContent;
                seen.listed = byId("largest").firstChild.textContent;
                seen.scale = document.querySelector(".leaflet-control-scale").textContent;
                byId("play").click();
                await new Promise(done => setTimeout(done, 1000));
                seen.played = byId("clock").textContent;
                seen.images = document.images.length;
                seen.fetched = performance.getEntriesByType("resource").length;
                seen.sampled = !byId("sampled").hidden;
                return seen;""");
        assertThat(seen.get("title").asText()).isEqualTo("<b>.jsonl");
        assertThat(seen.get("points").asText()).isEqualTo("300");
        assertThat(seen.get("details").asText()).contains(HOSTILE);
        assertThat(seen.get("listed").asText()).startsWith("Track 00:00 #");
        assertThat(seen.get("scale").asText()).endsWith(" m");
        assertThat(seen.get("first").asText()).startsWith("00:00");
        assertThat(seen.get("played").asText()).startsWith("00:01");
        assertThat(seen.get("images").intValue() + seen.get("fetched").intValue())
                .isZero();
        assertThat(seen.get("sampled").booleanValue()).isFalse();
    }

    @Test
    void zonesAlertsAndTheMembersOfAChosenCrowdAreShown() throws Exception {
        List<String> pings = IntStream.range(0, 16)
                .mapToObj(i ->
                        Pings.at(HOSTILE + i % 4, Pings.START.plusSeconds(15L * i), 0, i < 12 ? 10 : 10 + i / 100.0))
                .toList();
        Path zones = Files.writeString(folder.resolve("zones.geojson"), CrowdAlertsITCase.square(HOSTILE, 10));

        JsonNode seen = open(
                Files.write(folder.resolve("in.jsonl"), pings),
                Pings.RULE + " --track ids --alert-after 2m --zones " + zones,
                """
          const marks = () => shapes.getLayers().filter(shape => shape.options.color === ALERT_COLOUR).length;
          const seen = { zones: zones.getLayers().length, before: marks(), listed: byId("alerts").textContent };
          await byId("alerts").querySelector("button").onclick();
          Object.assign(seen, { clock: byId("clock").textContent, raised: marks(), members: byId("members").textContent, name: byId("crowd-name").textContent });
          showWindow(data.windows[3]);
          return { ...seen, after: marks(), cleared: byId("alerts").textContent, images: document.images.length };""");

        assertThat(Stream.of("zones", "before", "raised", "after", "images")
                        .map(name -> seen.get(name).intValue()))
                .containsExactly(1, 0, 1, 0, 0);
        assertThat(seen.get("listed").asText()).contains(HOSTILE, "from 00:02");
        assertThat(seen.get("clock").asText()).startsWith("00:01");
        assertThat(seen.get("name").asText()).isEqualTo("Track 00:00 #0, " + HOSTILE);
        assertThat(seen.get("members").asText().replace(HOSTILE, "v")).isEqualTo("v0, v1, v2, v3");
        assertThat(seen.get("cleared").asText()).contains("cleared 00:04");
    }

    @Test
    void largeSensorRunIsASampledScatterPlotOfChosenAxes() throws Exception {
        Random random = new Random(1);
        List<String> rows = Stream.concat(
                        Stream.of("volts,amps,<i>heat"),
                        Stream.generate(() -> random.nextInt(300) + "," + random.nextInt(300) + ","
                                        + 1000 * random.nextInt(2))
                                .limit(26_000))
                .toList();
        JsonNode seen = open(
                Files.write(folder.resolve("sensors.csv"), rows),
                "--coordinates volts,amps,<i>heat --window all --eps 5 --min-points 8",
                """
                byId("up").selectedIndex = 2;
                byId("up").onchange();
                return { labels: [...document.querySelectorAll(".axis-label")].map(label => label.textContent), note: byId("sampled").textContent };""");
        assertThat(seen.get("labels").valueStream().map(JsonNode::asText))
                .contains("volts", "<i>heat", "1000")
                .doesNotContain("amps");
        assertThat(seen.get("note").asText()).contains("25,000 of 26,000 points");
    }

    private JsonNode open(Path input, String flags, String script) throws Exception {

        Path page = folder.resolve("map.html");
        InProcess.replay(folder, input, flags, "--engine jvm --map", page);
        Files.writeString(
                page,
                "<script>(async () => {" + script + "})().catch(error => ({ error: error.stack }))"
                        + ".then(seen => document.documentElement.replaceChildren('SEEN' + encodeURIComponent(JSON.stringify(seen)) + 'END'))</script>",
                StandardOpenOption.APPEND);
        List<String> command = Browser.command(Files.createTempDirectory(Path.of("target"), "chromium"));
        command.addAll(
                List.of("--virtual-time-budget=5000", "--dump-dom", page.toUri().toString()));
        JsonNode seen = Product.json(URLDecoder.decode(
                Tools.run(Map.of(), command).replaceAll("(?s).*SEEN(%7B.*?)END.*", "$1"), StandardCharsets.UTF_8));
        assertThat(seen.has("error")).as(seen.toString()).isFalse();
        return seen;
    }
}
