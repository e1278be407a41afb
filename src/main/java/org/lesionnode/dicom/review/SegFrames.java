package org.lesionnode.dicom.review;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.apache.commons.lang3.ArrayUtils;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;

/** Where the frames of a SEG lie on a FLAIR's grid. */
final class SegFrames {
    /** In voxels. Headers round positions, and no writer resamples by less. */
    private static final double TOLERANCE = 0.3;

    private final Grid grid;
    private final List<Slice> slices;
    private final Attributes header;
    private final List<Affine> toVoxels;
    private final int columns;
    private final int rows;

    SegFrames(Path file, Attributes header, Stack flair) {
        this.header = header;
        grid = flair.grid();
        slices = flair.slices();
        columns = header.getInt(Tag.Columns, 0);
        rows = header.getInt(Tag.Rows, 0);
        toVoxels = Instance.read(file).planes().stream().map(this::placed).toList();
        if (toVoxels.isEmpty() && header.getInt(Tag.NumberOfFrames, 1) > 0) {
            throw new UnusableInputException("Its frames have no position, orientation or pixel spacing.");
        }
    }

    int count() {
        return toVoxels.size();
    }

    /** Absent outside the FLAIR. */
    OptionalInt voxelOf(int frame, int pixel) {
        Vec3 at = toVoxels.get(frame).apply(new Vec3(pixel % columns, Math.floorDiv(pixel, columns), 0));
        return grid.contains((int) at.x(), (int) at.y(), (int) at.z())
                ? OptionalInt.of(grid.index((int) at.x(), (int) at.y(), (int) at.z()))
                : OptionalInt.empty();
    }

    /** Many viewers place a frame by its source image, so the reader may have seen it there and not at its position. */
    boolean refersToAnotherSlice(int frame) {
        Affine place = toVoxels.get(frame);
        List<Attributes> sources = Stream.ofNullable(
                        header.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, frame))
                .flatMap(groups -> itemsOf(groups, Tag.DerivationImageSequence))
                .flatMap(derivation -> itemsOf(derivation, Tag.SourceImageSequence))
                .toList();
        if (sources.size() != 1 || place.xAxis().z() != 0 || place.yAxis().z() != 0) {
            return false;
        }
        int[] levels = IntStream.range(0, slices.size())
                .filter(z -> isSource(slices.get(z), sources.get(0)))
                .toArray();
        return levels.length == 1 && levels[0] != (int) place.origin().z();
    }

    private static boolean isSource(Slice slice, Attributes source) {
        return slice.instance().uid().equals(source.getString(Tag.ReferencedSOPInstanceUID))
                && (!slice.instance().isMultiFrame()
                        || IntStream.of(ArrayUtils.nullToEmpty(source.getInts(Tag.ReferencedFrameNumber)))
                                .anyMatch(number -> number == slice.frameNumber()));
    }

    /** A frame may be cropped, flipped or turned, as long as its pixels are the FLAIR's voxels. */
    private Affine placed(Plane plane) {
        Affine frame = new Affine(
                        plane.columnStep(),
                        plane.rowStep(),
                        plane.alongRow().cross(plane.alongColumn()),
                        plane.position())
                .then(grid.toWorld().inverse());
        Affine whole =
                new Affine(rounded(frame.xAxis()), rounded(frame.yAxis()), frame.zAxis(), rounded(frame.origin()));
        boolean fits = whole.xAxis().length() == 1
                && whole.yAxis().length() == 1
                && Stream.of(Vec3.ZERO, new Vec3(columns - 1, 0, 0), new Vec3(0, rows - 1, 0))
                        .allMatch(corner -> frame.apply(corner).distanceTo(whole.apply(corner)) <= TOLERANCE);
        if (!fits) {
            throw new UnusableInputException(String.format(
                    Locale.ROOT,
                    "It lies on another grid than the FLAIR: its pixels of %.2f x %.2f mm do not coincide with the FLAIR's voxels of %.2f x %.2f x %.2f mm. Export it with the FLAIR's own geometry.",
                    plane.betweenColumnsMm(),
                    plane.betweenRowsMm(),
                    grid.spacingMm(0),
                    grid.spacingMm(1),
                    grid.spacingMm(2)));
        }
        return whole;
    }

    private static Vec3 rounded(Vec3 vector) {
        return new Vec3(Math.rint(vector.x()), Math.rint(vector.y()), Math.rint(vector.z()));
    }
}
