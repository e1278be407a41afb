package org.lesionnode.dicom.review;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.UnusableInputException;

/** Accounts for each marked pixel of a binary, fractional or label-map SEG (PS3.3 A.51): as lesion, or by its segment. */
final class SegMarks {
    /** Far more than any brain's lesions; it bounds the memory. */
    private static final double MOST_MM3 = 500_000;

    /** How many voxels a segment marks. The faint ones are those of a fractional segment below one half. */
    record Tally(SegmentList.Entry segment, boolean faint, long voxels) {
        boolean counts() {
            return !faint && segment.meaning().counts();
        }
    }

    private final SegmentList segments;
    private final SegFrames frames;
    private final double mostVoxels;
    private final Map<Integer, Long> marked = new TreeMap<>();
    private final Map<Integer, Long> faint = new TreeMap<>();
    private final BitSet lesions = new BitSet();
    private final BitSet denied = new BitSet();
    private final BitSet framesWithLesions = new BitSet();
    private int lesionVoxels;

    SegMarks(Path file, Attributes header, SegmentList segments, Stack flair) {
        this.segments = segments;
        frames = new SegFrames(file, header, flair);
        mostVoxels = MOST_MM3 / flair.grid().voxelVolumeMm3();
        String type = header.getString(Tag.SegmentationType, "");
        boolean labelMap = type.equals("LABELMAP");
        boolean fractional = type.equals("FRACTIONAL") && header.getInt(Tag.BitsAllocated, 0) > 1;
        int least = fractional ? (header.getInt(Tag.MaximumFractionalValue, 255) + 1) / 2 : 1;
        int[] numbers =
                IntStream.range(0, frames.count()).map(segments::numberOfFrame).toArray();
        new SegPixels(header, DicomFile.readImage(file, (top, data) -> data), frames.count())
                .forEachMarked((frame, pixel, value) -> {
                    int number = labelMap ? value : numbers[frame];
                    if (value < least) {
                        faint.merge(number, 1L, Long::sum);
                    } else {
                        mark(number, frame, pixel);
                    }
                });
    }

    VoxelSet lesions() {
        return VoxelSet.of(lesions.stream());
    }

    /** Only of segments that mark something. */
    List<Tally> tallies() {
        return Stream.concat(talliesOf(marked, false), talliesOf(faint, true)).toList();
    }

    /** The voxels that one segment calls lesion, and another no lesion. */
    long contradictedVoxels() {
        return lesions.stream().filter(denied::get).count();
    }

    boolean hasMisplacedFrames() {
        return framesWithLesions.stream().anyMatch(frames::refersToAnotherSlice);
    }

    private void mark(int number, int frame, int pixel) {
        marked.merge(number, 1L, Long::sum);
        SegmentMeaning meaning = segments.get(number).meaning();
        if (meaning.counts()) {
            addLesion(frames.voxelOf(frame, pixel));
            framesWithLesions.set(frame);
        } else if (meaning == SegmentMeaning.DENIED) {
            frames.voxelOf(frame, pixel).ifPresent(denied::set);
        }
    }

    private void addLesion(OptionalInt place) {
        int voxel = place.orElseThrow(() -> new UnusableInputException(
                "It lies on another grid than the FLAIR: it marks voxels outside the FLAIR's slices."));
        if (!lesions.get(voxel) && ++lesionVoxels > mostVoxels) {
            throw new UnusableInputException("It marks more than 500 ml, which cannot be lesions.");
        }
        lesions.set(voxel);
    }

    private Stream<Tally> talliesOf(Map<Integer, Long> counts, boolean areFaint) {
        return counts.entrySet().stream()
                .map(count -> new Tally(segments.get(count.getKey()), areFaint, count.getValue()));
    }
}
