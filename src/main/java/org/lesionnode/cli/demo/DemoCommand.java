package org.lesionnode.cli.demo;

import static org.lesionnode.dicom.SimulatedStudy.USUAL_DATE;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.Home;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.cli.io.ProgressLines;
import org.lesionnode.dicom.ResultFile;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.lesion.Findings;
import org.lesionnode.node.Node;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.node.StudyStatus;
import org.lesionnode.node.WorkerSettings;
import org.lesionnode.report.Summary;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Mask;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description =
                "Starts a node and a small PACS on loopback, sends a simulated patient, and shows what comes back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DemoCommand implements Callable<Integer> {
    private static final long POLL_MILLIS = 200;
    private static final String REPORT = "report.pdf";

    @Spec
    private CommandSpec command;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "Where the images and the results go. Default: a new temporary folder.")
    private @Nullable Path output;

    @Option(names = "--follow-up", description = "First sends a visit of a year before, to compare with.")
    private boolean followUp;

    @Mixin
    private final AnalysisOptions analysisOptions = new AnalysisOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Logger log = (Logger) LoggerFactory.getLogger("org.lesionnode");
        Level usual = log.getLevel();
        log.setLevel(Level.WARN);
        Path data = Files.createTempDirectory("lesion-node-data-");
        AnalysisSettings settings = analysisOptions.settings(Configuration.defaults());
        try (FollowUp analysis = FollowUp.open(settings, FollowUp.DEFAULT_ALPHA)) {
            Path folder = output == null ? Files.createTempDirectory("lesion-node-demo-") : output.toAbsolutePath();
            return roundTrip(
                    new ProgressPipeline(
                            analysis, new ProgressLines(command.commandLine().getErr())),
                    data,
                    folder);
        } finally {
            FileUtils.deleteDirectory(data.toFile());
            log.setLevel(usual);
        }
    }

    private int roundTrip(ProgressPipeline pipeline, Path data, Path folder) throws IOException, InterruptedException {
        Atlas atlas = Atlas.load(Home.resolve("atlas"));
        try (DemoPacs pacs = new DemoPacs(folder.resolve("pacs"))) {
            NodeSettings settings = settings(data, pacs.address());
            try (Node node = Node.start(settings, WorkerSettings.following(pipeline, 1))) {
                Peer address = new Peer(settings.listening().title(), "127.0.0.1", node.dicomPort());
                say("Started the node " + address + " and the PACS " + pacs.address());
                if (followUp) {
                    say("Simulating the patient's earlier visit");
                    pacs.moveTo(folder.resolve("earlier/pacs"));
                    send(SimulatedPatient.earlier(atlas), USUAL_DATE.minusYears(1), folder.resolve("earlier"), address);
                    if (!endsWell(node)) {
                        return ExitCode.SOFTWARE;
                    }
                    pacs.moveTo(folder.resolve("pacs"));
                }
                say("Simulating a patient from the atlas");
                Mask painted = send(SimulatedPatient.from(atlas), USUAL_DATE, folder, address);
                if (!endsWell(node)) {
                    return ExitCode.SOFTWARE;
                }
                // The plain copies that the node keeps for its status page.
                Path kept = data.resolve(
                        Path.of("studies", node.latestStudies(1).get(0).id(), "previews"));
                Files.copy(kept.resolve(REPORT), folder.resolve(REPORT), StandardCopyOption.REPLACE_EXISTING);
                report(ResultJson.parse(Files.readString(kept.resolve(Result.FILE))), painted, pacs.received(), folder);
                return ExitCode.OK;
            }
        }
    }

    /** Returns the lesions that are truly there. */
    private Mask send(SimulatedPatient patient, LocalDate date, Path folder, Peer node) throws IOException {
        List<Path> images =
                SimulatedStudy.write(patient.flair(), patient.t1(), folder.resolve("scanner"), "SIMULATED", date);
        say("Sending " + images.size() + " images by C-STORE\n");
        new StoreClient(new AeTitle("SCANNER"), node, null, Duration.ofMinutes(1)).store(images);
        return patient.lesions();
    }

    /** The defaults alone: a site's configuration must not send a simulated patient to its real PACS. */
    private static NodeSettings settings(Path data, Peer pacs) {
        return new NodeConfiguration(Configuration.defaults()
                        .with("dicom.port", 0)
                        .with("http.port", 0)
                        .with("dicom.quiet-seconds", 0)
                        .with("storage.folder", data)
                        .with("storage.min-free-mb", 200)
                        .with("pacs.address", pacs)
                        .with("pacs.give-up-hours", 0))
                .node();
    }

    private boolean endsWell(Node node) throws InterruptedException {
        while (!node.latestStudies(2).stream().allMatch(StudyStatus::isAtRest)) {
            Thread.sleep(POLL_MILLIS);
        }
        Optional<StudyStatus> failed = node.latestStudies(2).stream()
                .filter(study -> study.stage() != StudyStatus.Stage.DONE)
                .findFirst();
        say(failed.map(study -> "lesion-node: the demo failed: " + study.detail())
                .orElse(""));
        return failed.isEmpty();
    }

    private void report(Result found, Mask painted, List<ResultFile> results, Path folder) {
        PrintWriter out = command.commandLine().getOut();
        Summary.of(found).forEach(out::println);
        found.warnings().forEach(warning -> out.println("Warning: " + warning));
        out.println();
        out.println(Summary.row("Ground truth", Components.of(painted).size(), painted.volumeMm3()));
        found.compared()
                .map(ResultSentences::change)
                .or(() -> ResultSentences.notCompared(found))
                .ifPresent(words -> out.println("\n" + words));
        out.println();
        out.println("The PACS received");
        for (ResultKind kind : ResultKind.values()) {
            List<ResultFile> files =
                    results.stream().filter(result -> result.kind() == kind).toList();
            if (!files.isEmpty()) {
                out.println(
                        "  " + files.get(0).file() + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : ""));
            }
        }
        out.println("Open them in a viewer with the images in");
        out.println("  " + folder.resolve("scanner"));
        out.println("or read the report in");
        out.println("  " + folder.resolve(REPORT));
        out.println();
        out.println(Findings.DISCLAIMER + ".");
        out.flush();
    }

    private void say(String progress) {
        command.commandLine().getErr().println(progress);
    }
}
