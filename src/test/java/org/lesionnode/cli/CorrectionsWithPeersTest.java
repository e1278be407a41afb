package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Python;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.Images;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.PeerReading;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** The real analysis and comparison, with a pack that marks what is bright. */
class CorrectionsWithPeersTest {
    @TempDir
    Path folder;

    private Path study(int number, Vec3... spots) throws IOException {
        Visit visit = SimulatedVisits.visit(number, spots);
        Path study = folder.resolve("visit" + number);
        SimulatedStudy.write(
                visit.flair(), visit.t1(), study.resolve("source"), "A", LocalDate.of(2020 + number, 1, 1));
        return study;
    }

    @Test
    void whatHighdicomAndDcmqiWriteComesBackExactlyAndCountsAtTheNextVisit() throws IOException {
        Path first = study(1, LEFT_FRONTAL, RIGHT_PARIETAL);
        Path source = first.resolve("source");
        Grid grid = Images.readVolume(source.resolve("flair")).grid();
        Path pack = TinyPack.findingBrightSpots(Files.createDirectories(folder.resolve("pack")));
        try (NodeAndOrthanc node = new NodeAndOrthanc(
                folder,
                "--model",
                pack,
                "--config",
                Files.writeString(folder.resolve("site.yaml"), "pacs.outputs: [seg, change-seg, sr]"))) {
            String uid = node.send(source);
            Path seg = node.awaitResult("SEG", uid);
            Path report = node.awaitResult("SR", uid);
            Mask lesions = Mask.ofVoxels(grid, IntStream.of(ReaderSeg.voxelsOf(seg, source)));
            List<Path> seen = new ArrayList<>(List.of(seg, report));

            Map<String, Vec3> erased = Map.of("fractional", LEFT_FRONTAL, "dcmqi", RIGHT_PARIETAL);
            Map<String, Vec3> added = Map.of("fractional", RIGHT_FRONTAL, "dcmqi", new Vec3(-26, -50, 30));
            for (String form : List.of("fractional", "dcmqi")) {
                assertThat(lesions.and(ball(grid, 1, erased.get(form), 3)).count())
                        .isPositive();
                assertThat(lesions.and(ball(grid, 1, added.get(form), 6)).count())
                        .isZero();
                Mask kept = lesions.and(ball(grid, 1, erased.get(form), 8).not());
                Mask drawn = ball(grid, 1, added.get(form), 3);
                lesions = kept.or(drawn);
                Nifti.writeLabels(
                        Volume.of(grid, at -> drawn.get(at) ? 2 : kept.get(at) ? 1 : 0), folder.resolve("mask.nii.gz"));
                Python.run(
                        "write_segs.py",
                        List.of("highdicom", "nibabel"),
                        source.resolve("flair"),
                        folder.resolve("mask.nii.gz"),
                        folder,
                        form);

                node.store(folder.resolve(form + ".dcm"));

                String replaced = InstanceIdentity.read(report).sopInstanceUid();
                seg = node.awaitResult("SEG", uid, seen);
                report = node.awaitResult("SR", uid, seen);
                seen.addAll(List.of(seg, report));
                assertThat(textOf(report))
                        .contains(
                                replaced,
                                "A person has corrected",
                                form.equals("dcmqi") ? "Ben Okafor" : "Dr Anna Weber");
                assertPeersRead(lesions, first, seg, report);
            }

            Path second = study(2, LEFT_FRONTAL, RIGHT_PARIETAL);
            Path next = node.awaitResult("SR", node.send(second.resolve("source")));

            int count = Components.of(lesions).size();
            assertThat(textOf(next))
                    .contains(
                            "0 new, 0 enlarged, " + count + " stable, 0 shrunk, 0 resolved",
                            "2 spots that a reader rejected");
            assertThat(textOf(next)).containsPattern(count + " lesions, [\\d.]+ ml in all");
            assertExportedForTraining(lesions);
        }
    }

    private static Mask ball(Grid grid, int visit, Vec3 place, double radiusMm) {
        Vec3 centre = SimulatedVisits.pose(visit).apply(place);
        return Mask.of(grid, at -> grid.position(at).distanceTo(centre) < radiusMm);
    }

    private static String textOf(Path report) throws IOException {
        return Files.readString(report, StandardCharsets.ISO_8859_1);
    }

    private static void assertPeersRead(Mask lesions, Path study, Path seg, Path report) throws IOException {
        Peers.assertValid(
                Files.copy(seg, study.resolve("seg.dcm"), StandardCopyOption.REPLACE_EXISTING), "Segmentation");
        Peers.assertValid(
                Files.copy(report, study.resolve("sr.dcm"), StandardCopyOption.REPLACE_EXISTING), "ComprehensiveSR");
        PeerReading reading = PeerReading.of(List.of(study)).get(0);
        Volume labels = reading.locationLabels(lesions.grid());
        assertThat(labels.above(0).voxels().toArray())
                .isEqualTo(lesions.voxels().toArray());
        reading.assertSegmentationHolds(labels);
        reading.assertReportMeasures(labels);
    }

    /** By way of a backup, which holds the visits too. */
    private void assertExportedForTraining(Mask lesions) {
        Path export = folder.resolve("export");
        assertThat(Run.of("backup", "--data", folder.resolve("data"), "--output", folder.resolve("backup.zip"))
                        .out())
                .contains("2 kept visits");
        assertThat(Run.of("restore", folder.resolve("backup.zip"), "--data", folder.resolve("restored"))
                        .status())
                .isZero();

        assertThat(Run.of("export-corrections", "--data", folder.resolve("restored"), "--output", export)
                        .out())
                .contains("1 visit of 1 patient");

        Path visit = export.resolve("patient-0001/visit1");
        assertThat(visit.toFile().list()).containsExactlyInAnyOrder("flair.nii.gz", "t1.nii.gz", "lesions.nii.gz");
        Mask written = Nifti.read(visit.resolve("lesions.nii.gz")).above(0);
        assertThat(new Crop(lesions.grid(), written.grid())
                        .restore(written)
                        .voxels()
                        .toArray())
                .isEqualTo(lesions.voxels().toArray());
        assertThat(Run.of("gather", export, "--output", folder.resolve("gathered"))
                        .status())
                .isZero();
        assertThat(folder.resolve("gathered/0/t1.nii.gz")).exists();
        assertThat(Run.of("export-corrections", "--data", folder.resolve("data"), "--output", export)
                        .err())
                .contains("is not empty");
    }
}
