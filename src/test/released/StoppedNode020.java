package org.lesionnode.node;

import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.lesionnode.LogLines;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.backup.Backup;
import org.lesionnode.node.web.AccountFile;
import org.lesionnode.node.web.User;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * Compiled against commit f234bd8: leaves a site with a study in each state, which its patient ID names, and what the API
 * said of them last. The patient FOLLOW-UP is a simulated brain, which goes through the real analysis and comparison
 * with the site's pack. The others have a few bright cubes, and visit records without images: a real record with its
 * study would add over 300 KB each.
 */
public final class StoppedNode020 {
    private static final Path PACKS = Path.of("src/test/released/f234bd8-packs");
    private static final Path SITE_PACK = PACKS.resolve("site");
    private static final String PASSWORD = "a password of 0.2.0";
    private static final List<String> WITH_T1 = List.of("DONE", "REFUSED", "JOB");
    private static final String SITE_YAML = """
            dicom:
              quiet-seconds: 0
            studies:
              rules:
                - analyse with %s if StudyDescription contains whole
            pacs:
              address: PACS@127.0.0.1:104
              outputs: [seg, change-seg, sr]
            destinations:
              ward:
                address: PACS@127.0.0.1:105
                outputs: [seg, change-seg, sr]
                after-sign-off: true
            follow-up:
              retention-days: 36500
              wait-seconds: 3600
            storage:
              min-free-mb: 0
              retention-days: 36500
            """.formatted(SITE_PACK);

    private final Path work = Files.createTempDirectory("release");
    private final TestPacs pacs = new TestPacs(work.resolve("pacs")).start();
    private final TestPacs ward = new TestPacs(work.resolve("ward")).start();
    private final Map<String, TinyStudy> studies = new TreeMap<>();
    private final Path site;
    private final TestNode node;
    private final Configuration usual;
    private Path routes;

    private StoppedNode020(Path site) throws IOException {
        this.site = site;
        routes = site.resolve("routes");
        node = new TestNode(site.resolve("data"), null).following(TestNode.PATIENCE, null);
        node.otherPacks = Map.of(
                SITE_PACK.toString(),
                FollowUp.open(
                        new AnalysisSettings(
                                Path.of("atlas"), Path.of("models/brain"), SITE_PACK, 2, Device.CPU, null, 0, null),
                        FollowUp.DEFAULT_ALPHA));
        usual = Configuration.defaults()
                .withFile(Files.writeString(site.resolve("site.yaml"), SITE_YAML))
                .with("dicom.port", 0)
                .with("http.port", 0)
                .with("pacs.address", pacs.address)
                .with("destinations.ward.address", ward.address)
                .with("storage.folder", node.data);
    }

    public static void main(String[] arguments) {
        try {
            writePacks();
            StoppedNode020 maker = new StoppedNode020(Path.of(arguments[0]));
            maker.leaveFinishedStudies();
            maker.leaveWaitingDeliveries();
            maker.leaveWaitingOutcomes();
            maker.leaveWaitingJobs();
            maker.stop();
            System.exit(0);
        } catch (IOException | RuntimeException failure) {
            // The node's threads would keep the process alive.
            failure.printStackTrace();
            System.exit(1);
        }
    }

    /** The site's own pack whole, and the manifests of the shipped ones; each with its checksum. */
    private static void writePacks() throws IOException {
        writeChecksum(TinyPack.findingBrightSpots(SITE_PACK), SITE_PACK);
        for (String name : List.of("brain", "cortical", "default", "multibranch", "tissue")) {
            Path copy = Files.createDirectories(PACKS.resolve(name));
            Files.copy(Path.of("models", name, "manifest.json"), copy.resolve("manifest.json"));
            writeChecksum(Path.of("models", name), copy);
        }
    }

    private static void writeChecksum(Path folder, Path copy) throws IOException {
        try (ModelPack pack = ModelPack.load(folder, Manifest.read(folder).finds(), new Engine(1))) {
            Files.writeString(copy.resolve("checksum"), pack.checksum() + "\n");
        }
    }

