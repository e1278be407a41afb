package org.lesionnode.cli.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.analysis.WantedSeries;

class PatientFoldersTest {
    @TempDir
    Path root;

    private List<String> visitsAmong(String... files) throws IOException {
        for (String file : files) {
            Files.createDirectories(root.resolve(file).getParent());
            Files.createFile(root.resolve(file));
        }
        return PatientFolders.search(root, List.of(root.resolve("results")), WantedSeries.USUAL).entrySet().stream()
                .map(visit -> visit.getKey() + ": " + describe(visit.getValue()))
                .toList();
    }

    private static String describe(VisitSource source) {
        if (source instanceof VisitSource.Named named) {
            return named.flair().getFileName()
                    + (named.t1() == null ? "" : " " + named.t1().getFileName())
                    + (named.warnings().isEmpty() ? "" : " warned");
        }
        return source instanceof VisitSource.Unusable unusable ? unusable.cause() : "DICOM";
    }

    @Test
    void bidsSessionsAndRunsAreVisitsAndTheT1BeforeContrastIsPreferred() throws IOException {
        assertThat(visitsAmong(
                        "dataset_description.json",
                        "code/flair.nii",
                        "derivatives/lst/sub-01/anat/sub-01_FLAIR.nii.gz",
                        "sub-01/anat/sub-01_FLAIR.nii.gz",
                        "sub-01/anat/sub-01_FLAIR.json",
                        "sub-01/anat/sub-01_ce-gad_T1w.nii.gz",
                        "sub-01/anat/sub-01_run-1_T1w.nii.gz",
                        "sub-01/dwi/sub-01_dwi.nii.gz",
                        "sub-02/ses-t1/anat/sub-02_ses-t1_FLAIR.nii",
                        "sub-02/ses-t2/anat/sub-02_ses-t2_T1w.nii",
                        "sub-03/anat/sub-03_run-1_FLAIR.nii",
                        "sub-03/anat/sub-03_run-2_FLAIR.nii",
                        "sub-03/anat/sub-03_run-2_part-phase_FLAIR.nii",
                        "sub-03/anat/sub-03_run-1_T1w.nii",
                        "sub-03/anat/sub-03_run-2_T1w.nii"))
                .containsExactly(
                        "sub-01: sub-01_FLAIR.nii.gz sub-01_run-1_T1w.nii.gz",
                        "sub-02/ses-t1: sub-02_ses-t1_FLAIR.nii",
                        "sub-02/ses-t2: No NIfTI file's name says that it is a FLAIR",
                        "sub-03/sub-03_run-1_FLAIR: sub-03_run-1_FLAIR.nii sub-03_run-1_T1w.nii",
                        "sub-03/sub-03_run-2_FLAIR: sub-03_run-2_FLAIR.nii sub-03_run-2_T1w.nii");
    }

    @Test
    void plainFoldersAreReadByTheirFilesNamesAndNoPatientGoesUnmentioned() throws IOException {
        assertThat(visitsAmong(
                        "a/T2_FLAIR.NII.GZ",
                        "a/._T2_FLAIR.NII.GZ",
                        "a/T1_FLAIR.nii",
                        "a/flair_lesionmask.nii",
                        "b/2024/flair.nii",
                        "b/2025/flair.nii",
                        "b/2025/mprage_a.nii",
                        "b/2025/mprage_b.nii",
                        "c/flair_ax.nii",
                        "c/flair_sag.nii",
                        "d/scan.nii",
                        "e/series/1.dcm",
                        "P14/P14_T1_FLAIR.nii",
                        "P14/P14_T1_T1.nii",
                        "P14/P14_T1_T2.nii",
                        ".git/flair.nii",
                        "results/a/space-flair_seg-lst.nii.gz"))
                .containsExactly(
                        "P14: P14_T1_FLAIR.nii P14_T1_T1.nii",
                        "a: T2_FLAIR.NII.GZ T1_FLAIR.nii",
                        "b/2024: flair.nii",
                        "b/2025: flair.nii mprage_a.nii warned",
                        "c: Several files may be the FLAIR: flair_ax, flair_sag",
                        "d: No NIfTI file's name says that it is a FLAIR",
                        "e: DICOM");
    }

    @Test
    void aFolderWithoutPatientsIsRefused() {
        assertThatThrownBy(() -> visitsAmong("flair.nii")).hasMessageContaining("holds no patient");
    }
}
