package org.lesionnode.cli.segment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.cli.io.ResultFiles;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.FindingsJson;
import org.lesionnode.report.Tables;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.lesionnode.volume.Nifti;

/** The results that {@code segment} writes to its output folder, under LST-AI's names where it has one. */
record SegmentFiles(Path folder) {
    private static final String ANNOTATED_MASK = "space-flair_desc-annotated_seg-lst.nii.gz";
    private static final String ANNOTATED_TOTALS = "annotated_lesion_stats.csv";
    private static final String TOTALS = "lesion_stats.csv";
    private static final String LESIONS = "lesions.csv";
    private static final String FINDINGS = "findings.json";
    private static final String DICOM = "dicom-results";

    void writeMask(Segmentation found) throws IOException {
        Nifti.write(found.mask(), folder.resolve("space-flair_seg-lst.nii.gz"));
    }

    void writeUnlocated(Segmentation found) throws IOException {
        // An earlier run's locations would pass for those of the new mask.
        Files.deleteIfExists(folder.resolve(ANNOTATED_MASK));
        Files.deleteIfExists(folder.resolve(ANNOTATED_TOTALS));
        Files.deleteIfExists(folder.resolve(Result.FILE));
        Files.write(folder.resolve(TOTALS), Tables.totals(found.blobs()));
        Files.write(folder.resolve(LESIONS), Tables.byUnlocatedLesion(found.blobs()));
        Files.writeString(
                folder.resolve(FINDINGS),
                FindingsJson.unlocated(found.blobs(), found.grading(), found.provenance(), found.warnings()));
    }

    void writeLocated(Findings findings, Result result) throws IOException {
        Nifti.writeLabels(findings.locationLabels(), folder.resolve(ANNOTATED_MASK));
        Files.write(folder.resolve(ANNOTATED_TOTALS), Tables.byLocation(result));
        Files.write(folder.resolve(TOTALS), Tables.totals(result));
        Files.write(folder.resolve(LESIONS), Tables.byLesion(result));
        Files.writeString(folder.resolve(FINDINGS), FindingsJson.of(result));
        Files.writeString(folder.resolve(Result.FILE), ResultJson.text(result));
    }

    void writeReports(Results reports) throws IOException {
        ResultFiles.write(reports, folder.resolve(DICOM));
    }

    void removeReports() throws IOException {
        ResultFiles.removeFrom(folder.resolve(DICOM));
    }
}
