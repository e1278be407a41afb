package org.lesionnode.cli.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.lesionnode.node.review.TrainingExport;
import org.lesionnode.result.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "export-corrections",
        description = {
            "Writes the visits that readers have corrected or signed off, for site training with --stripped.",
            "They show the brain alone, and have no name, ID or date. The node may be running."
        })
public final class ExportCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(names = "--output", required = true, paramLabel = "DIR", description = "An empty or new folder.")
    Path output = Path.of("");

    @Mixin
    DataOptions data = new DataOptions();

    @Override
    public Integer call() throws IOException {
        TrainingExport.Exported exported = TrainingExport.write(data.load().dataFolder(), output);
        spec.commandLine()
                .getOut()
                .println(
                        exported.visits() == 0
                                ? "No corrected visit is kept. Visits are kept only with follow-up.enabled."
                                : "%s holds %s of %s."
                                        .formatted(
                                                output,
                                                Words.counted(exported.visits(), "visit"),
                                                Words.counted(exported.patients(), "patient")));
        return ExitCode.OK;
    }
}
