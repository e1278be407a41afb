package org.lesionnode.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.analysis.Located;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.Images;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.Summary;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "segment",
        sortOptions = false,
        description = {
            "Segments and locates the lesions of one visit.",
            "An IMAGE is a NIfTI file or a folder with one DICOM series."
        })
final class SegmentCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(
            names = "--flair",
            required = true,
            paramLabel = "IMAGE",
            description = "The FLAIR; results lie on its grid.")
    Path flair = Path.of("");

    @Option(names = "--t1", paramLabel = "IMAGE", description = "The T1, if there is one.")
    @Nullable
    Path t1;

    @Option(
            names = "--output",
            required = true,
            paramLabel = "DIR",
            description = "Gets the results; created if absent.")
    Path output = Path.of("");

    @Option(
            names = {"--stripped", "--skull-stripped"},
            description = "The images have no skull.")
    boolean stripped;

    @Option(names = "--temp", paramLabel = "DIR", description = "Keeps the images and masks in MNI space.")
    @Nullable
    Path temp;

    @Mixin
    AnalysisOptions options = new AnalysisOptions();

    @Mixin
    ConfigurationOption configuration = new ConfigurationOption();

    @Override
    public Integer call() throws IOException {
        StageListener progress = new ProgressLines(spec.commandLine().getErr());
        Visit visit = new Visit(read(flair), t1 == null ? null : read(t1), stripped);
        try (Analysis analysis = Analysis.open(options.settings(configuration.load()))) {
            Segmentation found = analysis.segment(visit, progress);
            Located located = analysis.locate(found, progress);
            new SegmentFiles(output).writeLesions(found);
            new SegmentFiles(output).writeLocations(located.findings());
            if (temp != null) {
                new SegmentFiles(temp).writeIntermediates(found);
                new SegmentFiles(temp).writeRegions(found, located);
            }
            PrintWriter out = spec.commandLine().getOut();
            Summary.of(located.findings()).forEach(out::println);
            found.warnings().forEach(warning -> out.println("Warning: " + warning));
            out.println(Findings.DISCLAIMER + ".");
        }
        return 0;
    }

    private static Volume read(Path image) {
        return Files.isDirectory(image) ? Images.readVolume(image) : Nifti.read(image);
    }
}
