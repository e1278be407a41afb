package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.lesionnode.Browser;
import org.lesionnode.Loopback;
import org.lesionnode.node.StudyStatus.Stage;
import org.openqa.selenium.Keys;

/** In a real browser. With {@code -Dscreenshots=DIR} it saves each page. */
class ReviewPageTest extends WithNodeAndPacs {
    @Test
    void twentyLesionsAreReviewedAndSignedOffByKeyboardAloneAndThenThePatientIsFoundAndErased() throws IOException {
        node.following(TestNode.PATIENCE, null);
        startBoth();
        TinyStudy crowded = TinyStudy.crowded(folder);
        try (Browser browser = new Browser(folder.resolve("profile"))) {
            browser.open(node.url() + "/audit");
            browser.photograph("audit-empty");
            node.process(crowded);
            browser.open(node.url() + "/studies/" + crowded.id());
            for (int tabs = 0; tabs < 20 && !"open-review".equals(browser.run("document.activeElement.id")); tabs++) {
                browser.type(Keys.TAB);
            }
            browser.type(Keys.ENTER);
            browser.awaitText("#progress", "Mark 1 of 20");

            // N means nothing without a prior. The fourth decision is taken back.
            browser.type("ra1nr", Keys.ARROW_UP, "c", "a".repeat(8));
            browser.open(node.url() + "/studies/" + crowded.id() + "/review");
            browser.awaitText("#progress", "11 decided");
            browser.type("aaaaaaR4r");
            assertThat(browser.text("#progress")).isEqualTo("Mark 20 of 20; 20 decided");
            Loopback.await("the picture")
                    .until(() -> browser.run("document.getElementById('viewer').ariaBusy")
                            .equals("false"));
            browser.photograph("review");
            assertThat(pacs.copies)
                    .as("nothing is reissued before the sign-off")
                    .hasSize(2);
            browser.type("s", "Dr Sara Rao", Keys.ENTER);

            browser.awaitText("#study", "17 lesions, 17.00 ml. Corrected by Dr Sara Rao");
            node.awaitStage(crowded, Stage.DONE);
            assertThat(pacs.classesOf(crowded)).containsExactly(SEG, SR, SEG, SR);
            assertThat(pacs.lastReportOf(crowded))
                    .contains(
                            "20 lesions that the analysis found: 3 rejected and 2 given another location.",
                            "Periventricular: 1 lesion",
                            "Infratentorial: 1 lesion");
            browser.awaitText("#corrections", "Rejected: lesion 1, lesion 18, lesion 20.");
            browser.photograph("corrected");

            browser.open(node.url());
            browser.click("input[type=search]");
            browser.type("nobody", Keys.ENTER);
            browser.awaitText("#found", "No study matches");
            browser.photograph("found-empty");
            browser.open(node.url());
            browser.photograph("reviewed");
            browser.click("input[type=search]");
            browser.type("crowded", Keys.ENTER);
            browser.awaitText("#found", "ID CROWDED");
            assertThat((String) browser.run("location.href")).doesNotContainIgnoringCase("crowded");
            browser.photograph("found");

            browser.click("#found a");
            browser.awaitText("#erase", "Erase the patient");
            assertThat(browser.confirm("#erase button")).contains("cannot be undone");
            browser.awaitText("#studies", "No study has been received");
            assertThat(browser.text("#answer")).contains("The patient is erased");
            browser.open(node.url() + "/audit");
            assertThat(browser.text("main")).contains("viewed", "signed off as Dr Sara Rao", "searched", "erased");
            browser.photograph("audit");
            assertThat(browser.complaints()).isEmpty();
        }
    }
}
