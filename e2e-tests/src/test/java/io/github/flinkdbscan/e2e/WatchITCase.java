package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The live page in Chromium, on a real job's output. */
class WatchITCase {
    private static final String HOSTILE = "<img src=x onerror=document.title=1>";

    @TempDir
    Path folder;

    private static List<String> window(int window, int count) {
        return Pings.window(window, count).stream()
                .map(ping -> ping.replace("{", "{\"fleet\":\"" + HOSTILE + "\","))
                .toList();
    }

    @Test
    void followsPausesAndOutlivesABrokerRestartAndAReload() throws Exception {
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("live", 3);
            broker.send("live-out", 0, List.of("not ours", "{\"window_start\":7}"));
            String servers = broker.flags("live").replaceAll(" --input.*", "");
            try (Running job = Product.start(
                            "stream",
                            broker.flags("live"),
                            Pings.RULE,
                            "--key fleet --track ids --summary-topic live-summaries --alert-after 0 --alert-size 30 --alert-topic live-alerts --members --max-delay 0s --idle-timeout 1h --engine jvm");
                    Running watch = Product.start(
                            "watch",
                            servers,
                            "--topic live-out --summary-topic live-summaries --alert-topic live-alerts --map-tiles http://127.0.0.1:1/{z}/{x}/{y}.png --zones",
                            Files.writeString(folder.resolve("zones.geojson"), CrowdAlertsITCase.square("city", 30)));
                    Browser page = new Browser(
                            watch.says("The live map is at").err().replaceAll("(?s).*(http://\\S+).*", "$1"))) {
                page.awaitText("health", "waiting for the first window; 2 foreign records skipped");
                broker.deal(
                        "live",
                        3,
                        Stream.of(window(0, 300), window(1, 400), window(2, 30))
                                .flatMap(List::stream)
                                .toList());
                page.awaitText("points", "400");
                page.awaitText("events", HOSTILE);
                page.eval("byId('events').querySelector('button').click()");
                Await.until(
                        "a trail",
                        () -> page.eval("trails.getLayers().length > 1").equals("true"));
                showsAlertsMembersAndZones(page);
                page.eval("byId('slider').value = 0; byId('slider').oninput()");
                page.awaitText("points", "300");
                assertThat(page.eval("document.title + document.images.length + byId('key').options[1].text"))
                        .isEqualTo("live-out0" + HOSTILE);

                broker.restartAfter(() -> page.awaitText("health", "Broker not reachable"));
                broker.deal(
                        "live",
                        3,
                        Stream.of(window(3, 100_000), window(4, 30))
                                .flatMap(List::stream)
                                .toList());
                Await.until(
                        "the new windows",
                        () -> page.eval("data.windows.length").equals("4"));
                assertThat(page.text("points")).as("paused").isEqualTo("300");
                page.eval("byId('play').click(); byId('streets').click()");
                page.awaitText("sampled", "10,000 of 100,000 points");

                page.eval("window.old = true");
                page.call("Page.reload", Map.of());
                Await.until(
                        "the page again",
                        () -> page.eval("!window.old && byId('points').textContent + byId('streets').checked")
                                .equals("100,000true"));
                assertThat(page.text("health")).startsWith("Broker reachable");
                assertThat(job.isAlive()).isTrue();
                URI address = URI.create(page.eval("location.href"));
                assertThat(answerTo(address, "GET /state HTTP/1.0\r\nHost: other.example"))
                        .contains("403");
                assertThat(answerTo(address, "POST /state HTTP/1.0\r\nHost: localhost"))
                        .contains("405");
                assertThat(answerTo(address, "GET /window?start=x HTTP/1.0\r\nHost: localhost"))
                        .contains("400");
            }
        }
    }

    private static void showsAlertsMembersAndZones(Browser page) throws Exception {
        page.awaitText("alerts", HOSTILE);
        page.eval("byId('alerts').querySelector('button').onclick()");
        assertThat(page.text("members")).matches("(v\\d+, ){20,}.*");
        assertThat(page.eval("zones.getLayers().length")).isEqualTo("1");
    }

    private static String answerTo(URI address, String request) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream().write((request + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
        }
    }
}
