package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;

/** The page of {@code watch}, on the output of real jobs. */
class LiveMapITCase extends BothMaps {
    private final List<Running> watches = new ArrayList<>();
    private Path folder;
    private Broker broker;

    @BeforeAll
    void runJobs(@TempDir Path scratch) throws Exception {
        folder = scratch;
        broker = new Broker(folder.resolve("kafka"));
        Path zones = Files.writeString(folder.resolve("zones.geojson"), CrowdAlertsITCase.square(Town.HOSTILE, 10));
        fill("town", Town.pings(0, Town.WINDOWS));
        run("town", Town.RULE, "--alert-topic town-alerts --zones", zones);
        fill("sensors", Town.readings());
        run("sensors", SENSOR_RULE);
        town = watch(
                "town", "--summary-topic town-summaries --alert-topic town-alerts", serveTiles(), "--zones", zones);
        sensors = watch("sensors");
        Browser page = browsers.open(town, Browser.Screen.DESKTOP);
        page.awaitWholeWindows(Town.WINDOWS);
    }

    private void fill(String topic, List<String> records) throws Exception {
        broker.create(topic, 1);
        broker.send(topic, 0, records);
    }

    private void run(String topic, Object... flags) throws Exception {
        InProcess.run(0, "stream", broker.flags(topic), flags, "--until end --summary-topic " + topic + "-summaries");
    }

    private String watch(String topic, Object... flags) throws IOException {
        Running watch =
                Product.start("watch --bootstrap-servers", broker.servers(), "--topic " + topic + "-out", flags);
        watches.add(watch);
        return watch.mapAddress();
    }

    @AfterAll
    void stopServers() {
        watches.forEach(Running::close);
        broker.close();
    }

    @ParameterizedTest
    @EnumSource
    void birthShowsTheCrowdWhereItWasBorn(Browser.Screen screen) {
        Browser page = browsers.open(town, screen);
        page.awaitText("events", "born, age 11 min14");
        page.press("#events button", "#0born, age 11");
        page.awaitText("clock", "00:01 –");
        page.awaitInView(Town.convoyAt(1));
        page.awaitTrue("!stage.view.map.getBounds().contains(" + Town.convoyAt(11) + ")");
        page.awaitText("events", "born, age 1 min4");
    }

    @ParameterizedTest
    @EnumSource(names = {"DESKTOP", "PHONE"})
    void windowIsIncompleteUntilWholeAndStaysOnceItIsNoLongerKept(Browser.Screen screen) throws Exception {
        String topic = "long-" + screen;
        broker.create(topic, 1);
        Pings.Expected output = Pings.Expected.of(Town.pings(0, 45), folder, "--key route --track ids");
        Predicate<String> isEarly = record -> record.matches(".*\"window_start\":\"2024-05-01T00:0[012].*");
        List<String> early = output.assignments().stream().filter(isEarly).toList();
        String held = early.get(early.size() - 1);
        broker.send(
                topic + "-totals", 0, output.totals().stream().filter(isEarly).toList());
        broker.send(
                topic + "-summaries",
                0,
                output.summaries().stream().filter(isEarly).toList());
        broker.send(topic + "-out", 0, early.subList(0, early.size() - 1));
        Browser page = browsers.open(
                watch(topic, "--summary-topic", topic + "-summaries", "--totals-topic", topic + "-totals"), screen);
        page.awaitTrue("state.shown.overview.windows.map(window => window.whole).join() === 'true,true,false'");
        assertThat(page.texts("#points, #mark")).containsExactly("Incomplete", "11");
        broker.send(topic + "-out", 0, List.of(held));
        Browser.soon(() -> assertThat(page.texts("#points, #mark")).containsExactly("", "12"));

        page.press("#play");
        page.awaitText("play", "Go live");
        broker.send(
                topic + "-summaries", 0, inTimeOrder(output.summaries().stream().filter(isEarly.negate())));
        broker.send(topic + "-out", 0, inTimeOrder(output.assignments().stream().filter(isEarly.negate())));
        page.awaitText("notice", "no longer kept by watch");
        page.awaitTrue("state.shown.overview.windows[0].start.includes('00:05')");
        assertThat(page.texts("#clock, #points")).containsExactly("00:02 – 00:03", "12");

        page.press("#events button", "born");
        page.awaitText("notice", "The window of 00:01 is no longer kept");
        page.awaitText("clock", "00:05 –");
        page.awaitInView(Town.convoyAt(5));
        page.find("#play").sendKeys(Keys.ENTER);
        page.awaitText("clock", "00:44 –");
        page.awaitInView(Town.convoyAt(44));
        watches.remove(watches.size() - 1).close();
        page.awaitText("health", "not answering");
    }

    private static List<String> inTimeOrder(Stream<String> records) {
        return records.sorted(Comparator.comparing(
                        record -> Product.json(record).get("window_start").asText()))
                .toList();
    }

    @Test
    void windowThatAJobWritesAgainShowsOnceWithItsLatestClusters() throws Exception {
        fill("twice", Town.pings(0, 3));
        run("twice", "--window 1m --eps 100 --min-points 3 --engine jvm");
        String address = watch("twice", "--summary-topic twice-summaries");
        Browser first = browsers.open(address, Browser.Screen.DESKTOP);
        Browser.soon(() -> assertThat(first.texts("#totals dd, #notice")).containsExactly("12", "2", "4", ""));
        Thread.sleep(1000);
        run("twice", "--window 1m --eps 100 --min-points 4 --engine jvm --accept start-over");
        for (Browser.Screen screen : List.of(Browser.Screen.DESKTOP, Browser.Screen.PHONE)) {
            Browser page = browsers.open(address, screen);
            Browser.soon(() -> assertThat(page.texts("#totals dd")).containsExactly("12", "1", "7"));
            page.awaitText("notice", "written again");
            page.awaitText("rule", "min points 4");
        }
    }
}
