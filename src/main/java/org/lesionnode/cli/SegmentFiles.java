package org.lesionnode.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lesionnode.analysis.Located;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.FindingsJson;
import org.lesionnode.report.Tables;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** The files that {@code segment} writes to a folder, under LST-AI's names where it has one. */
record SegmentFiles(Path folder) {
    void writeLesions(Segmentation found) throws IOException {
        Nifti.write(found.mask(), file("space-flair_seg-lst.nii.gz"));
        Files.write(file("lesion_stats.csv"), Tables.totals(found.blobs()));
    }

    void writeUnlocated(Segmentation found) throws IOException {
        Files.writeString(
                file("findings.json"), FindingsJson.unlocated(found.blobs(), found.provenance(), found.warnings()));
    }

    void writeLocations(Findings findings) throws IOException {
        Nifti.writeLabels(findings.locationLabels(), file("space-flair_desc-annotated_seg-lst.nii.gz"));
        Files.write(file("annotated_lesion_stats.csv"), Tables.byLocation(findings));
        Files.write(file("lesions.csv"), Tables.byLesion(findings));
        Files.writeString(file("findings.json"), FindingsJson.of(findings));
    }

    void writeProbabilities(Segmentation found, Prediction prediction) throws IOException {
        Nifti.write(found.toFlairGrid(prediction.mean()), file("space-flair_seg-lst_prob.nii.gz"));
        List<Volume> members = prediction.members();
        for (int at = 0; at < members.size(); at++) {
            Nifti.write(found.toFlairGrid(members.get(at)), file("space-flair_seg-lst_prob_" + (at + 1) + ".nii.gz"));
        }
    }

    void writeIntermediates(Segmentation found) throws IOException {
        Brain brain = found.brain();
        Nifti.write(brain.flair(), file("space-mni_desc-stripped_FLAIR.nii.gz"));
        if (brain.t1() != null) {
            Nifti.write(brain.t1(), file("space-mni_desc-stripped_T1w.nii.gz"));
        }
        Nifti.write(brain.mask(), file("space-mni_brainmask.nii.gz"));
        Nifti.write(found.maskInMni(), file("space-mni_seg-lst.nii.gz"));
        Nifti.write(found.toFlairGrid(brain.mask().toVolume()).above(0.5), file("space-flair_brainmask.nii.gz"));
    }

    void writeRegions(Segmentation found, Located located) throws IOException {
        var regions = located.anatomy().regions();
        Nifti.writeLabels(regions, file("space-mni_regions.nii.gz"));
        var inScanner = regions.movedBy(found.head().flairToMni().inverse());
        Nifti.writeLabels(Resampling.nearest(inScanner, found.flairGrid()), file("space-flair_regions.nii.gz"));
    }

    private Path file(String name) throws IOException {
        return Files.createDirectories(folder).resolve(name);
    }
}
