package org.lesionnode.cli.compare;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Course;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.cli.io.OutputFolder;
import org.lesionnode.cli.io.ProgressLines;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Result;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "compare",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Finds the lesions that are new, enlarged, shrunk or resolved over a patient's visits.",
            "An image is a NIfTI file or a folder with one DICOM series."
        })
public final class CompareCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(
            names = "--visit",
            required = true,
            paramLabel = "FLAIR[,T1]",
            description = "A visit's images, or the folder of its whole DICOM study. Two or more, oldest first.")
    List<String> visits = new ArrayList<>();

    @Option(names = "--output", required = true, paramLabel = "DIR", description = "Where the results go.")
    Path output = Path.of("");

    @Option(names = "--stripped", description = "The skull is already off, and all outside the brain is zero.")
    boolean stripped;

    @Option(
            names = "--alpha",
            paramLabel = "P",
            description = "The level of the voxel test; lower finds less change. Default: 0.1.")
    @Nullable
    Double alpha;

    @Mixin
    AnalysisOptions analysisOptions = new AnalysisOptions();

    @Mixin
    ConfigurationOption configuration = new ConfigurationOption();

    @Override
    public Integer call() throws IOException {
        if (visits.size() < 2) {
            throw new UnusableInputException("Give --visit at least twice, oldest first");
        }
        Configuration keys = configuration.load().with("follow-up.alpha", alpha);
        double level = new NodeConfiguration(keys).alpha();
        AnalysisSettings settings = analysisOptions.settings(keys);
        List<VisitArgument> given = VisitArgument.parse(visits, settings.wantedSeries(), stripped);
        OutputFolder.prepare(output);
        try (FollowUp followUp = FollowUp.open(settings, level)) {
            compare(followUp, given);
        }
        return ExitCode.OK;
    }

    private void compare(FollowUp followUp, List<VisitArgument> given) throws IOException {
        PrintWriter err = spec.commandLine().getErr();
        StageListener progress = new ProgressLines(err);
        List<String> warnings = new ArrayList<>(VisitArgument.warnings(given));
        List<VisitArgument.Analysed> analysed = new ArrayList<>();
        for (VisitArgument visit : given) {
            err.println("Visit " + visit.label().key());
            analysed.add(visit.examine(followUp, progress, warnings::add));
        }
        List<Examined> examined =
                analysed.stream().map(VisitArgument.Analysed::examined).toList();
        Course course =
                followUp.compareAll(examined.stream().map(Examined::record).toList(), progress);
        CompareFiles files = new CompareFiles(output, examined, course);
        files.removeEarlierResults();
        List<Result> results = new ArrayList<>();
        for (int at = 0; at < given.size(); at++) {
            Visit images = analysed.get(at).images().get();
            files.writeVisit(at, images, followUp);
            if (at > 0) {
                results.add(files.writeResult(
                        at,
                        images,
                        analysed.get(at).series(),
                        analysed.get(at - 1).series(),
                        given.get(at).differencesFrom(given.get(at - 1))));
            }
        }
        files.writeReport(results, warnings);
        print(results, course, warnings);
    }

    private void print(List<Result> results, Course course, List<String> warnings) {
        PrintWriter out = spec.commandLine().getOut();
        warnings.forEach(warning -> out.println("Warning: " + warning));
        for (int at = 0; at < results.size(); at++) {
            ChangeSummary change = results.get(at).compared().orElseThrow();
            out.printf(
                    "Visit %s to %s: %s%n",
                    change.prior().visit(), change.current().visit(), ResultSentences.countsAndVolumes(change));
            course.steps().get(at).change().warnings().forEach(warning -> out.println("Warning: " + warning));
        }
        out.println("The report is " + output.resolve(CompareFiles.REPORT));
        out.println(Findings.DISCLAIMER + ".");
    }
}
