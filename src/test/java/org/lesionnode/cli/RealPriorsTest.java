package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Loopback;
import org.lesionnode.Needs;
import org.lesionnode.Orthanc;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.Node;
import org.lesionnode.node.StudyStatus;
import org.lesionnode.node.WorkerSettings;
import org.lesionnode.volume.Nifti;

/** Real visits, the shipped models and Orthanc. Only the analysis of pixels that were seen before is not repeated. */
@EnabledIfSystemProperty(
        named = "realPriors",
        matches = "true",
        disabledReason = "It takes a minute: pass -DrealPriors")
class RealPriorsTest {
    private static final String FIRST = "follow-up/patient01/visit1";
    private static final String SECOND = "follow-up/patient01/visit2";
    private static final String STRANGER = "unlabelled/patient03";

    @TempDir
    static Path root;

    private static Orthanc orthanc;
    private static FollowUp followUp;
    private static Examiner examiner;

    @BeforeAll
    static void startThePacsAndLoadTheModels() throws IOException {
        Needs.shared("data");
        orthanc = new Orthanc(root.resolve("pacs"));
        followUp = FollowUp.open(AnalysisSettings.defaults(Path.of("")), FollowUp.DEFAULT_ALPHA);
        Map<Integer, Examined> seen = new ConcurrentHashMap<>();
        examiner = new Examiner() {
            @Override
            public Examined examine(Visit visit, StageListener listener) {
                return seen.computeIfAbsent(
                        Arrays.hashCode(visit.flair().values()), unused -> followUp.examine(visit, listener));
            }

            @Override
            public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
                return followUp.compare(prior, current, listener);
            }
        };
    }

    @AfterAll
    static void stopThem() {
        if (orthanc != null) {
            orthanc.close();
        }
        if (followUp != null) {
            followUp.close();
        }
    }

    @Test
    void twoVisitsARestartApartGiveAChangeReportAndAStrangerUnderTheSameIdDoesNot(@TempDir Path data)
            throws IOException {
        List<Path> first = study(FIRST, "A", "20200301");
        try (Node node = start(data, "off")) {
            process(node, first);
        }
        try (Node node = start(data, "off")) {
            assertChangeReport(process(node, study(SECOND, "A", "20210301")), first);

            StudyStatus stranger = process(node, study(STRANGER, "A", "20220301"));
            assertThat(stranger.detail()).contains("Not compared", "one person").doesNotContain("Since");
            assertThat(resultsOf(stranger.uid(), "SEG")).hasSize(1);
            assertThat(textOf(resultsOf(stranger.uid(), "SR").get(0))).contains("Not compared with an earlier study");
        }
    }

    @Test
    void aPriorThatOnlyOrthancHoldsGivesAChangeReportAndGetsNoResults(@TempDir Path data) throws IOException {
        List<Path> first = study(FIRST, "B", "20200301");
        orthanc.upload(first);
        try (Node node = start(data, "move")) {
            orthanc.knowNodeAt(node.dicomPort());

            assertChangeReport(process(node, study(SECOND, "B", "20210301")), first);

            assertThat(node.latestStudies(9)).hasSize(1);
            assertThat(resultsOf(uidOf(first), "SR")).isEmpty();
        }
    }

    private static void assertChangeReport(StudyStatus current, List<Path> prior) throws IOException {
        assertThat(current.detail()).contains("Since 2020-03-01");
        assertThat(resultsOf(current.uid(), "SEG"))
                .hasSize(2)
                .allSatisfy(file -> Peers.assertValid(file, "Segmentation"));
        assertThat(resultsOf(current.uid(), "SR")).singleElement().satisfies(file -> {
            Peers.assertValid(file, "ComprehensiveSR");
            assertThat(textOf(file)).contains(uidOf(prior), "2020-03-01");
        });
    }

    private static Node start(Path data, String retrieve) throws IOException {
        Configuration keys = Configuration.defaults()
                .with("dicom.port", 0)
                .with("http.port", 0)
                .with("dicom.quiet-seconds", 0)
                .with("storage.folder", data)
                .with("storage.min-free-mb", 1)
                .with("pacs.address", orthanc.address())
                .with("pacs.outputs", "seg change-seg sr")
                .with("follow-up.wait-seconds", 600)
                .with("follow-up.retrieve", retrieve);
        return Node.start(new NodeConfiguration(keys).node(), WorkerSettings.following(examiner, 1));
    }

    private static List<Path> study(String source, String patientId, String date) throws IOException {
        Path images = Needs.shared("data/" + source);
        List<Path> files = SimulatedStudy.write(
                Nifti.read(images.resolve("flair.nii.gz")),
                Nifti.read(images.resolve("t1.nii.gz")),
                root.resolve(patientId + date),
                patientId);
        Relabel.all(files, Map.of("StudyDate", date));
        return files;
    }

    private static StudyStatus process(Node node, List<Path> files) throws IOException {
        Peer address = new Peer(new AeTitle("LESIONNODE"), Loopback.HOST, node.dicomPort());
        new StoreClient(new AeTitle("SCANNER"), address, null, Duration.ofMinutes(4)).store(files);
        StudyStatus status = Loopback.await("the study's end")
                .atMost(Duration.ofMinutes(10))
                .until(() -> node.latestStudies(1).get(0), StudyStatus::isAtRest);
        System.out.println(status.detail());
        assertThat(status.stage()).as(status.detail()).isEqualTo(StudyStatus.Stage.DONE);
        return status;
    }

    private static List<Path> resultsOf(String studyUid, String modality) throws IOException {
        return orthanc.download(modality, Files.createTempDirectory(root, modality)).stream()
                .filter(file -> InstanceIdentity.read(file).studyInstanceUid().equals(studyUid))
                .toList();
    }

    private static String uidOf(List<Path> files) {
        return InstanceIdentity.read(files.get(0)).studyInstanceUid();
    }

    private static String textOf(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }
}
