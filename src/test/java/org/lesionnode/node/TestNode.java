package org.lesionnode.node;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.ThresholdPipeline;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.web.WebSettings;

/** A node on the real routes, whose settings a test changes before it starts it. */
final class TestNode implements Closeable {
    static final AeTitle TITLE = new AeTitle("LESIONNODE");
    static final Duration PATIENCE = Duration.ofMinutes(4);

    final Path data;
    final BrightSpots spots = new BrightSpots();
    Analyser analyser = spots;
    final SpotsOverTime examiner = new SpotsOverTime(spots);
    /** Takes the examiner's place after {@link #comparingPhantoms}. */
    final ThresholdPipeline pipeline = new ThresholdPipeline();

    FollowUpSettings followUp = FollowUpSettings.OFF;
    Set<ResultKind> outputs = AnalysisRequest.SEG_AND_SR;
    final List<Destination> moreDestinations = new ArrayList<>();
    String password;
    Path accounts;
    List<AeTitle> otherTitles = List.of();
    List<String> studyRules = List.of();
    Map<String, Examiner> otherPacks = Map.of();
    Path routes = Path.of("routes");
    int attempts = 2;
    Duration timeLimit = PATIENCE;
    int dicomPort;
    int httpPort;
    Peer pacs;
    Duration pacsTimeout = PATIENCE;
    Duration giveUpAfter = Duration.ofHours(1);
    boolean reportRefusals = true;
    Duration quietPeriod = Duration.ZERO;
    Duration retention = Duration.ofDays(1);
    List<String> seriesRules = List.of();
    WantedSeries wanted = WantedSeries.USUAL;
    long minFreeBytes;
    long maxInstanceBytes = 1L << 30;
    BrokerSettings broker = BrokerSettings.EMBEDDED;

    private Node node;
    private boolean phantoms;

    TestNode(Path data, Peer pacs) {
        this.data = data;
        this.pacs = pacs;
    }

    TestNode start() throws IOException {
        var limits = new Listening.Limits(64, PATIENCE, maxInstanceBytes);
        List<Destination> destinations = new ArrayList<>();
        if (pacs != null) {
            destinations.add(new Destination("pacs", new StoreClient(TITLE, pacs, null, pacsTimeout), outputs));
        }
        destinations.addAll(moreDestinations);
        var settings = new NodeSettings(
                new Listening(
                        TITLE,
                        new InetSocketAddress(Loopback.ADDRESS, dicomPort),
                        List.of(),
                        null,
                        limits,
                        otherTitles),
                new NodeSettings.Studies(
                        quietPeriod,
                        seriesRules,
                        Results.EmptyFrames.KEEP,
                        wanted,
                        StudyRules.parse(studyRules),
                        Map.of()),
                new NodeSettings.Storage(data, minFreeBytes, retention),
                new DeliverySettings(destinations, giveUpAfter, reportRefusals),
                broker,
                new WebSettings(
                        new InetSocketAddress(Loopback.ADDRESS, httpPort),
                        "admin",
                        password,
                        List.of(),
                        null,
                        accounts),
                followUp,
                routes);
        return start(settings);
    }

    TestNode start(NodeSettings settings) throws IOException {
        node = Node.start(
                settings,
                analyser == null ? null : worker().limitedTo(timeLimit).alsoWith(otherPacks));
        return this;
    }

    WorkerSettings worker() {
        if (phantoms) {
            return WorkerSettings.following(pipeline, attempts).describedAs("threshold 1", () -> "CPU");
        }
        return followUp.enabled()
                ? WorkerSettings.following(examiner, attempts).describedAs("bright 1", () -> "CPU")
                : new WorkerSettings(analyser, attempts);
    }

    /** Compares visits, and sends the change SEG too. */
    TestNode following(Duration longestWait, FollowUpSettings.Source archive) {
        followUp = new FollowUpSettings(true, Duration.ofDays(1), longestWait, archive);
        outputs = Set.of(ResultKind.SEG, ResultKind.CHANGE_SEG, ResultKind.SR);
        return this;
    }

    /** Follows patients with the real comparison. Its studies must be those of {@link PhantomStudy}. */
    TestNode comparingPhantoms() {
        phantoms = true;
        return following(PATIENCE, null);
    }

    /** The same outputs as the PACS gets. */
    void alsoSendingTo(String name, Peer peer) {
        moreDestinations.add(new Destination(name, new StoreClient(TITLE, peer, null, pacsTimeout), outputs));
    }

