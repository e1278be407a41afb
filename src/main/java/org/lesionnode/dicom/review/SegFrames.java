package org.lesionnode.dicom.review;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.PixelData;
import org.lesionnode.dicom.pixel.Pixels;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;

/** Puts the marked pixels of a binary, fractional or label-map SEG (PS3.3 A.51) on a FLAIR's grid. */
final class SegFrames {
    /** In voxels. Headers round positions, and no writer resamples by less. */
    private static final double TOLERANCE = 0.3;
    /** Far more than any brain's lesions; it bounds the memory. */
    private static final double MOST_MM3 = 500_000;

    private final Grid grid;
    private final Attributes header;
    private final List<Affine> toVoxels;
    private final int columns;
    private final int pixelsPerFrame;
    private final Set<Integer> wanted;
    private final Map<Integer, IntStream.Builder> marked = new TreeMap<>();
    private long markedCount;

    private SegFrames(Path file, Attributes header, Grid grid, Set<Integer> wanted) {
        this.grid = grid;
        this.header = header;
        this.wanted = wanted;
        columns = header.getInt(Tag.Columns, 0);
        pixelsPerFrame = Math.multiplyExact(columns, header.getInt(Tag.Rows, 0));
        toVoxels = Instance.read(file).planes().stream().map(this::placed).toList();
        if (toVoxels.isEmpty() && header.getInt(Tag.NumberOfFrames, 1) > 0) {
            throw new UnusableInputException("Its frames have no position, orientation or pixel spacing.");
        }
    }

    /** By segment number, for those of the wanted segments that mark anything. */
    static Map<Integer, VoxelSet> read(Path file, Attributes header, Grid grid, Set<Integer> wanted) {
        SegFrames frames = new SegFrames(file, header, grid, wanted);
        frames.decode(DicomFile.readImage(file, (top, data) -> data));
        Map<Integer, VoxelSet> segments = new TreeMap<>();
        frames.marked.forEach((number, voxels) -> segments.put(number, VoxelSet.of(voxels.build())));
        return segments;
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
        int rows = pixelsPerFrame / columns;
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

    private void decode(PixelData data) {
        if (header.getInt(Tag.BitsAllocated, 0) == 1) {
            decodeBits(data);
            return;
        }
        // A label map may come with a palette, which does not change its values.
        header.setString(Tag.PhotometricInterpretation, VR.CS, "MONOCHROME2");
        Pixels pixels = new Pixels(header, data);
        String type = header.getString(Tag.SegmentationType, "");
        boolean labelMap = type.equals("LABELMAP");
        int least =
                type.equals("FRACTIONAL") ? Math.max(1, (header.getInt(Tag.MaximumFractionalValue, 255) + 1) / 2) : 1;
        for (int frame = 0; frame < toVoxels.size(); frame++) {
            int[] values = pixels.frame(frame);
            int segment = labelMap ? 0 : segmentOf(frame);
            for (int pixel = 0; pixel < values.length; pixel++) {
                if (values[pixel] >= least) {
                    mark(labelMap ? values[pixel] : segment, frame, pixel);
                }
            }
        }
    }

    private void decodeBits(PixelData data) {
        if (data.encapsulated()) {
            throw new UnusableInputException(
                    "It is a compressed binary SEG, which cannot be read. Send it uncompressed.");
        }
        byte[] bytes = data.parts().get(0);
        long frames = toVoxels.size();
        int paddedBits = (pixelsPerFrame + 7) / 8 * 8;
        if (8L * bytes.length < frames * pixelsPerFrame) {
            throw new UnusableInputException("It has fewer pixels than its header says.");
        }
        // Some writers begin each frame on a whole byte, against PS3.5 8.1.1.
        boolean padded = 8L * bytes.length >= frames * paddedBits && 8L * bytes.length >= frames * pixelsPerFrame + 16;
        int stride = padded ? paddedBits : pixelsPerFrame;
        int[] segments =
                IntStream.range(0, toVoxels.size()).map(this::segmentOf).toArray();
        BitSet.valueOf(bytes).stream()
                .filter(bit -> bit / stride < frames && bit % stride < pixelsPerFrame)
                .forEach(bit -> mark(segments[bit / stride], bit / stride, bit % stride));
    }

    private int segmentOf(int frame) {
        return Stream.of(
                        header.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, frame),
                        header.getNestedDataset(Tag.SharedFunctionalGroupsSequence))
                .filter(Objects::nonNull)
                .map(groups -> groups.getNestedDataset(Tag.SegmentIdentificationSequence))
                .filter(Objects::nonNull)
                .map(item -> item.getInt(Tag.ReferencedSegmentNumber, 0))
                .findFirst()
                .orElseThrow(() -> new UnusableInputException("A frame of it names no segment."));
    }

    private void mark(int segment, int frame, int pixel) {
        if (!wanted.contains(segment)) {
            return;
        }
        Vec3 at = toVoxels.get(frame).apply(new Vec3(pixel % columns, Math.floorDiv(pixel, columns), 0));
        if (!grid.contains((int) at.x(), (int) at.y(), (int) at.z())) {
            throw new UnusableInputException(
                    "It lies on another grid than the FLAIR: it marks voxels outside the FLAIR's slices.");
        }
        if (++markedCount * grid.voxelVolumeMm3() > MOST_MM3) {
            throw new UnusableInputException("It marks more than 500 ml, which cannot be lesions.");
        }
        marked.computeIfAbsent(segment, unused -> IntStream.builder())
                .add(grid.index((int) at.x(), (int) at.y(), (int) at.z()));
    }
}
