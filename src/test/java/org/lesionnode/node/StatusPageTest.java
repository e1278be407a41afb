package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Browser;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.StudyStatus.Stage;

/** In a real browser. With {@code -Dscreenshots=DIR} it saves the page empty, busy and failing. */
class StatusPageTest extends WithNodeAndPacs {
    private static final String MARKUP = "<img src=x onerror=\"document.title='run'\">";

    @TempDir
    static Path profile;

    private static Browser browser;

    @BeforeAll
    static void openTheBrowser() {
        browser = new Browser(profile);
    }

    @AfterAll
    static void closeTheBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void theImpressionIsCopiedWithOrWithoutTheClipboardApi() throws IOException {
        startBoth();
        node.process(study);
        browser.open(node.url() + "/studies/" + study.id());
        String impression = node.result(study).get("impression").asText();

        browser.run("navigator.clipboard.writeText = async (text) => (window.copied = text)");
        browser.click("#copy-impression");
        browser.awaitText("#answer", "Copied");
        assertThat(browser.run("window.copied")).isEqualTo(impression);

        browser.run("""
                navigator.clipboard.writeText = () => Promise.reject(),
                document.getElementById('answer').textContent = '',
                document.addEventListener('copy', () => (window.selected = String(getSelection())))""");
        browser.click("#copy-impression");
        browser.awaitText("#answer", "Copied");
        assertThat(browser.run("window.selected")).isEqualTo(impression);
    }

    @Test
    void itFollowsTheNodeFromEmptyToBusyAndShowsAStudyWithItsHeadersAsText() throws IOException {
        node.following(TestNode.PATIENCE, null);
        startBoth();
        browser.open("about:blank");
        browser.complaints();
        browser.open(node.url());
        assertThat(browser.text("main"))
                .contains("No study has been received yet", "bright 1", "CPU", "GiB free", "Not contacted yet");
        browser.photograph("empty");
        browser.click("#test-pacs");
        browser.awaitText("#answer", pacs.address + " answers");

        node.process(visit("A", "20200301", 1, "MR20-0113"));
        TinyStudy marked = TinyStudy.visit(
                folder,
                "A",
                "20210301",
                3,
                Map.of(
                        "AccessionNumber",
                        "<b>21</b>",
                        "StudyDescription",
                        MARKUP,
                        "PatientName",
                        "山田^" + MARKUP,
                        "Manufacturer",
                        MARKUP));
        Relabel.all(marked.t1(), Map.of("SeriesDescription", MARKUP));
        node.process(marked);
        node.process(study.t1(), study);
        CompletableFuture<Void> free = new CompletableFuture<>();
        node.examiner.beforeExamining = visit -> free.join();
        try (RawAssociation open = RawAssociation.open(node.port())) {
            node.send(visit("B", "20220105", 1, "MR22-0007").files());
            node.send(visit("B", "20230109", 2, "MR23-0019").files());
            open.store(TinyStudy.write(folder, 5).flair().get(0));
            browser.awaitText("#studies", "Awaiting prior");
            browser.awaitText("#studies", "Receiving");
            assertThat(browser.text("#studies"))
                    .contains("Analysing", "Done", "Refused", "no FLAIR", "2 new", "1 warning", MARKUP);
            assertThat(browser.text(".queues")).containsPattern("1\\s+Waiting for a prior\\s+1\\s+To analyse");
            browser.photograph("busy");
        } finally {
            free.complete(null);
        }

        browser.click("a[href='studies/" + marked.id() + "']");
        browser.awaitText("h1", "Study <b>21</b>");
        assertThat(browser.text("#study")).contains("山田^" + MARKUP, "Simulation then, " + MARKUP);
        assertThat(browser.text("#series")).contains("Chosen as FLAIR", "TI 1800", MARKUP);
        assertThat(browser.text("#findings")).contains("24.00 ml", "2020-03-01", "2 new");
        Loopback.await("the pictures")
                .until(() -> browser.run("[...document.images].every(image => image.naturalWidth > 0)")
                        .equals(true));
        assertThat((Long) browser.run("document.querySelectorAll('#pictures img').length"))
                .isGreaterThan(1);
        assertThat(browser.run("document.querySelectorAll('[onerror], h1 b').length"))
                .isEqualTo(0L);
        assertThat((List<?>) browser.run("performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allSatisfy(address -> assertThat((String) address).startsWith(node.url()));
        browser.photograph("study");
        browser.click("#resend-pacs");
        Loopback.await("the second copies").until(() -> pacs.copiesOf(marked).size() == 6);
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void itShowsWhatFailsAndItsRetryWorksButAnotherSitesDoesNot() throws IOException {
        pacs.start(AllowedCaller.parse("SOMEONE_ELSE@127.0.0.1"));
        node.start().process(study);
        byte[] whole = Files.readAllBytes(study.flair().get(0));
        Path cut = Files.write(folder.resolve("cut.dcm"), Arrays.copyOf(whole, whole.length - 100));
        assertThatThrownBy(() -> node.send(List.of(cut))).hasMessageContaining("C000");
        node.minFreeBytes = 1L << 50;
        node.restart();
        Peer misnamed = new Peer(new AeTitle("LESION"), Loopback.HOST, node.port());
        assertThatThrownBy(new StoreClient(new AeTitle("MR2"), misnamed, null, TestNode.PATIENCE)::echo)
                .isInstanceOf(IOException.class);

        browser.open(node.url());
        browser.click("#test-pacs");
        browser.awaitText("#destinations", "Failing");
        assertThat(browser.text("body"))
                .contains(
                        "Not working",
                        "The disk is low",
                        "does not accept the calling AE title",
                        "Associations rejected: 1",
                        "cut short");
        browser.photograph("failing");

        pacs.close();
        pacs.start();
        postFromAnotherSite(node.url() + "/api/retry");
        assertThat(node.status(study.uid()).stage()).isEqualTo(Stage.FAILED);

        browser.open(node.url());
        browser.click("#retry-all");
        browser.awaitText("#studies", "Done");
        node.close();
        browser.awaitText("main > .notice:not([hidden])", "The node does not answer");
    }

    private static void postFromAnotherSite(String target) throws IOException {
        byte[] form = ("<form method=post action='" + target + "'><button>Go</button></form>")
                .getBytes(StandardCharsets.UTF_8);
        HttpServer site = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
        site.createContext("/", exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Content-Type", "text/html");
                exchange.sendResponseHeaders(200, form.length);
                exchange.getResponseBody().write(form);
            }
        });
        site.start();
        try {
            browser.open("http://" + Loopback.HOST + ":" + site.getAddress().getPort());
            browser.click("button");
            browser.awaitText("body", "another site");
        } finally {
            site.stop(0);
        }
    }

    private TinyStudy visit(String patient, String date, int lesions, String accession) throws IOException {
        return TinyStudy.visit(folder, patient, date, lesions, Map.of("AccessionNumber", accession));
    }
}