    private void leaveFinishedStudies() throws IOException {
        restart(usual);
        TinyStudy expired = finished("EXPIRED", 2000, 3);
        sign(expired, "Reader^One", "decision-1", "reject");
        node.awaitDetail(expired, "Corrected by");
        restart(usual.with("storage.retention-days", 0));
        Loopback.await("the expiry")
                .until(() -> !node.view(expired).get("hasFiles").asBoolean());
        restart(usual);

        leave(brain("FOLLOW-UP", 2000, 1), Stage.DONE);
        TinyStudy followUp = brain("FOLLOW-UP", 2001, 2, LEFT_FRONTAL, RIGHT_FRONTAL);
        leave(followUp, Stage.DONE);
        require(node.status(followUp.uid()).detail().contains("2 new"), node.status(followUp.uid()));
        sign(followUp, "Reader^Two", "decision-1", "reject", "decision-2", "accept");
        node.awaitDetail(followUp, "Corrected by");

        finished("DONE", 2000, 1);
        finished("PAIR", 2000, 1);
        finished("PAIR", 2001, 3);
        finished("HELD", 2000, 3);
        finished("JOB", 2000, 1);
        finished("WARD", 2000, 1);
        finished("CORRECTED-JOB", 2000, 3);
        finished("CORRECTED-OUTCOME", 2000, 3);

        TinyStudy refused = study("REFUSED", 2000, 1);
        node.process(refused.t1(), refused);
        node.examiner.beforeExamining = visit -> {
            throw new IllegalStateException("broken");
        };
        node.process(study("FAILED", 2000, 1));
        node.examiner.beforeExamining = visit -> {};

        TinyStudy twice = finished("TWICE", 2000, 4);
        sign(twice, "Reader^One", "decision-1", "reject", "location-2", "periventricular");
        node.awaitDetail(twice, "3 lesions");
        sign(twice, "Reader^Two", "decision-3", "reject", "location-2", "infratentorial");
        node.awaitDetail(twice, "2 lesions");

        TinyStudy redrawn = finished("SEG", 2000, 3);
        node.send(List.of(redrawn.seg("Reader^Two", 0, 1, 3, 4)));
        node.awaitDetail(redrawn, "Corrected by");

        require(node.act(finished("WITHDRAWN", 2000, 1), "withdraw"));

        signWithAnAccount(finished("SIGNED", 2000, 2));
    }

    private void signWithAnAccount(TinyStudy study) throws IOException {
        String edition = node.editionOf(study);
        Path accounts = site.resolve("accounts");
        new AccountFile(accounts).put(new User("one", User.Role.READER, "Reader^One"), PASSWORD);
        restart(usual.with("http.accounts", accounts));
        String credentials = Base64.getEncoder().encodeToString(("one:" + PASSWORD).getBytes(StandardCharsets.UTF_8));
        HttpRequest.Builder request = node.form("/api/studies/" + study.id() + "/sign-off", "edition", edition)
                .header("Authorization", "Basic " + credentials);
        require(Loopback.send(request, HttpResponse.BodyHandlers.ofString()));
        node.awaitDetail(study, "Reviewed by");
        restart(usual);
    }

    private void leaveWaitingDeliveries() throws IOException {
        ward.close();
        TinyStudy released = studies.get("WARD-2000");
        sign(released, "Reader^One");
        awaitDeliveries(released, 4, 2);

        pacs.close();
        TinyStudy delivery = study("DELIVERY", 2000, 1);
        node.send(delivery.files());
        awaitDeliveries(delivery, 0, 2);

        TinyStudy outage = study("OUTAGE", 2000, 3);
        node.send(outage.files());
        awaitDeliveries(outage, 0, 2);
        sign(outage, "Reader^One", "decision-1", "reject");
        awaitDeliveries(outage, 0, 6);
    }

    /** With routes that file no outcome, and log each one that is in its queue. */
    private void leaveWaitingOutcomes() throws IOException {
        FileUtils.copyDirectory(routes.toFile(), work.resolve("routes").toFile());
        routes = work.resolve("routes");
        Path filing = routes.resolve("3-deliver.yaml");
        Files.writeString(filing, Files.readString(filing).replace("jms:lesionnode.outcomes", "direct:never"));
        Files.writeString(
                routes.resolve("2-analyse.yaml"),
                "        - log: {logName: site, loggingLevel: WARN, message: 'An outcome waits'}\n",
                StandardOpenOption.APPEND);
        restart(usual);
        try (LogLines log = new LogLines()) {
            node.send(study("OUTCOME", 2000, 1).files());
            sign(studies.get("CORRECTED-OUTCOME-2000"), "Reader^One", "decision-1", "reject");
            Loopback.await("two outcomes")
                    .until(() -> log.lines.stream().filter("An outcome waits"::equals).count() == 2);
        }
    }

    private void leaveWaitingJobs() throws IOException {
        node.analyser = null;
        restart(usual);
        TinyStudy corrected = studies.get("CORRECTED-JOB-2000");
        sign(corrected, "Reader^Two", "decision-1", "reject");
        node.awaitStage(corrected, Stage.ANALYSING);
        leave(study("JOB", 2001, 2), Stage.ANALYSING);
        leave(study("PRIOR", 2000, 1), Stage.ANALYSING);
        leave(study("PRIOR", 2001, 3), Stage.AWAITING_PRIOR);

        restart(usual.with("dicom.quiet-seconds", 3600));
        leave(study("INBOX", 2000, 1), Stage.RECEIVING);
    }

