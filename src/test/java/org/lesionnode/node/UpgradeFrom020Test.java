package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.LogLines;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.inference.Device;
import org.lesionnode.node.backup.Restore;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * Opens the site that release 0.2.0 left, and lets it finish its work; see src/test/released/StoppedNode020.java. A study
 * is named by its patient ID, which tells its state, and its year. The tests share the node, so each one that changes
 * something keeps to patients of its own.
 */
class UpgradeFrom020Test {
    private static final String SITE_PACK = "src/test/released/f234bd8-packs/site";
    private static final String READER = "one:a password of 0.2.0";
    private static final String ADMIN_PASSWORD = "the administrator's password";
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final List<String> AT_REST = List.of(
            "DONE-2000",
            "REFUSED-2000",
            "FAILED-2000",
            "PAIR-2000",
            "PAIR-2001",
            "FOLLOW-UP-2000",
            "FOLLOW-UP-2001",
            "SIGNED-2000",
            "TWICE-2000",
            "SEG-2000",
            "WITHDRAWN-2000",
            "EXPIRED-2000",
            "HELD-2000",
            "JOB-2000");
    private static final List<String> DELIVERING = List.of("DELIVERY-2000", "WARD-2000", "OUTAGE-2000");
    private static final List<String> UNANALYSED = List.of(
            "INBOX-2000",
            "JOB-2001",
            "PRIOR-2000",
            "PRIOR-2001",
            "OUTCOME-2000",
            "CORRECTED-JOB-2000",
            "CORRECTED-OUTCOME-2000");

    @TempDir
    static Path folder;

    private static final LogLines LOG = new LogLines();
    private static StoredSite site;
    private static FollowUp realAnalysis;
    private static TestPacs pacs;
    private static TestPacs ward;
    private static TestNode node;

    /** What the API said once the waiting work was done and before any test acted, by the names under answers/. */
    private static final Map<String, String> ANSWERS = new HashMap<>();

    private static List<TestPacs.Copy> sentToPacs;
    private static List<TestPacs.Copy> sentToWard;

    @BeforeAll
    static void upgradeAndFinishTheWaitingWork() throws IOException {
        pacs = new TestPacs(folder.resolve("pacs")).start();
        ward = new TestPacs(folder.resolve("ward")).start();
        node = new TestNode(folder.resolve("upgraded"), null);
        site = StoredSite.unpack("f234bd8-site.zip", folder, node.data);
        realAnalysis = FollowUp.open(
                new AnalysisSettings(
                        Path.of("atlas"), Path.of("models/brain"), Path.of(SITE_PACK), 2, Device.CPU, null, 0, null),
                FollowUp.DEFAULT_ALPHA);

        startAndFinish(node, pacs, ward, folder.resolve("routes"));

        for (String name : allStudies()) {
            ANSWERS.put(name + "/study.json", get(node, pathOf(name)));
            ANSWERS.put(name + "/review.json", get(node, pathOf(name) + "/review"));
        }
        for (String name : List.of("status", "studies", "audit")) {
            ANSWERS.put(name + ".json", get(node, "/api/" + name + "?limit=1000"));
        }
        ANSWERS.put("findings.csv", get(node, "/api/findings.csv"));
        sentToPacs = List.copyOf(pacs.copies);
        sentToWard = List.copyOf(ward.copies);
    }

    @AfterAll
    static void stop() throws IOException {
        LOG.close();
        IOUtils.close(node, pacs, ward);
        realAnalysis.close();
    }

    @Test
    void everyStudyIsListed() throws IOException {
        assertThat(folder.resolve("answers").toFile().list((parent, name) -> !name.contains(".")))
                .containsExactlyInAnyOrderElementsOf(allStudies());
        assertThat(now("studies.json").findValuesAsText("uid"))
                .containsExactlyInAnyOrderElementsOf(released("studies.json").findValuesAsText("uid"));
    }

    @ParameterizedTest
    @FieldSource("AT_REST")
    void aFinishedStudyKeepsEveryFieldAndIsNotSentAgain(String name) throws IOException {
        assertKept(name + "/study.json", field -> true);
        assertKept(name + "/review.json", matching("/edition").negate());
        assertThat(of(name, sentToPacs)).isEmpty();
        assertThat(of(name, sentToWard)).isEmpty();
    }

