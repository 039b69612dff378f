package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.Pause;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser that a test uses as a person would, with real keys, clicks and taps. */
final class Browser implements AutoCloseable {
    /** A browser and its screen. */
    enum Screen {
        DESKTOP(1280, 800),
        PHONE(375, 667),
        PHONE_ON_ITS_SIDE(667, 375),
        FIREFOX(1280, 800);

        final int width;
        final int height;

        Screen(int width, int height) {
            this.width = width;
            this.height = height;
        }

        boolean isPhone() {
            return name().startsWith("PHONE");
        }
    }

    /** Gives a script the page's state and its open view. In Firefox only a script of the page itself sees the import map. */
    private static final String PRELUDE = """
   window.inside ??= new Promise(done => {
     window.giveInside = done;
     const textContent = "Promise.all(['state.js', 'map.js', 'dom.js', 'actions.js'].map(name => import(name))).then(giveInside)";
     document.head.append(Object.assign(document.createElement("script"), { textContent }));
   });
   const [{ state }, { stage }, { byId }, actions] = await window.inside;
   """;

    private final RemoteWebDriver driver;
    private Screen screen;

    Browser(Screen screen) {
        driver = screen == Screen.FIREFOX ? firefox() : chromium();
        this.screen = screen;
    }

    private static RemoteWebDriver chromium() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.command("chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Tools.command("chromedriver")))
                        .build(),
                options);
    }

    private static RemoteWebDriver firefox() {
        FirefoxOptions options = new FirefoxOptions()
                .setBinary(Tools.command("firefox-esr", "firefox"))
                .addArguments("-headless", "--width=1280", "--height=800");
        return new FirefoxDriver(
                new GeckoDriverService.Builder()
                        .usingDriverExecutable(new File(Tools.command("geckodriver")))
                        .build(),
                options);
    }

    /** Loads the address anew, also where only its fragment differs. */
    Browser open(String address, Screen chosen) {
        screen = chosen;
        driver.get("about:blank");
        if (driver instanceof ChromeDriver chromium) {
            chromium.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of(
                            "width",
                            screen.width,
                            "height",
                            screen.height,
                            "deviceScaleFactor",
                            1,
                            "mobile",
                            screen.isPhone()));
            chromium.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", screen.isPhone()));
        }
        driver.get(address);
        return this;
    }

    void reload() {
        open(driver.getCurrentUrl(), screen);
    }

    /** The value of an expression, once the page has drawn what is pending. */
    JsonNode eval(String expression) {
        return Product.json(String.valueOf(
                driver.executeAsyncScript("(async () => { await new Promise(done => setTimeout(done, 10));" + PRELUDE
                        + "return JSON.stringify(await (" + expression + ") ?? null); })()"
                        + ".catch(error => JSON.stringify('failed: ' + error)).then(arguments[0])")));
    }

    String text(String id) {
        return eval("byId('" + id + "').textContent").asText();
    }

    List<String> texts(String selector) {
        return eval("[...document.querySelectorAll('" + selector + "')].map(part => part.textContent)")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    void awaitText(String id, String... wanted) {
        soon(() -> assertThat(text(id)).as(id).contains(wanted));
    }

    void awaitTrue(String expression) {
        soon(() -> assertThat(eval(expression).asText()).as(expression).isEqualTo("true"));
    }

    void awaitWholeWindows(int count) {
        awaitTrue("state.shown.overview.windows.filter(window => window.whole).length === " + count);
    }

    static void soon(ThrowingRunnable assertion) {
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(assertion);
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** Scrolls to the first such element that has the text, and presses its middle. Fails if something lies over it. */
    void press(String selector, String text, Duration held) {
        String spot = """
            (part => {
              part.scrollIntoView({ block: "nearest" });
              const { x, y, width, height } = part.getBoundingClientRect();
              return part.contains(document.elementFromPoint(x + width / 2, y + height / 2)) && { x: x + width / 2, y: y + height / 2 };
            })([...document.querySelectorAll('%s')].find(part => part.textContent.includes('%s')))""".formatted(selector, text);
        awaitTrue("Boolean(" + spot + ")");
        pressAt(eval(spot), held);
    }

    void press(String selector) {
        press(selector, "", Duration.ZERO);
    }

    void press(String selector, String text) {
        press(selector, text, Duration.ZERO);
    }

    /** The place on the screen of a position on the map, moved right by some pixels. */
    JsonNode spotOf(String position, int right) {
        return eval(
                "stage.view.map.latLngToContainerPoint(stage.view.place(%s)).add([byId('map').getBoundingClientRect().x + %d, byId('map').getBoundingClientRect().y])"
                        .formatted(position, right));
    }

    void pressAt(JsonNode spot, Duration held) {
        PointerInput pointer = new PointerInput(
                screen.isPhone() ? PointerInput.Kind.TOUCH : PointerInput.Kind.MOUSE,
                screen.isPhone() ? "finger" : "default mouse");
        driver.perform(List.of(new Sequence(pointer, 0)
                .addAction(pointer.createPointerMove(
                        Duration.ZERO,
                        PointerInput.Origin.viewport(),
                        spot.get("x").intValue(),
                        spot.get("y").intValue()))
                .addAction(pointer.createPointerDown(0))
                .addAction(new Pause(pointer, held))
                .addAction(pointer.createPointerUp(0))));
    }

    Actions input() {
        return new Actions(driver);
    }

    void type(CharSequence... keys) {
        input().sendKeys(keys).perform();
    }

    /** The id of the focused element, or of the list that it is in. */
    String focus() {
        return eval("document.activeElement.closest('[id]')?.id").asText();
    }

    void chooseInMenu(String id, String option) {
        find("#" + id).findElements(By.tagName("option")).stream()
                .filter(each -> option.equals(each.getDomProperty("text")))
                .findFirst()
                .orElseThrow()
                .click();
    }

    void awaitInView(String position) {
        awaitTrue("stage.view.map.getBounds().contains(stage.view.place(" + position + "))");
    }

    /** For a person who works on the page: -Dflinkdbscan.shots=FOLDER keeps what the tests saw. */
    void keepPicture(String name) throws IOException {
        String folder = System.getProperty("flinkdbscan.shots");
        if (folder != null) {
            Files.write(
                    Files.createDirectories(Path.of(folder)).resolve(name + "-" + screen + ".png"),
                    driver.getScreenshotAs(OutputType.BYTES));
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
