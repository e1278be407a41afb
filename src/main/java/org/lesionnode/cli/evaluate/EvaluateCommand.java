package org.lesionnode.cli.evaluate;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.cli.io.MaskFile;
import org.lesionnode.evaluation.Cohort;
import org.lesionnode.evaluation.Comparison;
import org.lesionnode.evaluation.Match;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.ScoreSheet;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "evaluate",
        sortOptions = false,
        description = "Scores lesion masks against a reference, for one case or a cohort.")
public final class EvaluateCommand implements Callable<Integer> {
    enum Format {
        text,
        json,
        csv
    }

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(names = "--truth", paramLabel = "MASK", description = "The reference, as NIfTI.")
    @Nullable
    Path truth;

    @Option(names = "--prediction", paramLabel = "MASK", description = "The mask to score, on the same grid.")
    @Nullable
    Path prediction;

    @Option(
            names = "--cohort",
            paramLabel = "LIST",
            description = "Instead of those two: a CSV file with the columns case, truth and prediction.")
    @Nullable
    Path list;

    @Option(
            names = "--by-location",
            description = "Both masks hold the location labels 1 to 4, as segment writes them: score each location.")
    boolean byLocation;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), json or csv.")
    Format format = Format.text;

    @Override
    public Integer call() {
        Cohort cohort = compare(entries());
        if (byLocation) {
            warnIfUnlabelled("truth", cohort.pooled().truth());
            warnIfUnlabelled("prediction", cohort.pooled().predicted());
        }
        ScoreSheet sheet = new ScoreSheet(cohort, byLocation);
        PrintWriter out = spec.commandLine().getOut();
        out.print(
                switch (format) {
                    case text -> sheet.text();
                    case json -> sheet.json();
                    case csv -> sheet.csv();
                });
        out.flush();
        return ExitCode.OK;
    }

    private List<CohortList.MaskPair> entries() {
        if (list != null && truth == null && prediction == null) {
            return CohortList.read(list);
        }
        if (list == null && truth != null && prediction != null) {
            return List.of(new CohortList.MaskPair(prediction.toString(), truth, prediction));
        }
        throw new UnusableInputException("Give either --truth and --prediction, or --cohort");
    }

    // A mean without the cases that failed would flatter, so there is none until all can be scored.
    private Cohort compare(List<CohortList.MaskPair> entries) {
        List<Cohort.Case> cases = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (CohortList.MaskPair entry : entries) {
            if (list != null) {
                spec.commandLine().getErr().println("Scoring " + entry.name());
            }
            try {
                cases.add(new Cohort.Case(entry.name(), Comparison.of(read(entry.truth()), read(entry.prediction()))));
            } catch (UnusableInputException refusal) {
                if (list == null) {
                    throw refusal;
                }
                failures.add(entry.name() + ": " + refusal.getMessage());
            }
        }
        if (!failures.isEmpty()) {
            throw new UnusableInputException(failures.size() + " of " + entries.size() + " cases cannot be scored:\n"
                    + String.join("\n", failures));
        }
        return new Cohort(cases);
    }

    private Volume read(Path file) {
        Volume mask = MaskFile.read(file);
        if (byLocation && mask.above(Location.values().length + 0.5).count() > 0) {
            throw new UnusableInputException(file + " has values above 4, so they are not location labels");
        }
        return mask;
    }

    private void warnIfUnlabelled(String side, List<Match> lesions) {
        if (!lesions.isEmpty() && lesions.stream().allMatch(lesion -> lesion.label() == 1)) {
            spec.commandLine()
                    .getErr()
                    .println("Warning: every lesion of the " + side + " has label 1, periventricular."
                            + " Label a plain mask first, with segment --annotate_only.");
        }
    }
}
