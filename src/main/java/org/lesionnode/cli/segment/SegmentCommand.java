package org.lesionnode.cli.segment;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.io.PatientFolders;
import org.lesionnode.cli.io.ProgressLines;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.Summary;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "segment",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Segments and locates the lesions of one visit, or of a folder of patients.",
            "An IMAGE is a NIfTI file or a folder with one DICOM series."
        })
public final class SegmentCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(names = "--flair", paramLabel = "IMAGE", description = "The FLAIR; results lie on its grid.")
    @Nullable
    Path flair;

    @Option(names = "--t1", paramLabel = "IMAGE", description = "The T1, if there is one.")
    @Nullable
    Path t1;

    @Option(names = "--t2", paramLabel = "IMAGE", description = "The T2, for a model pack that takes one.")
    @Nullable
    Path t2;

    @Option(
            names = "--mp2rage",
            description = "The T1 is an MP2RAGE's UNI image. Needed only if its background was removed.")
    boolean mp2rage;

    @Option(
            names = "--batch",
            paramLabel = "DIR",
            description = "Instead of images: a BIDS data set, or a folder with a subfolder for each patient.")
    @Nullable
    Path patients;

    @Mixin
    SegmentOptions options = new SegmentOptions();

    @Mixin
    AnalysisOptions analysisOptions = new AnalysisOptions();

    @Mixin
    ConfigurationOption configuration = new ConfigurationOption();

    @Override
    public Integer call() throws IOException {
        options.requireOneMode();
        AnalysisSettings settings = analysisOptions.settings(configuration.load());
        int status;
        if (flair != null && patients == null) {
            status = segmentVisit(flair, settings);
        } else if (patients != null && flair == null && t1 == null && t2 == null && !mp2rage && !options.annotateOnly) {
            status = segmentPatients(patients, settings);
        } else {
            throw new UnusableInputException("Give either --flair, or --batch without any image or mask");
        }
        spec.commandLine().getOut().println(Findings.DISCLAIMER + ".");
        return status;
    }

    private int segmentVisit(Path image, AnalysisSettings settings) throws IOException {
        if (t2 != null && !Files.exists(t2)) {
            throw new UnusableInputException(t2 + " does not exist");
        }
        if (mp2rage && t1 == null) {
            throw new UnusableInputException("--mp2rage needs the UNI image as --t1");
        }
        // A T2 that no pack takes is not even read.
        boolean unusedT2 = t2 != null && !settings.wantedSeries().t2();
        List<String> warnings = unusedT2 ? List.of(Analysis.T2_NOT_USED) : List.of();
        VisitSource.Loaded images =
                new VisitSource.Named(image, t1, unusedT2 ? null : t2, mp2rage, warnings).load(options.stripped);
        options.prepareFolders("");
        try (Analysis analysis = Analysis.open(settings)) {
            print(jobFor(analysis).run("", images));
        }
        return ExitCode.OK;
    }

    private int segmentPatients(Path root, AnalysisSettings settings) throws IOException {
        List<Path> ours = Stream.concat(Stream.of(options.output), Stream.ofNullable(options.temp()))
                .toList();
        Map<String, VisitSource> visits = PatientFolders.search(root, ours, settings.wantedSeries());
        options.prepareFolders("");
        try (Analysis analysis = Analysis.open(settings)) {
            SegmentBatch batch = new SegmentBatch(
                    jobFor(analysis),
                    spec.commandLine().getOut(),
                    spec.commandLine().getErr());
            return batch.run(visits) ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private SegmentJob jobFor(Analysis analysis) {
        return new SegmentJob(
                analysis, options, new ProgressLines(spec.commandLine().getErr()));
    }

    private void print(SegmentJob.SegmentResult outcome) {
        PrintWriter out = spec.commandLine().getOut();
        Segmentation found = outcome.found();
        if (outcome.result() == null) {
            out.println(Summary.total("All lesions", found.blobs()));
        } else {
            Summary.of(outcome.result()).forEach(out::println);
        }
        if (!options.annotateOnly) {
            out.println("The model pack " + found.provenance().modelName() + " used: "
                    + String.join(", ", found.provenance().sequences()));
        }
        outcome.warnings().forEach(warning -> out.println("Warning: " + warning));
    }
}
