package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.dicom.Scan.Layout;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class GeometryTest {
    @TempDir
    Path folder;

    @Test
    void theFirstPixelSpacingIsTheDistanceBetweenRows() {
        Grid grid = read(Scan.flair(1).set("PixelSpacing", "0.5", "2")).grid();
        assertThat(grid.toWorld().xAxis().distanceTo(new Vec3(-2, 0, 0))).isZero();
        assertThat(grid.toWorld().yAxis().distanceTo(new Vec3(0, -0.5, 0))).isZero();
    }

    @Test
    void slicesAreOrderedByPositionWhateverTheirNumbersSay() {
        assertIsTheRamp(read(Scan.flair(1, Layout.AXIAL.withSlices(7, -3)).set("InstanceNumber", "1")));
    }

    @Test
    void slicesThatShareAUidButNotAPlaceAreAllKept() {
        assertThat(read(Scan.flair(1).set("SOPInstanceUID", "2.25.5")).grid().nz())
                .isEqualTo(7);
    }

    @Test
    void aSecondCopyOfEveryFileChangesNothing() {
        Scan.flair(1).writeTo(folder.resolve("again"));
        Volume volume = read(Scan.flair(1));
        assertThat(volume.grid().nz()).isEqualTo(7);
        assertIsTheRamp(volume);
    }

    @Test
    void roundingOfPositionsIsTolerated() {
        Random random = new Random(1);
        Scan jittered = Scan.flair(1)
                .each(image -> Scan.shift(image, 0.02 * random.nextDouble(), 0, 0.05 * random.nextDouble()));
        assertIsTheRamp(read(jittered));
    }

    @Test
    void eachFrameHasItsOwnRescaling() {
        Scan scan = new Scan(1, Layout.AXIAL, lps -> 100).set("RescaleIntercept", "-7");
        IntStream.range(0, 7).forEach(slice -> scan.at(slice, image -> Scan.set(image, "RescaleSlope", slice + ".5")));
        Volume volume = read(scan.enhanced());
        assertThat(IntStream.range(0, 7).map(z -> (int) volume.get(1, 1, z)))
                .containsExactly(43, 143, 243, 343, 443, 543, 643);
    }

    @Test
    void phaseImagesInTheSameSeriesAreLeftOut() {
        Scan phase = new Scan(0, Layout.AXIAL, lps -> 5).set("ImageType", "ORIGINAL", "PRIMARY", "PHASE MAP", "P");
        assertIsTheRamp(read(Scan.flair(1).and(phase)));
    }

    @Test
    void aMissingSliceIsRefusedWithItsPlace() {
        assertRefused(Scan.flair(1).without(4), "1 slice is missing between S 0.0 mm and S 6.0 mm");
    }

    @Test
    void aWideGapIsCounted() {
        Scan sagittal = Scan.flair(
                1, Layout.AXIAL.turnedTo(new Vec3(0, 1, 0), new Vec3(0, 0, -1)).withSlices(21, 1));
        sagittal.images.subList(4, 15).clear();
        assertRefused(sagittal, "11 slices are missing between L 7.0 mm and R 5.0 mm");
    }

    @Test
    void aRepeatedPositionDoesNotMakeUpForAMissingOne() {
        assertRefused(
                Scan.flair(1).at(2, image -> Scan.shift(image, 0, 0, -3)),
                "repeated position: several slices lie at I 6.0 mm");
    }

    @Test
    void severalEchoesAreRefusedByName() {
        assertRefused(Scan.flair(1).and(Scan.flair(2).set("EchoTime", "20")), "it holds 2 echoes");
    }

    @Test
    void severalEchoesInOneEnhancedObjectAreRefusedByName() {
        assertRefused(Scan.flair(1).and(Scan.flair(2).set("EchoTime", "20")).enhanced(), "it holds 2 echoes");
    }

    @Test
    void mixedOrientationsAreRefusedByName() {
        assertRefused(
                Scan.flair(1)
                        .at(3, image -> Scan.set(image, "ImageOrientationPatient", "-1", "0", "0", "0", "-1", "0")),
                "mixed orientations");
    }

    @Test
    void aShearedStackIsRefusedByName() {
        assertRefused(
                Scan.flair(1).each(image -> Scan.shift(image, 0, 3 * image.getInt(Tag.InstanceNumber, 0), 0)),
                "sheared by 45.0 degrees");
    }

    @Test
    void unevenSpacingIsRefusedByName() {
        assertRefused(
                Scan.flair(1).at(3, image -> Scan.shift(image, 0, 0, 0.7)),
                "unevenly spaced: the one at S 0.7 mm is 0.7 mm out of line");
    }

    @Test
    void aSliceOfAnotherSizeIsRefusedByName() {
        assertRefused(Scan.flair(1).at(3, image -> Scan.set(image, "Rows", "10")), "differ in size");
    }

    @Test
    void aSliceWithoutAPlaceIsRefusedByItsFile() {
        assertRefused(
                Scan.flair(1).at(3, image -> image.remove(Tag.ImagePositionPatient)), "1-3.dcm has no valid position");
    }

    @Test
    void aVolumeAboveTheLimitIsRefusedBeforeItTakesMemory() {
        assertRefused(Scan.flair(1).set("Rows", "30000").set("Columns", "30000"), "above the limit");
    }

    @Test
    void aFileThatIsCutShortIsNamed() throws IOException {
        Path file = Scan.flair(1).writeTo(folder).resolve("1-6.dcm");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 10));
        assertThatThrownBy(() -> Images.readVolume(folder))
                .hasMessage("The file 1-6.dcm cannot be read: it is cut short");
    }

    @Test
    void filesThatAreNotDicomArePassedOver() throws IOException {
        Files.writeString(folder.resolve("README"), "Scanned on Tuesday");
        Files.writeString(folder.resolve("._1-0.dcm"), "left by macOS");
        Files.createFile(folder.resolve("empty"));
        assertIsTheRamp(read(Scan.flair(1)));
    }

    @Test
    void twoSeriesAreNotOneVolume() {
        Scan.t1(2).writeTo(folder);
        assertRefused(Scan.flair(1), "holds series 1, series 2");
    }

    /** Each voxel has the value that belongs to its place in the world. */
    static void assertIsTheRamp(Volume volume) {
        Grid grid = volume.grid();
        assertThat(IntStream.range(0, grid.voxelCount())
                        .mapToDouble(at -> Math.abs(volume.get(at) - Scan.ramp(Scan.lps(grid.position(at)))))
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(1);
    }

    private Volume read(Scan scan) {
        return Images.readVolume(scan.writeTo(folder));
    }

    private void assertRefused(Scan scan, String cause) {
        assertThatThrownBy(() -> read(scan))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }
}
