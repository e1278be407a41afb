package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_RIGHT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.Browser;
import org.lesionnode.Loopback;
import org.openqa.selenium.Keys;

/** The review page in Chromium, on a follow-up by the real comparison. With {@code -Dscreenshots=DIR} it saves each page. */
class ReviewControlsTest extends WithReviews {
    private static final String PLACES =
            "JSON.stringify([...document.querySelectorAll('.keys button, #sign-off')].map(key => key.getBoundingClientRect()))";

    private Browser browser;
    private TinyStudy followUp;

    /** Its rows are a new, a shrunk, a resolved and a stable lesion. */
    @BeforeEach
    void open() throws IOException {
        startBoth();
        followUp = visit(2021, PERIVENTRICULAR_LEFT.bright(), PERIVENTRICULAR_RIGHT.bright(), INFRATENTORIAL.faint());
        process(
                visit(
                        2020,
                        PERIVENTRICULAR_LEFT.bright().large(),
                        JUXTACORTICAL_LEFT.bright(),
                        PERIVENTRICULAR_RIGHT.bright()),
                followUp);
        browser = new Browser(folder.resolve("profile"));
        reload();
    }

    @AfterEach
    void close() {
        browser.close();
    }

    private void reload() {
        browser.open(node.url() + "/studies/" + followUp.id() + "/review");
        browser.awaitText("#progress", "Mark ");
    }

    private Object picture(String canvas) {
        Loopback.await("the slice")
                .until(() -> "false".equals(browser.run("document.getElementById('viewer').ariaBusy")));
        return browser.run("document.getElementById('" + canvas + "').toDataURL()");
    }

    /** Of the canvas's middle pixel. */
    private long grey(String canvas) {
        picture(canvas);
        return (Long) browser.run(
                "document.getElementById('" + canvas + "').getContext('2d').getImageData(224, 224, 1, 1).data[2]");
    }

    @Test
    void whenAnotherReaderSignsThePageSaysSoAndCarriesTheWorkOver() throws IOException {
        browser.type("r", Keys.ARROW_DOWN, Keys.ARROW_DOWN, "2");
        browser.awaitText("#progress", "2 decided");

        decide(followUp, "Reader Two", "Periventricular, left", "decision", "reject");
        reload();

        assertThat(browser.text("#progress")).contains("2 decided");
        assertThat(browser.text("#notice"))
                .contains("The result has changed", "signed by Reader Two", "on 2 of its marks are carried over");
        assertThat(browser.text("#version")).contains("Version 2, signed off by Reader Two");
        browser.click("#marks li:nth-child(2)");
        browser.awaitText("#decided", "ejected: Reader Two");
        browser.photograph("review-changed");

        analyseAgain(followUp, "prior", "none");
        browser.awaitText("#notice", "could not be carried over: Lesion 4");
        assertThat(browser.text("#progress")).contains("of 2; 1 decided");
        browser.type("s", READER, Keys.ENTER);
        browser.awaitText("#study", "Corrected by " + READER);
        assertThat(locations(followUp)).containsExactly(0, 1, 0, 0);
    }

    @Test
    void aSignOffThatComesTooLateIsRecordedByItsLesions() throws IOException {
        String title = item(followUp, "Infratentorial").get("title").asText();
        browser.type("r");
        // The page is not to learn of the other sign-off first.
        browser.run("void Object.defineProperty(document, 'hidden', {value: true})");
        browser.awaitText("#totals", "1 rejected");
        decide(followUp, "Reader Two");

        browser.type("s", READER, Keys.ENTER);

        assertThat(node.awaitCorrection(followUp, 2, "refused"))
                .contains("Rejected: " + title.toLowerCase(Locale.ROOT) + ".");
        browser.awaitText("#notice", "carried over");
    }

    @Test
    void inANarrowWindowTheButtonsStayStillAndSpaceRepeatsNoClick() throws IOException {
        browser.resize(390, 844);
        browser.run("document.getElementById('review').scrollIntoView()");
        browser.click("[data-key=a]");
        Object places = browser.run(PLACES);

        for (String key : List.of("r", "3", "e")) {
            browser.click("[data-key='" + key + "']");
            assertThat(browser.run(PLACES)).as(key).isEqualTo(places);
        }
        browser.click("[data-key=c]");
        browser.click("[data-key=arrowup]");
        browser.click("[data-key=r]");
        browser.type(Keys.SPACE);

        assertThat(browser.text("#progress")).isEqualTo("Mark 4 of 4; 3 decided");
        assertThat(browser.run("document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        browser.photograph("review-narrow");
    }

    @Test
    void eachRowHasItsOwnLesionAndPictureAndEveryControlChangesTheView() throws IOException {
        Set<Object> seen = new HashSet<>();
        for (int row = 0; row < 4; row++) {
            assertThat(seen.add(browser.text("#title").replaceFirst(",.*", ""))).isTrue();
            assertThat(seen.add(picture("now"))).isTrue();
            browser.type(Keys.ARROW_DOWN);
        }
        browser.click("#marks li");
        assertThat(browser.text("#title")).endsWith("new, 125 mm³");
        assertThat(grey("now")).as("a new lesion, in the middle of its picture").isGreaterThan(grey("prior") + 40);
        Object first = picture("now");

        for (String key : List.of("o", "w", "+", "-", ",", ".", "f")) {
            browser.type(key);
            assertThat(seen.add(picture("now"))).as(key).isTrue();
            assertThat(picture("now").equals(picture("prior"))).as(key).isEqualTo(key.equals("f"));
            browser.type("0");
            assertThat(picture("now")).isEqualTo(first);
        }

        browser.awaitText("#totals", "3 lesions, 0.38 ml: 1 new, 0 enlarged, 1 stable, 1 shrunk, 1 resolved.");
        browser.type("m");
        browser.awaitText("#totals", "2 lesions");
        assertThat(browser.text("#decided")).contains("art of lesion");
        browser.photograph("review-merged");
        browser.click("#decided button");
        browser.awaitText("#totals", "3 lesions");
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void aHeldSegIsLookedAtOnTheReviewPageBeforeItIsAdded() throws IOException {
        node.send(List.of(seg(followUp, "Reader Two", SUBCORTICAL_LEFT.faint())));
        node.awaitCorrection(followUp, 1, "held");
        browser.open(node.url() + "/studies/" + followUp.id());
        browser.photograph("held-seg");

        browser.click("#held a[id^=add]");
        browser.awaitText("#totals", "4 lesions");
        browser.click("#marks li:last-child");
        assertThat(browser.text("#facts")).contains("drawn in the SEG");
        browser.type("3s", READER, Keys.ENTER);

        browser.awaitText("#study", "Corrected by " + READER);
        assertThat(locations(followUp)).containsExactly(2, 0, 1, 1);
    }
}