    /** The same outputs as the PACS gets, once a reader has signed them off. */
    void sendingAfterSignOffTo(String name, Peer peer) {
        moreDestinations.add(
                new Destination(name, new StoreClient(TITLE, peer, null, pacsTimeout), outputs, false, true, false));
    }

    /** With the overlay as JPEG. */
    void sendingRejectionNotesTo(String name, Peer peer, boolean afterSignOff) {
        moreDestinations.add(new Destination(
                name, new StoreClient(TITLE, peer, null, pacsTimeout), outputs, true, afterSignOff, true));
    }

    String url() {
        return "http://" + Loopback.HOST + ":" + node.httpPort();
    }

    JsonNode json(String path) throws IOException {
        return new ObjectMapper().readTree(get(path).body());
    }

    JsonNode view(TinyStudy study) throws IOException {
        return json("/api/studies/" + study.id());
    }

    JsonNode result(TinyStudy study) throws IOException {
        return json("/api/studies/" + study.id() + "/result");
    }

    JsonNode result(TinyStudy study, int version) throws IOException {
        return json("/api/studies/" + study.id() + "/result?version=" + version);
    }

    HttpResponse<String> act(String path) {
        return Loopback.send(post(path), HttpResponse.BodyHandlers.ofString());
    }

    /** The fields are names and values in turn. */
    HttpRequest.Builder form(String path, String... fields) {
        String body = IntStream.range(0, fields.length / 2)
                .mapToObj(at -> fields[2 * at] + "=" + URLEncoder.encode(fields[2 * at + 1], StandardCharsets.UTF_8))
                .collect(Collectors.joining("&"));
        return post(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(body));
    }

    HttpResponse<String> act(TinyStudy study, String action, String... fields) {
        return Loopback.send(
                form("/api/studies/" + study.id() + "/" + action, fields), HttpResponse.BodyHandlers.ofString());
    }

    String editionOf(TinyStudy study) throws IOException {
        return json("/api/studies/" + study.id() + "/review").get("edition").asText();
    }

    /** Until the study's newest correction has this state. Returns its message. */
    String awaitCorrection(TinyStudy study, int count, String state) {
        return Loopback.await(state)
                .until(
                        () -> view(study).at("/review/corrections"),
                        rows -> rows.size() == count
                                && rows.at("/0/state").asText().equals(state))
                .at("/0/message")
                .asText();
    }

    /** Until the study is at rest with these words in its detail. */
    void awaitDetail(TinyStudy study, String words) {
        Loopback.await(words)
                .until(() -> find(study.uid())
                        .filter(status -> status.isAtRest() && status.detail().contains(words))
                        .isPresent());
    }

    void awaitStage(TinyStudy study, Stage stage) {
        Loopback.await(stage.name())
                .until(() -> find(study.uid())
                        .filter(status -> status.stage() == stage)
                        .isPresent());
    }

    void restart() throws IOException {
        close();
        start();
    }

    static StoreClient scannerOf(int port) {
        return new StoreClient(new AeTitle("SCANNER"), new Peer(TITLE, Loopback.HOST, port), null, PATIENCE);
    }

    int port() {
        return node.dicomPort();
    }

    void send(List<Path> files) throws IOException {
        scannerOf(port()).store(files);
    }

    List<StudyStatus> studies() {
        return node.latestStudies(1000);
    }

    StudyStatus status(String studyUid) {
        return find(studyUid).orElseThrow();
    }

    StudyStatus awaitRest(String studyUid) {
        Loopback.await("the end of a study")
                .until(() -> find(studyUid).filter(StudyStatus::isAtRest).isPresent());
        return status(studyUid);
    }

    StudyStatus process(List<Path> files, TinyStudy study) throws IOException {
        send(files);
        return awaitRest(study.uid());
    }

    StudyStatus process(TinyStudy study) throws IOException {
        return process(study.files(), study);
    }

    private Optional<StudyStatus> find(String studyUid) {
        return studies().stream().filter(study -> study.uid().equals(studyUid)).findFirst();
    }

    List<Path> images(String studyUid) throws IOException {
        Path folder = data.resolve("studies/" + StudyId.of(studyUid) + "/images");
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    HttpResponse<String> get(String path) {
        return Loopback.get(node.httpPort(), path);
    }

    HttpRequest.Builder post(String path) {
        return Loopback.request(node.httpPort(), path).POST(HttpRequest.BodyPublishers.noBody());
    }

    String retry() {
        return Loopback.send(post("/retry"), HttpResponse.BodyHandlers.ofString())
                .body();
    }

    double metric(String nameWithLabels) {
        return get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(nameWithLabels + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(nameWithLabels.length())))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() throws IOException {
        if (node != null) {
            node.close();
        }
    }
}
