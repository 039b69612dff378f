package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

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
            try (Running job = Product.start(
                            "stream",
                            broker.flags("live"),
                            Pings.RULE,
                            "--key fleet --track ids --summary-topic live-summaries --alert-after 0 --alert-size 30 --alert-topic live-alerts --members --max-delay 0s --idle-timeout 1h --engine jvm");
                    Running watch = Product.start(
                            "watch --bootstrap-servers",
                            broker.servers(),
                            "--topic live-out --summary-topic live-summaries --alert-topic live-alerts --map-tiles http://127.0.0.1:1/{z}/{x}/{y}.png --zones",
                            Files.writeString(folder.resolve("zones.geojson"), CrowdAlertsITCase.square("city", 30)));
                    Browser page = new Browser(Browser.Screen.DESKTOP)) {
                page.open(watch.mapAddress(), Browser.Screen.DESKTOP);
                page.awaitText("lag", "waiting for the first window; 2 foreign records skipped");
                broker.deal(
                        "live",
                        3,
                        Stream.of(window(0, 300), window(1, 400), window(2, 30))
                                .flatMap(List::stream)
                                .toList());
                page.awaitText("points", "400");
                page.awaitText("events", HOSTILE);
                page.awaitText("alerts", HOSTILE);
                page.press("#alerts button");
                Browser.soon(() -> assertThat(page.texts("#members span")).hasSizeGreaterThan(20));
                page.find("#slider").sendKeys(Keys.HOME);
                page.awaitText("points", "300");
                assertThat(page.eval("document.title + document.images.length + byId('key').options[1].text")
                                .asText())
                        .isEqualTo("live-out0" + HOSTILE);

                broker.restartAfter(() -> page.awaitText("health", "Broker not reachable"));
                broker.deal(
                        "live",
                        3,
                        Stream.of(window(3, 100_000), window(4, 30))
                                .flatMap(List::stream)
                                .toList());
                page.awaitTrue("state.shown.overview.windows.length === 4");
                assertThat(page.text("points")).as("paused").isEqualTo("300");
                page.press("#play");
                page.awaitText("sampled", "10,000 of 100,000 points");

                page.reload();
                page.awaitText("points", "100,000");
                assertThat(page.text("health")).startsWith("Broker reachable");
                assertThat(job.isAlive()).isTrue();
                URI address = URI.create(page.eval("location.href").asText());
                assertThat(answerTo(address, "GET /state HTTP/1.0\r\nHost: other.example"))
                        .contains("403");
                assertThat(answerTo(address, "POST /state HTTP/1.0\r\nHost: localhost"))
                        .contains("405");
                assertThat(answerTo(address, "GET /window?start=x HTTP/1.0\r\nHost: localhost"))
                        .contains("400");
            }
        }
    }

    @Test
    void windowsBecomeWholeWhileABrokerStaysAway() throws Exception {
        List<String> first = Pings.Expected.of(Pings.window(0, 30), folder, "").assignments();
        List<String> second = Pings.Expected.of(Pings.window(1, 40), folder, "").assignments();
        try (Broker broker = Broker.ofThreeNodes(folder.resolve("kafka"))) {
            broker.create("live", 1);
            broker.send("live-out", 0, first);
            try (Running watch = Product.start("watch --bootstrap-servers", broker.servers(), "--topic live-out");
                    Browser page = new Browser(Browser.Screen.DESKTOP)) {
                page.open(watch.mapAddress(), Browser.Screen.DESKTOP);
                page.awaitWholeWindows(1);
                broker.loseLeaderOf("live-out", () -> {
                    broker.send("live-out", 0, second);
                    page.awaitWholeWindows(2);
                    page.awaitText("health", "Broker reachable");
                });
            }
        }
    }

    private static String answerTo(URI address, String request) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream().write((request + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
        }
    }
}
