package org.lesionnode.cli.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.lesionnode.node.backup.Backup;
import org.lesionnode.node.backup.Restore;
import org.lesionnode.result.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "restore", description = "Makes a data folder of a backup. The folder must be missing or empty.")
public final class RestoreCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "FILE", description = "What backup wrote.")
    Path backup = Path.of("");

    @Mixin
    DataOptions data = new DataOptions();

    @Override
    public Integer call() throws IOException {
        Path folder = data.load().dataFolder();
        Backup.BackupContents contents = Restore.into(folder, backup);
        spec.commandLine()
                .getOut()
                .printf(
                        "%s holds %s, and the files of %s. Send again whatever came after the backup.%n",
                        folder, Words.counted(contents.visits(), "kept visit"), BackupCommand.studies(contents));
        return ExitCode.OK;
    }
}