    private void stop() throws IOException {
        Path answers = Files.createDirectories(site.resolve("answers"));
        for (Map.Entry<String, TinyStudy> each : studies.entrySet()) {
            Path folder = Files.createDirectories(answers.resolve(each.getKey()));
            String path = "/api/studies/" + each.getValue().id();
            Files.writeString(folder.resolve("study.json"), node.get(path).body());
            Files.writeString(folder.resolve("review.json"), node.get(path + "/review").body());
        }
        for (String name : List.of("status", "studies", "audit")) {
            Files.writeString(answers.resolve(name + ".json"), node.get("/api/" + name + "?limit=1000").body());
        }
        Files.writeString(answers.resolve("findings.csv"), node.get("/api/findings.csv").body());
        node.close();

        emptyPictures();
        writeBackup();
        FileUtils.deleteDirectory(work.toFile());
    }

    /** Of a copy in which the patient FOLLOW-UP is erased, or the archive would hold the large records twice. */
    private void writeBackup() throws IOException {
        Path copy = work.resolve("data");
        FileUtils.copyDirectory(node.data.toFile(), copy.toFile());
        restart(usual.with("dicom.quiet-seconds", 3600).with("storage.folder", copy));
        require(node.act(studies.get("FOLLOW-UP-2000"), "erase-patient"));
        node.close();
        Backup.write(copy, site.resolve("backup.zip"), false);
    }

    /** The pages' pictures would be most of the archive. They keep only their names, but for one study's small ones. */
    private void emptyPictures() throws IOException {
        Path whole = node.data.resolve("studies/" + studies.get("HELD-2000").id());
        for (File picture : FileUtils.listFiles(node.data.toFile(), new String[] {"png", "pdf"}, true)) {
            if (!picture.toPath().startsWith(whole) || picture.getName().equals("report.png")) {
                Files.write(picture.toPath(), new byte[0]);
            }
        }
    }

    private void restart(Configuration keys) throws IOException {
        node.close();
        NodeSettings read = new NodeConfiguration(keys).node();
        node.start(new NodeSettings(
                read.listening(),
                read.studies(),
                read.storage(),
                read.delivery(),
                read.broker(),
                read.web(),
                read.followUp(),
                routes));
    }

    private TinyStudy study(String patientId, int year, int lesions) throws IOException {
        TinyStudy study = TinyStudy.visit(work, patientId, year + "0101", lesions);
        if (!WITH_T1.contains(patientId)) {
            study = new TinyStudy(study.folder(), study.flair(), List.of(), study.uid());
        }
        studies.put(patientId + "-" + year, study);
        return study;
    }

    private TinyStudy finished(String patientId, int year, int lesions) throws IOException {
        TinyStudy study = study(patientId, year, lesions);
        leave(study, Stage.DONE);
        return study;
    }

    /** A FLAIR alone, at 3 mm, to keep the archive small. */
    private TinyStudy brain(String patientId, int year, int visit, Vec3... spots) throws IOException {
        Volume fine = SimulatedVisits.visit(visit, spots).flair();
        Grid grid = fine.grid();
        Volume flair = Resampling.linear(
                fine,
                new Grid(
                        grid.nx() * 2 / 3,
                        grid.ny() * 2 / 3,
                        grid.nz() * 2 / 3,
                        Affine.scaling(1.5, 1.5, 1.5).then(grid.toWorld())));
        Path folder = Files.createTempDirectory(work, "brain");
        List<Path> files = SimulatedStudy.write(flair, null, folder, patientId, LocalDate.of(year, 1, 1));
        Relabel.all(files, Map.of("StudyDescription", "Simulated whole brain"));
        TinyStudy study = new TinyStudy(
                folder, files, List.of(), InstanceIdentity.read(files.get(0)).studyInstanceUid());
        studies.put(patientId + "-" + year, study);
        return study;
    }

    private void leave(TinyStudy study, Stage stage) throws IOException {
        node.send(study.files());
        node.awaitStage(study, stage);
    }

    private void sign(TinyStudy study, String reader, String... decisions) throws IOException {
        List<String> fields = new ArrayList<>(List.of("edition", node.editionOf(study), "reader", reader));
        fields.addAll(List.of(decisions));
        require(node.act(study, "sign-off", fields.toArray(String[]::new)));
    }

    private void awaitDeliveries(TinyStudy study, int sent, int waiting) {
        Loopback.await("deliveries").until(() -> {
            JsonNode rows = node.view(study).path("deliveries");
            List<String> states = rows.findValuesAsText("state");
            return states.size() == sent + waiting && states.stream().filter("sent"::equals).count() == sent;
        });
    }

    private static void require(HttpResponse<String> answer) {
        require(answer.statusCode() == 200, answer.body());
    }

    private static void require(boolean holds, Object found) {
        if (!holds) {
            throw new IllegalStateException(found.toString());
        }
    }
}
