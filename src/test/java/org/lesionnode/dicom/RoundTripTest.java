package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.dicom.Results.EmptyFrames;
import org.lesionnode.dicom.Scan.Layout;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Properties that hold for every orientation, size, spacing and encoding, tried from fixed seeds. */
class RoundTripTest {
    private static final List<String> UNCOMPRESSED = List.of(
            UID.ExplicitVRLittleEndian,
            UID.ImplicitVRLittleEndian,
            UID.ExplicitVRBigEndianRetired,
            UID.DeflatedExplicitVRLittleEndian);

    @TempDir
    Path folder;

    static LongStream seeds() {
        return new Random(20).longs(60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyVoxelIsReadToItsPlaceInTheWorld(long seed) {
        Random random = new Random(seed);
        Layout layout = anyLayout(random);
        Volume volume = Images.readVolume(writeAnyhow(layout, random));
        assertThat(List.of(volume.grid().nx(), volume.grid().ny(), volume.grid().nz()))
                .containsExactly(layout.columns(), layout.rows(), layout.slices());
        GeometryTest.assertIsTheRamp(volume);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyMaskComesBackFromItsSegmentation(long seed) throws IOException {
        Random random = new Random(seed);
        ChosenSeries chosen = Study.read(writeAnyhow(anyLayout(random), random)).choose();
        Grid grid = chosen.visit().flair().grid();
        IntStream voxels = IntStream.of(
                random.ints(1 + grid.voxelCount() / 30, 0, grid.voxelCount()).toArray());
        Findings findings =
                Spots.findings(Mask.ofVoxels(grid, voxels), blob -> anyOf(List.of(Location.values()), random));
        Path seg = Results.write(chosen, findings, folder, anyOf(List.of(EmptyFrames.values()), random))
                .get(0);
        assertThat(labelsIn(Scan.read(seg), grid))
                .isEqualTo(findings.locationLabels().values());
    }

    @Test
    void aSimulatedStudyIsValidAndReadsBackAsItWasWritten() throws IOException {
        Grid grid = new Grid(9, 7, 5, Affine.scaling(-1, 1.3, 4).then(Affine.rotation(new Vec3(0.2, 0.5, -0.1))));
        Volume flair = Volume.of(grid, at -> 4095 - at);
        Volume t1 = Volume.of(grid.box(0, 0, 0, 8, 8, 6), at -> 4095 - 2 * at);
        List<Path> files = SimulatedStudy.write(flair, t1, folder);
        ChosenSeries chosen = Study.read(folder).choose();
        ScannerSeriesTest.assertSameInTheWorld(chosen.visit().flair(), flair);
        ScannerSeriesTest.assertSameInTheWorld(chosen.visit().t1(), t1);
        assertThat(chosen.warnings()).isEmpty();
        Peers.assertValid(files.get(0), "MRImage");
    }

    private static <T> T anyOf(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Layout anyLayout(Random random) {
        Affine turn =
                Affine.rotation(new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(2));
        return new Layout(
                turn.xAxis(),
                turn.yAxis(),
                random.nextInt(1, 24),
                random.nextInt(1, 24),
                random.nextInt(2, 12),
                random.nextDouble(0.3, 3),
                random.nextDouble(0.3, 3),
                random.nextDouble(0.4, 8) * (random.nextBoolean() ? 1 : -1));
    }

    private Path writeAnyhow(Layout layout, Random random) {
        Scan scan = Scan.flair(1, layout);
        return (random.nextBoolean() ? scan.enhanced() : scan).writeTo(folder, anyOf(UNCOMPRESSED, random));
    }

    /** Places each set bit by the SEG's own geometry, as PS3.3 C.7.6.2.1.1 has it. */
    private static float[] labelsIn(Attributes seg, Grid grid) throws IOException {
        Attributes shared = seg.getNestedDataset(Tag.SharedFunctionalGroupsSequence);
        double[] cosines =
                shared.getNestedDataset(Tag.PlaneOrientationSequence).getDoubles(Tag.ImageOrientationPatient);
        double[] spacing = shared.getNestedDataset(Tag.PixelMeasuresSequence).getDoubles(Tag.PixelSpacing);
        int columns = seg.getInt(Tag.Columns, 0);
        int pixels = columns * seg.getInt(Tag.Rows, 0);
        assertThat(seg.getBytes(Tag.PixelData))
                .hasSize(2 * (int) Math.ceil(seg.getInt(Tag.NumberOfFrames, 0) * pixels / 16.0));
        float[] labels = new float[grid.voxelCount()];
        BitSet.valueOf(seg.getSafeBytes(Tag.PixelData)).stream().forEach(bit -> {
            Attributes frame = seg.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, bit / pixels);
            int row = bit % pixels / columns;
            Vec3 lps = vector(frame.getNestedDataset(Tag.PlanePositionSequence).getDoubles(Tag.ImagePositionPatient), 0)
                    .plus(vector(cosines, 0).times(spacing[1] * (bit % columns)))
                    .plus(vector(cosines, 3).times(spacing[0] * row));
            Vec3 voxel = grid.toWorld().inverse().apply(new Vec3(-lps.x(), -lps.y(), lps.z()));
            int segment =
                    frame.getNestedDataset(Tag.SegmentIdentificationSequence).getInt(Tag.ReferencedSegmentNumber, 0);
            String location = seg.getNestedDataset(Tag.SegmentSequence, segment - 1)
                    .getNestedDataset(Tag.AnatomicRegionSequence)
                    .getNestedDataset(Tag.AnatomicRegionModifierSequence)
                    .getString(Tag.CodeValue);
            labels[grid.index((int) Math.round(voxel.x()), (int) Math.round(voxel.y()), (int) Math.round(voxel.z()))] +=
                    Location.valueOf(location).label();
        });
        return labels;
    }

    private static Vec3 vector(double[] values, int from) {
        return new Vec3(values[from], values[from + 1], values[from + 2]);
    }
}
