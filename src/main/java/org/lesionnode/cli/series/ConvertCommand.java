package org.lesionnode.cli.series;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.lesionnode.dicom.Images;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "convert",
        description = "Converts one DICOM series to a NIfTI volume, with Rescale Slope and Intercept applied.")
public final class ConvertCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(index = "0", paramLabel = "DICOM_DIR", description = "A folder that holds one series.")
    Path folder = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT.nii.gz", description = "The file to write, .nii.gz or .nii.")
    Path output = Path.of("");

    @Override
    public Integer call() throws IOException {
        if (!output.toString().matches("(?s).*\\.nii(\\.gz)?")) {
            throw new UnusableInputException("The output's name must end in .nii.gz or .nii: " + output);
        }
        Volume volume = Images.readVolume(folder);
        Files.createDirectories(output.toAbsolutePath().getParent());
        Nifti.write(volume, output);
        spec.commandLine().getOut().println(output + ": " + describe(volume.grid()));
        return ExitCode.OK;
    }

    private static String describe(Grid grid) {
        return String.format(
                Locale.ROOT,
                "%d x %d x %d voxels of %.2f x %.2f x %.2f mm",
                grid.nx(),
                grid.ny(),
                grid.nz(),
                grid.spacingMm(0),
                grid.spacingMm(1),
                grid.spacingMm(2));
    }
}
