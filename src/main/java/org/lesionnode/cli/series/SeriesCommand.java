package org.lesionnode.cli.series;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.config.PackOptions;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.SeriesVerdict;
import org.lesionnode.dicom.Study;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "series", description = "Shows what each series of a study is taken for, and why.")
public final class SeriesCommand implements Callable<Integer> {
    private static final String ROW = "%6s  %6s  %-9s  %-6s  %s%n";

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "DICOM_DIR", description = "A folder that holds one study.")
    Path folder = Path.of("");

    @Option(
            names = "--rule",
            paramLabel = "RULE",
            description =
                    "A site rule, such as 'ignore if SeriesDescription contains orbit'. It comes before the configured ones."
                            + " May be repeated.")
    List<String> rules = new ArrayList<>();

    @Mixin
    PackOptions packs = new PackOptions();

    @Mixin
    ConfigurationOption configuration = new ConfigurationOption();

    @Override
    public Integer call() {
        List<String> allRules = new ArrayList<>(rules);
        Configuration settings = configuration.load();
        allRules.addAll(settings.lines("series.rules"));
        Study study = Study.read(folder, SelectionRules.parse(allRules).wanting(packs.wantedSeries(settings)));
        PrintWriter out = spec.commandLine().getOut();
        out.printf(ROW, "Series", "Images", "Taken for", "Chosen", "Description and reason");
        study.verdicts().forEach(series -> print(series, out));
        out.println();
        try {
            var chosen = study.choose();
            chosen.reasons().forEach(reason -> out.println("Would analyse " + reason));
            chosen.warnings().forEach(warning -> out.println("Warning: " + warning));
        } catch (UnusableInputException refusal) {
            out.println("Would refuse: " + refusal.getMessage());
        }
        return ExitCode.OK;
    }

    private static void print(SeriesVerdict series, PrintWriter out) {
        // A sender's text must not steer the terminal.
        String description = series.description().replaceAll("\\p{Cc}", " ");
        out.printf(
                ROW,
                series.number(),
                series.images(),
                series.weighting(),
                series.chosen() ? "yes" : "no",
                "\"" + description + "\": " + series.reason());
    }
}
