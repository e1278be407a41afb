package org.lesionnode.cli.training;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Visit;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.config.PackOptions;
import org.lesionnode.cli.io.PatientFolders;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lets the training code read a folder of patients as {@code segment --batch} does; not for users, and so hidden. */
@Command(
        name = "gather",
        hidden = true,
        description = "Writes each visit's images as NIfTI, and lists them in visits.json.")
public final class GatherCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PATIENTS")
    Path patients = Path.of("");

    @Option(
            names = "--output",
            required = true,
            paramLabel = "DIR",
            description = "Gets a numbered folder for each visit.")
    Path output = Path.of("");

    @Mixin
    PackOptions packs = new PackOptions();

    @Mixin
    ConfigurationOption configuration = new ConfigurationOption();

    @Override
    public Integer call() throws IOException {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        for (Map.Entry<String, VisitSource> source : PatientFolders.search(
                        patients, List.of(output), packs.wantedSeries(configuration.load()))
                .entrySet()) {
            Path folder = Files.createDirectories(output.resolve(String.valueOf(list.size())));
            ObjectNode entry = list.addObject().put("name", source.getKey());
            if (source.getValue() instanceof VisitSource.Named named) {
                entry.put("flair", named.flair().toString());
            }
            try {
                Visit visit = source.getValue().load(false).visit();
                write(visit.flair(), folder.resolve("flair.nii.gz"));
                write(visit.t1(), folder.resolve("t1.nii.gz"));
                write(visit.t2(), folder.resolve("t2.nii.gz"));
            } catch (UnusableInputException refusal) {
                entry.put("refusal", refusal.getMessage());
            }
        }
        Files.writeString(output.resolve("visits.json"), list.toPrettyString());
        return 0;
    }

    private static void write(@Nullable Volume image, Path file) throws IOException {
        if (image != null) {
            Nifti.write(image, file);
        }
    }
}
