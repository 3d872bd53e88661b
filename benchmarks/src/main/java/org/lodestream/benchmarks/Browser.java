package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, from the PATH. Nothing is downloaded. */
public final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Held, or its level would be collected. It warns of a protocol version that nothing here uses. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private final ChromeDriver driver;

    public Browser(int widthPx, int heightPx) {
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(requireNonNull(find("chromium"), "chromium is not on the PATH"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            // It does not start as root otherwise.
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(requireNonNull(find("chromedriver"), "chromedriver is not on the PATH"))
                        .build(),
                options);
        resize(widthPx, heightPx);
    }

    public static boolean isInstalled() {
        return find("chromium") != null && find("chromedriver") != null;
    }

    private static @Nullable File find(String program) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElse(null);
    }

    public ChromeDriver driver() {
        return driver;
    }

    void resize(int widthPx, int heightPx) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", widthPx, "height", heightPx, "deviceScaleFactor", 1, "mobile", false));
    }

    /** The value of a JavaScript expression, as text. */
    public String eval(String expression) {
        return String.valueOf(driver.executeScript("return " + expression));
    }

    /** The visible text of all that the selector finds, a line for each. */
    String text(String selector) {
        return eval("[...document.querySelectorAll('" + selector + "')].map(each => each.innerText).join('\\n')");
    }

    /** Waits until the text holds the pattern, and returns it. */
    public String awaitText(String selector, String regex) throws InterruptedException {
        return await(() -> text(selector), Pattern.compile(regex).asPredicate());
    }

    String await(Supplier<String> value, Predicate<String> wanted) throws InterruptedException {
        long endNs = System.nanoTime() + PATIENCE.toNanos();
        String now = value.get();
        while (!wanted.test(now)) {
            if (System.nanoTime() > endNs) {
                throw new IllegalStateException("the page stays at " + Text.quote(now) + "; its console: " + console());
            }
            Thread.sleep(100);
            now = value.get();
        }
        return now;
    }

    /** What has been logged since the last call. */
    List<String> console() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
