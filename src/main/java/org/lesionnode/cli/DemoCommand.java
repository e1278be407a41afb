package org.lesionnode.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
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
import org.lesionnode.volume.Components;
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
final class DemoCommand implements Callable<Integer> {
    private static final long POLL_MILLIS = 200;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "Where the images and the results go. Default: a new temporary folder.")
    private @Nullable Path output;

    @Mixin
    private final AnalysisOptions analysisOptions = new AnalysisOptions();

    private final AtomicReference<@Nullable Findings> findings = new AtomicReference<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Logger log = (Logger) LoggerFactory.getLogger("org.lesionnode");
        Level usual = log.getLevel();
        log.setLevel(Level.WARN);
        Path data = Files.createTempDirectory("lesion-node-data-");
        try (Analysis analysis = Analysis.open(analysisOptions.settings(Configuration.defaults()))) {
            Path folder = output == null ? Files.createTempDirectory("lesion-node-demo-") : output.toAbsolutePath();
            return roundTrip(shown(analysis), data, folder);
        } finally {
            FileUtils.deleteDirectory(data.toFile());
            log.setLevel(usual);
        }
    }

    private int roundTrip(Analyser analyser, Path data, Path folder) throws IOException, InterruptedException {
        say("Simulating a patient from the atlas");
        SimulatedPatient patient = SimulatedPatient.from(Atlas.load(Home.resolve("atlas")));
        List<Path> images = SimulatedStudy.write(patient.flair(), patient.t1(), folder.resolve("scanner"));

        try (DemoPacs pacs = new DemoPacs(folder.resolve("pacs"))) {
            NodeSettings settings = settings(data, pacs.address());
            try (Node node = Node.start(settings, new WorkerSettings(analyser, 1))) {
                Peer address = new Peer(settings.listening().title(), "127.0.0.1", node.dicomPort());
                say("Started the node " + address + " and the PACS " + pacs.address());
                say("Sending " + images.size() + " images by C-STORE\n");
                new StoreClient(new AeTitle("SCANNER"), address, null, Duration.ofMinutes(1)).store(images);

                StudyStatus study = awaitTheEnd(node);
                Findings found = findings.get();
                if (study.stage() != StudyStatus.Stage.DONE || found == null) {
                    command.commandLine().getErr().println("lesion-node: the demo failed: " + study.detail());
                    return ExitCode.SOFTWARE;
                }
                report(found, patient, pacs.received(), folder);
                return ExitCode.OK;
            }
        }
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

    private Analyser shown(Analyser analysis) {
        return (visit, unusedListener) -> {
            Findings found = analysis.analyse(
                    visit, new ProgressLines(command.commandLine().getErr()));
            findings.set(found);
            return found;
        };
    }

    private static StudyStatus awaitTheEnd(Node node) throws InterruptedException {
        while (true) {
            StudyStatus study = node.latestStudies(1).get(0);
            if (study.isAtRest()) {
                return study;
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    private void report(Findings found, SimulatedPatient patient, List<ResultFile> results, Path folder) {
        say("");
        PrintWriter out = command.commandLine().getOut();
        Summary.of(found).forEach(out::println);
        found.warnings().forEach(warning -> out.println("Warning: " + warning));
        out.println();
        out.println(Summary.row(
                "Truly there",
                Components.of(patient.lesions()).size(),
                patient.lesions().volumeMm3()));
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
        out.println();
        out.println(Findings.DISCLAIMER + ".");
        out.flush();
    }

    private void say(String progress) {
        command.commandLine().getErr().println(progress);
    }
}
