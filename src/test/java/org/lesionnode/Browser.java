package org.lesionnode;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.Alert;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Debian's Chromium, headless, which can resolve no name and so reaches loopback alone. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    public Browser(Path profile) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium"))
                .addArguments(
                        "--headless=new",
                        // Its sandbox cannot start as root or in a container, where CI runs.
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + Loopback.HOST,
                        "--window-size=1320,1000",
                        "--user-data-dir=" + profile);
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(new File(Needs.program("chromedriver")))
                .usingPort(Loopback.freePort())
                .withTimeout(Duration.ofMinutes(2))
                .build();
        driver = new ChromeDriver(service, options);
    }

    public void open(String url) {
        driver.get(url);
    }

    /** Of the viewport, which may be narrower than any window. */
    public void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    public Object run(String script) {
        return driver.executeScript("return " + script);
    }

    /** What a reader sees of the first element that matches. */
    public String text(String selector) {
        return (String) driver.executeScript("return document.querySelector(arguments[0])?.innerText ?? ''", selector);
    }

    public void awaitText(String selector, String words) {
        Loopback.await(words)
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .until(() -> text(selector), seen -> seen.contains(words));
    }

    /** A part of the page may be replaced between finding it and clicking it. */
    public void click(String selector) {
        Loopback.await(selector)
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .until(() -> {
                    driver.findElement(By.cssSelector(selector)).click();
                    return true;
                });
    }

    /** To whatever has the focus. */
    public void type(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Clicks, and answers yes to the question that follows. Returns the question. */
    public String confirm(String selector) {
        driver.findElement(By.cssSelector(selector)).click();
        Alert question = driver.switchTo().alert();
        String text = question.getText();
        question.accept();
        return text;
    }

    /** Its console since the last call. */
    public List<String> complaints() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(Object::toString)
                .toList();
    }

    /** Saves the whole page when {@code -Dscreenshots=DIR} is given. */
    public void photograph(String name) throws IOException {
        String folder = System.getProperty("screenshots");
        if (folder != null) {
            Object picture = driver.executeCdpCommand("Page.captureScreenshot", Map.of("captureBeyondViewport", true))
                    .get("data");
            Files.write(
                    Files.createDirectories(Path.of(folder)).resolve(name + ".png"),
                    Base64.getDecoder().decode((String) picture));
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
