package org.lesionnode.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.TrainingCase;
import org.lesionnode.analysis.Visit;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The training code's way into the product's preprocessing; not for users, and so hidden. */
@Command(name = "prepare", hidden = true, description = "Writes training cases as a pack's networks will see them.")
final class PrepareCommand implements Callable<Integer> {
    @Option(names = "--pack", required = true, paramLabel = "DIR", description = "A folder with a manifest.")
    Path pack = Path.of("");

    @Option(names = "--stripped", description = "The images have no skull.")
    boolean stripped;

    @Option(names = "--output", required = true, paramLabel = "DIR", description = "Gets one folder for each case.")
    Path output = Path.of("");

    @Parameters(arity = "1..*", paramLabel = "CASE", description = "Holds flair, label and perhaps t1, each .nii.gz.")
    List<Path> cases = List.of();

    @Override
    public Integer call() throws IOException {
        TrainingCase training = new TrainingCase(AnalysisSettings.defaults(Home.resolve("")));
        for (Path folder : cases) {
            System.err.println("Preparing " + folder);
            Path t1 = folder.resolve("t1.nii.gz");
            Visit visit = new Visit(
                    Nifti.read(folder.resolve("flair.nii.gz")), Files.exists(t1) ? Nifti.read(t1) : null, stripped);
            Map<String, Volume> volumes = training.prepare(visit, Nifti.read(folder.resolve("label.nii.gz")), pack);
            Path target = Files.createDirectories(output.resolve(folder.getFileName()));
            for (Map.Entry<String, Volume> volume : volumes.entrySet()) {
                Nifti.write(volume.getValue(), target.resolve(volume.getKey() + ".nii"));
            }
        }
        return 0;
    }
}
