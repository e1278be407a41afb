package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import org.apache.commons.io.FileUtils;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.node.StudyStatus.Stage;

/** Compiled against commit ae7ff2b: leaves a data folder with a study at each stage, and a real visit's record. */
public final class StoppedNode {
    private final Path work = Files.createTempDirectory("release");
    private final TestPacs pacs = new TestPacs(work.resolve("pacs")).start();
    private final TestNode node;

    private StoppedNode(Path output) throws IOException {
        node = new TestNode(output.resolve("data"), pacs.address).following(Duration.ofHours(1), null);
    }

    public static void main(String[] arguments) throws IOException {
        Path output = Path.of(arguments[0]);
        new StoppedNode(output).leaveStudies();
        writeRecord(output.resolve("followed.visit"));
        System.exit(0);
    }

    private void leaveStudies() throws IOException {
        node.start();
        node.process(study("DONE", "20000101", 1));
        TinyStudy refused = study("REFUSED", "20000101", 1);
        node.process(refused.t1(), refused);
        node.examiner.beforeExamining = visit -> {
            throw new IllegalStateException("broken");
        };
        node.process(study("FAILED", "20000101", 1));
        node.examiner.beforeExamining = visit -> {};

        pacs.close();
        leave(study("DELIVERY", "20000101", 1), Stage.DELIVERING);

        node.routes = work.resolve("routes");
        FileUtils.copyDirectory(Path.of("routes").toFile(), node.routes.toFile());
        Path filing = node.routes.resolve("3-deliver.yaml");
        Files.writeString(filing, Files.readString(filing).replace("jms:lesionnode.outcomes", "direct:never"));
        node.restart();
        int before = node.spots.analyses();
        leave(study("OUTCOME", "20000101", 1), Stage.ANALYSING);
        Loopback.await("its outcome").during(Duration.ofSeconds(8)).until(() -> node.spots.analyses() > before);

        node.analyser = null;
        node.restart();
        leave(study("DONE", "20010101", 2), Stage.ANALYSING);
        leave(study("PRIOR", "20000101", 1), Stage.ANALYSING);
        leave(study("PRIOR", "20010101", 3), Stage.AWAITING_PRIOR);

        node.quietPeriod = Duration.ofHours(1);
        node.restart();
        leave(study("INBOX", "20000101", 1), Stage.RECEIVING);
        node.close();
        FileUtils.deleteDirectory(work.toFile());
    }

    private TinyStudy study(String patientId, String date, int lesions) throws IOException {
        return TinyStudy.visit(work, patientId, date, lesions);
    }

    private void leave(TinyStudy study, Stage stage) throws IOException {
        node.send(study.files());
        node.awaitStage(study, stage);
    }

    private static void writeRecord(Path file) throws IOException {
        try (FollowUp followUp = FollowUp.open(AnalysisSettings.defaults(Path.of("")), FollowUp.DEFAULT_ALPHA)) {
            VisitRecord first = recordOf(followUp, SimulatedVisits.visit(1), 2000);
            VisitRecord second = recordOf(followUp, SimulatedVisits.visit(2, SimulatedVisits.LEFT_FRONTAL), 2001);
            Compared.Done done = (Compared.Done) followUp.compare(first, second, StageListener.SILENT);
            Files.write(file, done.current().toBytes());
        }
    }

    private static VisitRecord recordOf(FollowUp followUp, Visit visit, int year) {
        return followUp.examine(visit, StageListener.SILENT)
                .record()
                .labelled(new VisitLabel("visit of " + year, LocalDate.of(year, 1, 1)));
    }
}
