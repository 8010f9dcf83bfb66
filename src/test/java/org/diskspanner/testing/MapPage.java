package org.diskspanner.testing;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * The built map page, opened from disk in a headless Chromium. Elements are named by their ids. Each action waits until
 * the page has no request or drawing left to finish.
 */
public final class MapPage implements AutoCloseable {
    private final ChromeDriverService service;
    private final RemoteWebDriver driver;

    /**
     * Starts the {@code chromium} and the {@code chromedriver} that are on the PATH.
     *
     * @param profile an empty folder for the browser's data
     * @param recording whether {@link #requests} is going to be called, which slows large answers down
     */
    public MapPage(Path profile, boolean recording) throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1400,1000",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium does not start as root without it.
        }
        if (recording) {
            options.setCapability("goog:loggingPrefs", Map.of(LogType.PERFORMANCE, "ALL", LogType.BROWSER, "ALL"));
        }
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .build();
        service.start();
        try {
            // Selenium's ChromeDriver would need Selenium Manager, which the build leaves out.
            driver = new RemoteWebDriver(service.getUrl(), options, false);
        } catch (RuntimeException e) {
            service.stop();
            throw e;
        }
        driver.manage().timeouts().scriptTimeout(Duration.ofMinutes(3));
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst()
                .map(Path::toFile)
                .orElseGet(() -> Required.missing(program + " on the PATH"));
    }

    public RemoteWebDriver driver() {
        return driver;
    }

    /** Loads the page anew, with this text after the {@code #} of its address. */
    public void open(String link) {
        driver.get("about:blank");
        driver.get(Path.of(System.getProperty("map.page")).toAbsolutePath().toUri() + "#" + link);
        awaitIdle();
    }

    public void awaitIdle() {
        driver.executeAsyncScript("""
                const done = arguments[0];
                const check = () => (document.querySelector('main').ariaBusy === 'true' ? setTimeout(check, 5) : done());
                check();""");
    }

    public Object script(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    public WebElement element(String id) {
        return driver.findElement(By.id(id));
    }

    /** The text that a user can see in an element. */
    public String text(String id) {
        return element(id).getText();
    }

    public int count(String cssSelector) {
        return driver.findElements(By.cssSelector(cssSelector)).size();
    }

    public void click(String id) {
        element(id).click();
        awaitIdle();
    }

    /** Clicks the first button or summary in an element that has this text. */
    public void click(String id, String text) {
        element(id).findElements(By.cssSelector("button, summary")).stream()
                .filter(button -> button.getText().equals(text))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No '" + text + "' in: " + text(id)))
                .click();
        awaitIdle();
    }

    /** Replaces the text of a field, and presses Enter. */
    public void enter(String id, String text) {
        element(id).sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text, Keys.ENTER);
        awaitIdle();
    }

    /** The texts of a list's choices. */
    public List<String> choices(String id) {
        return options(id).stream().map(option -> option.getDomProperty("text")).toList();
    }

    public void choose(String id, String text) {
        options(id).get(choices(id).indexOf(text)).click();
        awaitIdle();
    }

    private List<WebElement> options(String id) {
        return element(id).findElements(By.tagName("option"));
    }

    /** Starts some actions of the mouse, at this many pixels right of and below the middle of the map. */
    public Actions mouseAt(int right, int down) {
        return new Actions(driver, Duration.ZERO).moveToElement(element("map"), right, down);
    }

    /** The statements that the page shows, by their titles. */
    @SuppressWarnings("unchecked")
    public Map<String, String> statements() {
        return (Map<String, String>) script("""
                return Object.fromEntries([...document.querySelectorAll('#statements pre')].map(
                    (code) => [code.previousSibling.firstChild.data, code.textContent]));""");
    }

    /** The requests since the last call, each with its {@code url}, {@code method} and {@code postData}. */
    public List<JsonObject> requests() {
        return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                .map(entry -> JsonParser.parseString(entry.getMessage())
                        .getAsJsonObject()
                        .getAsJsonObject("message"))
                .filter(event -> event.get("method").getAsString().equals("Network.requestWillBeSent"))
                .map(event -> event.getAsJsonObject("params").getAsJsonObject("request"))
                .toList();
    }

    /** What the browser's console has received since the last call. */
    public List<String> console() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.stop(); // Its close() would leave the process running.
        }
    }
}
