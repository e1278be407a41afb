package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * The node with the shipped models and its default settings. Run with {@code mvn -q -Dtest=MemoryBenchmark
 * -Dcase=FOLDER test}, where the folder holds flair.nii.gz and t1.nii.gz. Nothing is asserted about time or memory.
 */
class MemoryBenchmark {
    private static final Path CASE = Path.of(System.getProperty("case", "no -Dcase was given"));
    private static final int STUDIES = Integer.getInteger("studies", 50);
    private static final int VISITS_OF_A_PATIENT = 2;

    @TempDir
    Path folder;

    private final Volume flair = Nifti.read(CASE.resolve("flair.nii.gz"));
    private final Volume t1 = Nifti.read(CASE.resolve("t1.nii.gz"));

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1})
    void twoVisitsWithAShareOfTheVoxels(double share) throws IOException {
        try (NodeAndOrthanc node = new NodeAndOrthanc(folder)) {
            Volume resized = resized(flair, share);
            for (int visit = 0; visit < VISITS_OF_A_PATIENT; visit++) {
                double before = node.processorSeconds();
                process(node, resized, resized(t1, share), visit);
                System.out.printf(
                        Locale.ROOT,
                        "%.1f million voxels, visit %d: %.0f processor seconds, peak %.2f GB%n",
                        resized.grid().voxelCount() / 1e6,
                        visit + 1,
                        node.processorSeconds() - before,
                        node.gigabytes("VmHWM"));
            }
        }
    }

    @Test
    void manyStudies() throws IOException {
        try (NodeAndOrthanc node = new NodeAndOrthanc(folder)) {
            for (int number = 0; number < STUDIES; number++) {
                process(node, flair, t1, number);
                System.out.printf(
                        Locale.ROOT,
                        "After %d studies: %.2f GB resident, peak %.2f GB%n",
                        number + 1,
                        node.gigabytes("VmRSS"),
                        node.gigabytes("VmHWM"));
            }
        }
    }

    private void process(NodeAndOrthanc node, Volume image, Volume itsT1, int number) throws IOException {
        int visit = number % VISITS_OF_A_PATIENT;
        // Other voxels give the study another UID.
        Volume noisy = Volume.of(image.grid(), at -> image.get(at) * (1 + 0.01 * Math.sin(at * (visit + 1.0))));
        Path study = folder.resolve("study");
        SimulatedStudy.write(noisy, itsT1, study, "P" + number / VISITS_OF_A_PATIENT, LocalDate.of(2020 + visit, 1, 1));
        String uid = node.send(study);
        FileUtils.deleteDirectory(study.toFile());
        node.awaitLog(": delivered overlay", number + 1);
        String report = Files.readString(node.awaitResult("SR", uid), StandardCharsets.ISO_8859_1);
        assertThat(report.contains("All compared lesions")).isEqualTo(visit > 0);
    }

    private static Volume resized(Volume image, double share) {
        Grid grid = image.grid();
        double scale = Math.cbrt(1 / share);
        Affine toWorld = grid.toWorld();
        Affine coarser = new Affine(
                toWorld.xAxis().times(scale),
                toWorld.yAxis().times(scale),
                toWorld.zAxis().times(scale),
                toWorld.origin());
        return Resampling.linear(
                image,
                new Grid((int) (grid.nx() / scale), (int) (grid.ny() / scale), (int) (grid.nz() / scale), coarser));
    }
}