    @ParameterizedTest
    @FieldSource("DELIVERING")
    void aStudyThatWaitedForADeliveryKeepsItsFiguresAndSignOff(String name) throws IOException {
        assertKept(
                name + "/study.json",
                matching("/study/(stage|detail|headline)|/deliveries.*").negate());
        assertKept(name + "/review.json", matching("/edition").negate());
    }

    @ParameterizedTest
    @FieldSource("UNANALYSED")
    void aStudyThatWaitedForItsResultsKeepsItsPatientAndWhoSignedWhen(String name) throws IOException {
        assertKept(
                name + "/study.json",
                matching("/study/(id|uid|sender|lastSeen)|/patient/.*|/review/corrections/\\d+/(time|source|reader)"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"status.json", "studies.json"})
    void theStatusAndTheListHaveEveryReleasedField(String answer) throws IOException {
        assertThat(fieldNames(now(answer))).containsAll(fieldNames(released(answer)));
    }

    @Test
    void theAuditLogIsKept() throws IOException {
        List<Map<String, JsonNode>> entries = new ArrayList<>();
        now("audit.json").get("entries").forEach(entry -> entries.add(leaves(entry)));

        assertThat(released("audit.json").get("entries"))
                .isNotEmpty()
                .allMatch(old -> entries.stream()
                        .anyMatch(entry ->
                                entry.entrySet().containsAll(leaves(old).entrySet())));
    }

    @Test
    void theTableOfFindingsKeepsItsColumnsAndValues() throws IOException {
        Map<String, Map<String, String>> old = rowsOf(Files.readString(folder.resolve("answers/findings.csv")));
        Map<String, Map<String, String>> rows = rowsOf(ANSWERS.get("findings.csv"));

        assertThat(rows).containsOnlyKeys(old.keySet());
        for (String name : AT_REST) {
            assertThat(rows.get(uidOf(name))).as(name).containsAllEntriesOf(old.get(uidOf(name)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "DELIVERY-2000, 1, false",
        "OUTAGE-2000, 2, true",
        "INBOX-2000, 1, false",
        "JOB-2001, 2, false",
        "PRIOR-2000, 1, false",
        "PRIOR-2001, 3, false",
        "OUTCOME-2000, 1, false",
        "CORRECTED-JOB-2000, 2, true",
        "CORRECTED-OUTCOME-2000, 2, true"
    })
    void waitingWorkEndsWithTheCurrentSetInThePacsAndOnTheWardIfItIsSigned(String name, int lesions, boolean signed)
            throws IOException {
        JsonNode answer = now(name + "/study.json");

        assertThat(answer.at("/study/figures/lesions").asInt()).isEqualTo(lesions);
        assertThat(answer.at("/review/signedOff").asBoolean()).isEqualTo(signed);
        assertHasASetOf(lesions, name, sentToPacs);
        if (signed) {
            assertThat(classesOf(name, sentToWard)).containsExactlyInAnyOrder(SEG, SR);
            assertHasASetOf(lesions, name, sentToWard);
        } else {
            assertThat(of(name, sentToWard)).isEmpty();
        }
    }

    @Test
    void aSignedSetThatWaitedForTheWardGoesThereAlone() throws IOException {
        assertThat(classesOf("WARD-2000", sentToWard)).containsExactlyInAnyOrder(SEG, SR);
        assertThat(reportsOf("WARD-2000", sentToWard))
                .singleElement()
                .asString()
                .contains("changed nothing");
        assertThat(of("WARD-2000", sentToPacs)).isEmpty();
    }

    @Test
    void theCorrectedReportArrivesAfterAnOutage() throws IOException {
        assertThat(reportsOf("OUTAGE-2000", sentToPacs)).anyMatch(text -> text.contains("A person has corrected"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"OUTCOME-2000", "CORRECTED-OUTCOME-2000"})
    void aWaitingOutcomeIsFiledWithoutAnotherAnalysis(String name) throws IOException {
        assertThat(reportsOf(name, sentToPacs)).singleElement().asString().contains("0.2.0, model");
        assertThat(LOG.lines)
                .contains("Study " + idOf("INBOX-2000") + ": analysing")
                .doesNotContain("Study " + idOf(name) + ": analysing");
    }

    @Test
    void theStepThatTheSiteAddedToItsRoutesRuns() throws IOException {
        String delivery = idOf("INBOX-2000") + " sr-\\S+ to pacs";

        assertThat(LOG.lines).filteredOn(line -> line.matches(delivery)).hasSize(1);
    }

    @Test
    void theAccountSignsInAndItsSignOffReleasesAHeldResult() throws IOException {
        String path = pathOf("HELD-2000");
        assertThat(call(node.post(path).GET(), "one:another password").statusCode())
                .isEqualTo(401);
        String edition = JSON.readTree(
                        call(node.post(path + "/review").GET(), READER).body())
                .get("edition")
                .asText();
        assertThat(ward.copiesOf(site.study("HELD", 2000))).isEmpty();

        HttpResponse<String> answer =
                call(node.form(path + "/sign-off", "edition", edition, "decision-1", "reject"), READER);

        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        JsonNode signed = awaitDone(node, path, "/review/corrections/0/state", "applied");
        assertThat(signed.at("/review/corrections/0/reader").asText()).isEqualTo("Reader^One");
        assertThat(classesOf("HELD-2000", ward.copies)).containsExactlyInAnyOrder(SEG, SR);
        assertHasASetOf(2, "HELD-2000", ward.copies);
    }

    @Test
    void aDeadLetterCanBeRetried() throws IOException {
        assertThat(call(node.post("/retry"), admin()).body()).contains("retried: 1");

        awaitDone(node, pathOf("FAILED-2000"), "/study/figures/lesions", "1");
        assertHasASetOf(1, "FAILED-2000", pacs.copies);
    }

    @ParameterizedTest
    @ValueSource(strings = {"DONE", "REFUSED", "SIGNED"})
    void aStudyThatComesAgainIsNotReportedAgain(String patientId) throws IOException {
        TinyStudy study = site.study(patientId, 2000);

        node.process(study);

        assertThat(pacs.copiesOf(study)).isEmpty();
        assertThat(ward.copiesOf(study)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"TWICE, 2, 1, 1", "SEG, 4, 0, 0"})
    void aCorrectionOutlastsAnotherAnalysis(String patientId, int lesions, int periventricular, int infratentorial)
            throws IOException {
        String name = patientId + "-2000";

        assertThat(call(node.post(pathOf(name) + "/analyse"), admin()).statusCode())
                .isEqualTo(200);

        node.awaitRest(uidOf(name));
        assertThat(LOG.lines).contains("Study " + idOf(name) + ": analysing");
        assertThat(rowsOf(get(node, "/api/findings.csv")).get(uidOf(name)))
                .containsEntry("lesions", "" + lesions)
                .containsEntry("periventricular_lesions", "" + periventricular)
                .containsEntry("infratentorial_lesions", "" + infratentorial);
    }

    @Test
    void aNewStudyIsComparedWithTheCorrectedVisitOfAnExpiredStudyAndNotWithAWithdrawnOne() throws IOException {
        JsonNode afterExpired = figuresOf(TinyStudy.visit(folder, "EXPIRED", "20020101", 3));
        JsonNode afterWithdrawn = figuresOf(TinyStudy.visit(folder, "WITHDRAWN", "20020101", 3));

        assertThat(afterExpired.at("/change/priorStudyUid").asText()).isEqualTo(uidOf("EXPIRED-2000"));
        assertThat(afterExpired.at("/change/totals/lesionsThen").asInt()).isEqualTo(2);
        assertThat(afterWithdrawn.get("change").isNull()).isTrue();
    }

    /** The reader rejected one of the two frontal spots in 2001. */
    @Test
    void theRealComparisonTakesAStoredVisitAndLeavesOutWhatItsReaderRejected() throws IOException {
        Volume fine = SimulatedVisits.visit(3, LEFT_FRONTAL, RIGHT_FRONTAL, RIGHT_PARIETAL)
                .flair();
        Grid grid = fine.grid();
        Grid asStored = new Grid(
                grid.nx() * 2 / 3,
                grid.ny() * 2 / 3,
                grid.nz() * 2 / 3,
                Affine.scaling(1.5, 1.5, 1.5).then(grid.toWorld()));
        Path images = folder.resolve("third visit");
        List<Path> files = SimulatedStudy.write(
                Resampling.linear(fine, asStored), null, images, "FOLLOW-UP", LocalDate.of(2002, 1, 1));
        Relabel.all(files, Map.of("StudyDescription", "Simulated whole brain"));
        String uid = InstanceIdentity.read(files.get(0)).studyInstanceUid();

        JsonNode figures = figuresOf(new TinyStudy(images, files, List.of(), uid));

        assertThat(figures.at("/change/priorStudyUid").asText())
                .as(figures.toString())
                .isEqualTo(uidOf("FOLLOW-UP-2001"));
        assertThat(figures.at("/change/newLesions").asInt())
                .as(figures.toString())
                .isOne();
        assertThat(figures.at("/change/totals/lesionsNow").asInt())
                .as(figures.toString())
                .isEqualTo(released("FOLLOW-UP-2001/study.json")
                                .at("/study/figures/change/totals/lesionsNow")
                                .asInt()
                        + 1);
    }

    /** It was made without finished studies and without the patient FOLLOW-UP. A backup holds no queue. */
    @Test
    void theBackupRestoresAndFinishesItsWorkWithTheShippedRoutes() throws IOException {
        try (TestPacs itsPacs = new TestPacs(folder.resolve("second pacs")).start();
                TestPacs itsWard = new TestPacs(folder.resolve("second ward")).start();
                TestNode restored = new TestNode(folder.resolve("restored"), null)) {
            Restore.into(restored.data, folder.resolve("backup.zip"));

            startAndFinish(restored, itsPacs, itsWard, Path.of("routes"));

            Predicate<String> kept = matching(
                    "/study/figures.*|/review/(signedOff|automatic.*|corrections.*)|/steering/visit(Kept|Withdrawn)");
            for (String name : AT_REST) {
                // A restored node takes up a failed analysis too.
                if (!name.equals("FAILED-2000") && !name.startsWith("FOLLOW-UP")) {
                    assertKept(released(name + "/study.json"), JSON.readTree(get(restored, pathOf(name))), kept);
                    assertThat(of(name, itsPacs.copies)).as(name).isEmpty();
                    assertThat(of(name, itsWard.copies)).as(name).isEmpty();
                }
            }
            for (String name : List.of("OUTAGE-2000", "CORRECTED-JOB-2000", "CORRECTED-OUTCOME-2000")) {
                assertHasASetOf(2, name, itsPacs.copies);
                assertHasASetOf(2, name, itsWard.copies);
            }
        }
    }

    /** With the site's copy of the defaults, its own keys and its accounts. */
    private static void startAndFinish(TestNode upgraded, TestPacs itsPacs, TestPacs itsWard, Path routes)
            throws IOException {
        Configuration keys = Configuration.defaults()
                .withFile(folder.resolve("config/lesion-node.yaml"))
                .withFile(folder.resolve("site.yaml"))
                .with("dicom.port", 0)
                .with("http.port", 0)
                .with("http.accounts", folder.resolve("accounts"))
                .with("http.password", ADMIN_PASSWORD)
                .with("pacs.address", itsPacs.address)
                .with("destinations.ward.address", itsWard.address)
                .with("storage.folder", upgraded.data);
        upgraded.otherPacks = Map.of(SITE_PACK, realAnalysis);
        upgraded.following(TestNode.PATIENCE, null).start(StoredSite.settings(keys, routes));

        for (String name :
                Stream.concat(DELIVERING.stream(), UNANALYSED.stream()).toList()) {
            awaitDone(upgraded, pathOf(name), "/study/uid", uidOf(name));
        }
        // A study whose wait has run out is first reported alone.
        awaitDone(upgraded, pathOf("JOB-2001"), "/study/figures/change/newLesions", "1");
        awaitDone(upgraded, pathOf("PRIOR-2001"), "/study/figures/change/newLesions", "2");
    }

    private static JsonNode awaitDone(TestNode at, String path, String field, String value) {
        return Loopback.await(path + field + " = " + value)
                .until(
                        () -> JSON.readTree(get(at, path)),
                        answer -> answer.at("/study/stage").asText().equals("done")
                                && answer.at(field).asText().equals(value));
    }

    private static JsonNode figuresOf(TinyStudy study) throws IOException {
        assertThat(node.process(study).stage()).isEqualTo(StudyStatus.Stage.DONE);
        return JSON.readTree(get(node, "/api/studies/" + study.id())).at("/study/figures");
    }

    /** Each lesion of a tiny study is a cube of 8 voxels. A superseded set may have come too. */
    private static void assertHasASetOf(int lesions, String name, List<TestPacs.Copy> copies) throws IOException {
        int dash = name.lastIndexOf('-');
        Path images = site.study(name.substring(0, dash), Integer.parseInt(name.substring(dash + 1)))
                .folder();

        assertThat(classesOf(name, copies)).as(name).contains(SR);
        assertThat(of(name, copies))
                .as(name)
                .filteredOn(copy -> copy.identity().sopClassUid().equals(SEG))
                .anyMatch(copy -> ReaderSeg.voxelsOf(copy.file(), images).length == 8 * lesions);
    }

    private static void assertKept(String answer, Predicate<String> fields) throws IOException {
        assertKept(released(answer), now(answer), fields);
    }

    /** An object may have gained fields, but a list must have its length. */
    private static void assertKept(JsonNode released, JsonNode answer, Predicate<String> fields) {
        Map<String, JsonNode> expected = leaves(released);
        expected.keySet().removeIf(fields.negate());
        assertThat(leaves(answer)).as(released.at("/study/id").asText()).containsAllEntriesOf(expected);
        assertThat(expected).isNotEmpty();
    }

    private static Predicate<String> matching(String pointers) {
        return Pattern.compile(pointers).asMatchPredicate();
    }

    /** Each value by its JSON pointer, and the length of each list under {@code /length}. */
    private static Map<String, JsonNode> leaves(JsonNode tree) {
        Map<String, JsonNode> leaves = new TreeMap<>();
        addLeaves("", tree, leaves);
        return leaves;
    }

    private static void addLeaves(String pointer, JsonNode value, Map<String, JsonNode> leaves) {
        if (value.isArray()) {
            leaves.put(pointer + "/length", JSON.valueToTree(value.size()));
            for (int at = 0; at < value.size(); at++) {
                addLeaves(pointer + "/" + at, value.get(at), leaves);
            }
        } else if (value.isObject()) {
            value.properties().forEach(field -> addLeaves(pointer + "/" + field.getKey(), field.getValue(), leaves));
        } else {
            leaves.put(pointer, value);
        }
    }

    /** Without the places in lists. A list of texts counts by its length alone, since it may be empty by now. */
    private static List<String> fieldNames(JsonNode tree) {
        return leaves(tree).keySet().stream()
                .filter(matching(".*/\\d+").negate())
                .map(pointer -> pointer.replaceAll("/\\d+", ""))
                .distinct()
                .toList();
    }

    private static Map<String, Map<String, String>> rowsOf(String csv) throws IOException {
        Map<String, Map<String, String>> rows = new HashMap<>();
        try (CSVParser parser = CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(csv))) {
            parser.forEach(row -> rows.put(row.get("study_uid"), row.toMap()));
        }
        return rows;
    }

    private static List<TestPacs.Copy> of(String name, List<TestPacs.Copy> copies) throws IOException {
        String uid = uidOf(name);
        return copies.stream()
                .filter(copy -> copy.identity().studyInstanceUid().equals(uid))
                .toList();
    }

    private static List<String> classesOf(String name, List<TestPacs.Copy> copies) throws IOException {
        return of(name, copies).stream()
                .map(copy -> copy.identity().sopClassUid())
                .toList();
    }

    private static List<String> reportsOf(String name, List<TestPacs.Copy> copies) throws IOException {
        List<String> texts = new ArrayList<>();
        for (TestPacs.Copy copy : of(name, copies)) {
            if (copy.identity().sopClassUid().equals(SR)) {
                texts.add(Files.readString(copy.file(), StandardCharsets.ISO_8859_1));
            }
        }
        return texts;
    }

    private static List<String> allStudies() {
        return Stream.of(AT_REST, DELIVERING, UNANALYSED).flatMap(List::stream).toList();
    }

    private static JsonNode released(String answer) throws IOException {
        return JSON.readTree(folder.resolve("answers").resolve(answer).toFile());
    }

    private static JsonNode now(String answer) throws IOException {
        return JSON.readTree(ANSWERS.get(answer));
    }

    private static String idOf(String name) throws IOException {
        return released(name + "/study.json").at("/study/id").asText();
    }

    private static String uidOf(String name) throws IOException {
        return released(name + "/study.json").at("/study/uid").asText();
    }

    private static String pathOf(String name) throws IOException {
        return "/api/studies/" + idOf(name);
    }

    private static String admin() {
        return "admin:" + ADMIN_PASSWORD;
    }

    private static String get(TestNode at, String path) {
        return call(at.post(path).GET(), admin()).body();
    }

    private static HttpResponse<String> call(HttpRequest.Builder request, String credentials) {
        String encoded = Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
        return Loopback.send(request.header("Authorization", "Basic " + encoded), HttpResponse.BodyHandlers.ofString());
    }
}
