package org.lesionnode.cli.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.TrainingCase;
import org.lesionnode.cli.config.Home;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The training code's way into the product's preprocessing; not for users, and so hidden. */
@Command(name = "prepare", hidden = true, description = "Writes training cases as a pack's networks will see them.")
public final class PrepareCommand implements Callable<Integer> {
    @Option(names = "--pack", required = true, paramLabel = "DIR", description = "A folder with a manifest.")
    Path pack = Path.of("");

    @Option(names = "--stripped", description = "The images have no skull.")
    boolean stripped;

    @Option(names = "--output", required = true, paramLabel = "DIR", description = "Gets one folder for each case.")
    Path output = Path.of("");

    @Parameters(
            arity = "1..*",
            paramLabel = "CASE",
            description = "Holds flair, label and perhaps t1 and t2, each .nii.gz.")
    List<Path> cases = List.of();

    @Override
    public Integer call() throws IOException {
        try (TrainingCase training = new TrainingCase(AnalysisSettings.defaults(Home.resolve("")))) {
            for (Path folder : cases) {
                System.err.println("Preparing " + folder);
                VisitSource images = new VisitSource.Named(
                        folder.resolve("flair.nii.gz"),
                        ifThere(folder.resolve("t1.nii.gz")),
                        ifThere(folder.resolve("t2.nii.gz")),
                        false,
                        List.of());
                Volume label = Nifti.read(folder.resolve("label.nii.gz"));
                Path target = Files.createDirectories(output.resolve(folder.getFileName()));
                for (Map.Entry<String, Volume> volume : training.prepare(
                                images.load(stripped).visit(), label, pack)
                        .entrySet()) {
                    Nifti.write(volume.getValue(), target.resolve(volume.getKey() + ".nii"));
                }
            }
        }
        return 0;
    }

    private static @Nullable Path ifThere(Path file) {
        return Files.exists(file) ? file : null;
    }
}
