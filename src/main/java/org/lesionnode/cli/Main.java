package org.lesionnode.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.lesionnode.Causes;
import org.lesionnode.cli.admin.AccountCommand;
import org.lesionnode.cli.admin.BackupCommand;
import org.lesionnode.cli.admin.ExportCommand;
import org.lesionnode.cli.admin.RestoreCommand;
import org.lesionnode.cli.compare.CompareCommand;
import org.lesionnode.cli.demo.DemoCommand;
import org.lesionnode.cli.evaluate.EvaluateCommand;
import org.lesionnode.cli.segment.SegmentCommand;
import org.lesionnode.cli.series.ConvertCommand;
import org.lesionnode.cli.series.SeriesCommand;
import org.lesionnode.cli.service.CheckCommand;
import org.lesionnode.cli.service.ServeCommand;
import org.lesionnode.cli.service.WorkerCommand;
import org.lesionnode.cli.training.GatherCommand;
import org.lesionnode.cli.training.PrepareCommand;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The command line. Exit status: 0 done, 1 failed, 2 wrong call or unusable input. */
@Command(
        name = "lesion-node",
        version = "lesion-node " + Provenance.ALGORITHM_VERSION,
        description = "Segments multiple sclerosis lesions in brain MRI, as a DICOM node or on files.",
        footer = "%n" + Findings.DISCLAIMER + ".",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            WorkerCommand.class,
            SegmentCommand.class,
            CompareCommand.class,
            CheckCommand.class,
            AccountCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            ExportCommand.class,
            PrepareCommand.class,
            GatherCommand.class,
            ConvertCommand.class,
            SeriesCommand.class,
            EvaluateCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main()).setUsageHelpWidth(100).setExecutionExceptionHandler(Main::explain);
    }

    private static int explain(Exception failure, CommandLine command, ParseResult unused) {
        if (failure instanceof UnusableInputException) {
            command.getErr().println("lesion-node: " + failure.getMessage());
            return ExitCode.USAGE;
        }
        Throwable cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        if (cause instanceof IOException) {
            command.getErr().println("lesion-node: " + Causes.of(cause));
        } else {
            command.getErr().println("lesion-node: an internal error. Please report it with the lines below.");
            failure.printStackTrace(command.getErr());
        }
        return ExitCode.SOFTWARE;
    }
}
