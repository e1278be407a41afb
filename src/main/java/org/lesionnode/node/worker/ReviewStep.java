package org.lesionnode.node.worker;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.review.Candidates;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.lesion.review.SpotExaminer;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.content.Prior;

/**
 * Lists what a reader may decide on, and lays the decisions that were made over it.
 *
 * @param outlines the correction's, as the analysis has located them
 */
record ReviewStep(@Nullable Correction correction, List<Lesion> outlines) {
    /** The record is the visit's after the comparison; absent if none is kept. */
    Review of(Findings findings, Prior prior, @Nullable VisitRecord record, String visitKey) {
        Change change = prior.change().orElse(null);
        Function<Blob, Lesion> byAtlas =
                Optional.ofNullable(record).flatMap(VisitRecord::locator).orElse(ReviewStep::unlocated);
        SpotExaminer examiner = new SpotExaminer(
                findings.grid(),
                blob -> located(blob).orElseGet(() -> byAtlas.apply(blob)),
                change != null,
                prior.images().orElse(null));
        List<LesionCandidate> found = Candidates.withSpots(
                Candidates.of(findings, change, visitKey),
                findings,
                change,
                record == null ? VoxelSet.EMPTY : record.decisions().rejected(),
                examiner);
        return new Review(
                new DecidedLesions(
                        correction == null
                                ? found
                                : correction.laidOver(
                                        found,
                                        findings,
                                        change == null ? Map.of() : change.numbers(),
                                        prior.studyUid(),
                                        examiner)),
                correction);
    }

    private Optional<Lesion> located(Blob blob) {
        VoxelSet voxels = VoxelSet.of(blob.voxels());
        return outlines.stream()
                .filter(lesion -> voxels.overlaps(lesion.blob()))
                .max(Comparator.comparingDouble(
                        lesion -> voxels.dice(VoxelSet.of(lesion.blob().voxels()))));
    }

    /** For another program's analysis, which has no anatomy to offer. */
    private static Lesion unlocated(Blob blob) {
        return new Lesion(
                0, blob, Location.SUBCORTICAL, blob.centre().x() < 0 ? Side.LEFT : Side.RIGHT, null, true, null);
    }
}
