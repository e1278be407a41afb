package org.lesionnode.cli.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.lesionnode.node.backup.Backup;
import org.lesionnode.result.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        description = {
            "Writes the data folder to one file. The node may be running.",
            "The file holds patients' names and images, and is not encrypted."
        })
public final class BackupCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FILE",
            description = "The backup, a ZIP file. It replaces one of that name.")
    Path output = Path.of("");

    @Option(
            names = "--without-finished-studies",
            description = "Leaves out the images and results of finished studies, which the PACS has. Visits stay in.")
    boolean small;

    @Mixin
    DataOptions data = new DataOptions();

    @Override
    public Integer call() throws IOException {
        Backup.BackupContents contents = Backup.write(data.load().dataFolder(), output, !small);
        spec.commandLine()
                .getOut()
                .printf(
                        "%s holds %s, and the files of %s.%n",
                        output, Words.counted(contents.visits(), "kept visit"), studies(contents));
        return ExitCode.OK;
    }

    static String studies(Backup.BackupContents contents) {
        return contents.studies() + (contents.studies() == 1 ? " study" : " studies");
    }
}
