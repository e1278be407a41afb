package org.lesionnode.cli.io;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.Result;
import org.lesionnode.volume.Volume;

/** A folder with what a node would send to the PACS, and the report as a plain PDF. */
public final class ResultFiles {
    private ResultFiles() {}

    public static void write(Results results, Path folder) throws IOException {
        results.write(EnumSet.allOf(ResultKind.class), folder);
        results.writePdf(folder);
    }

    /** The result of images that have no DICOM headers. Their voxels stand for their UIDs. */
    public static Result resultOf(Visit images, @Nullable LocalDate date, Findings findings, Prior prior) {
        Map<String, Volume> byRole = new LinkedHashMap<>(Map.of("FLAIR", images.flair()));
        Optional.ofNullable(images.t1()).ifPresent(image -> byRole.put("T1", image));
        Optional.ofNullable(images.t2()).ifPresent(image -> byRole.put("T2", image));
        Fingerprint voxels = new Fingerprint();
        byRole.values().forEach(image -> voxels.add(image.values()));
        List<Inputs.InputSeries> series = byRole.keySet().stream()
                .map(role -> new Inputs.InputSeries(role, role, ""))
                .toList();
        return Content.of(findings, prior)
                .outlined(
                        new Inputs.InputImages("", date == null ? null : date.toString(), series, voxels.hex(), null),
                        "1")
                .result();
    }

    /** An earlier run's would pass for this one's. Other files stay. */
    public static void removeFrom(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "{*.dcm,report.pdf}")) {
            for (Path file : files) {
                String name = file.getFileName().toString();
                if (name.endsWith(".pdf") || ResultKind.ofFileName(name).isPresent()) {
                    Files.delete(file);
                }
            }
        }
    }
}
