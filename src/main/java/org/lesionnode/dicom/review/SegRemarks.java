package org.lesionnode.dicom.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lesionnode.dicom.review.SegMarks.Tally;
import org.lesionnode.lesion.review.VoxelSet;

/** Tells a reader which of a SEG's marks are left out, and what speaks against applying the others unasked. */
final class SegRemarks {
    private static final int MOST_NAMED = 5;

    private final SegMarks marks;
    private final List<Tally> tallies;

    SegRemarks(SegMarks marks) {
        this.marks = marks;
        tallies = marks.tallies();
    }

    List<String> leftOut() {
        return named(tally -> !tally.counts());
    }

    List<String> doubts(String seriesDescription, VoxelSet reported) {
        List<String> doubts = new ArrayList<>();
        List<String> programs = shortened(counted()
                .map(SegmentList.Entry::otherProgram)
                .filter(Objects::nonNull)
                .distinct());
        if (!programs.isEmpty()) {
            doubts.add("It may be another program's automatic result: it says that " + String.join(", ", programs)
                    + " drew it.");
        }
        addCounted(doubts, SegmentMeaning.UNMATCHED, "Some marks could not be matched to a segment's label");
        addCounted(doubts, SegmentMeaning.UNCLEAR, "Some labels leave open whether they mark lesions");
        long contradicted = marks.contradictedVoxels();
        if (contradicted > 0) {
            doubts.add("It marks " + inWords(contradicted)
                    + " both as lesion and as no lesion. The node has counted such voxels as lesion.");
        }
        if (marks.hasMisplacedFrames()) {
            doubts.add(
                    "Its marks may lie on the wrong slices: a frame refers to one FLAIR image, but has the position of another.");
        }
        boolean saysLesions = SegmentMeaning.namesLesions(seriesDescription)
                || counted().anyMatch(segment -> segment.meaning() == SegmentMeaning.LESION);
        VoxelSet voxels = marks.lesions();
        if (!saysLesions && 2 * voxels.without(reported).size() > voxels.size()) {
            doubts.add("Nothing says that it marks lesions, and most of it lies outside the reported ones.");
        }
        return List.copyOf(doubts);
    }

    private void addCounted(List<String> doubts, SegmentMeaning meaning, String cause) {
        List<String> names = named(tally -> tally.counts() && tally.segment().meaning() == meaning);
        if (!names.isEmpty()) {
            doubts.add(cause + ": " + String.join(", ", names) + ". The node has counted them as lesions.");
        }
    }

    private Stream<SegmentList.Entry> counted() {
        return tallies.stream().filter(Tally::counts).map(Tally::segment);
    }

    /** The largest first. */
    private List<String> named(Predicate<Tally> wanted) {
        return shortened(tallies.stream()
                .filter(wanted)
                .sorted(Comparator.comparingLong(Tally::voxels).reversed())
                .map(tally -> tally.segment().label() + (tally.faint() ? ", where it is below one half" : "") + " ("
                        + inWords(tally.voxels()) + ")"));
    }

    private static List<String> shortened(Stream<String> names) {
        List<String> all = names.toList();
        return all.size() <= MOST_NAMED
                ? all
                : Stream.concat(all.stream().limit(MOST_NAMED), Stream.of("and " + (all.size() - MOST_NAMED) + " more"))
                        .toList();
    }

    private static String inWords(long voxels) {
        return voxels + (voxels == 1 ? " voxel" : " voxels");
    }
}
