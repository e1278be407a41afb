package org.lesionnode.result;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * What a result is made of. This is the one place where findings become figures.
 *
 * @param findings after the reader's decisions, with every check and warning of the study
 * @param change absent without a comparison, as are the prior and its images
 */
public record ResultDraft(
        Findings findings,
        Inputs.InputImages images,
        @Nullable Change change,
        Inputs.@Nullable PriorResult prior,
        @Nullable MatchedFlairs priorImages,
        @Nullable NotCompared notCompared) {
    /** The key names the visit in the tracking ids of lesions that no comparison has named. */
    public OutlinedResult finish(String visitKey) {
        ResultLesions all = change == null
                ? ResultLesions.ofOneVisit(findings, visitKey)
                : ResultLesions.compared(findings, change);
        List<ResultLesion> lesions = all.lesions();
        List<Lesion> possible = possibleLesions();
        double voxelMm3 = findings.grid().voxelVolumeMm3();
        Load total = Load.of(lesions, voxelMm3);
        List<LocationLoad> locations = Stream.of(Location.values())
                .map(location -> LocationLoad.of(location, lesions, voxelMm3, change != null))
                .toList();
        Load networksAlone = new Load(
                findings.networkLesions().size(),
                findings.networkLesions().stream()
                                .mapToInt(lesion -> lesion.blob().voxelCount())
                                .sum()
                        * voxelMm3);
        List<MeasurementGroup> measurements = Stream.of(
                        CodedTotals.ofLesions(total, locations, networksAlone),
                        change == null ? List.<MeasurementGroup>of() : CodedTotals.ofChange(change),
                        findings.measurements())
                .flatMap(List::stream)
                .toList();
        Provenance.Review review = findings.provenance().review();
        Result result = new Result(
                Result.FORMAT,
                Findings.DISCLAIMER,
                "",
                Version.NOT_ISSUED,
                inputs(),
                null,
                review == null ? null : ReaderChanges.of(review),
                "",
                total,
                locations,
                lesions,
                possible.stream()
                        .map(lesion -> ResultLesions.alone(lesion, lesion.number(), ""))
                        .toList(),
                change == null ? null : ChangeSummary.of(change, lesions),
                notCompared,
                networksAlone,
                measurements,
                findings.warnings(),
                findings.checks(),
                knownMisses());
        return new OutlinedResult(
                result.issuedAs(Version.NOT_ISSUED, null, ""),
                findings.grid(),
                all.outlines(),
                possible.stream().map(Lesion::blob).toList(),
                change == null ? List.of() : change.possible(),
                priorImages);
    }

    private Inputs inputs() {
        Provenance made = findings.provenance();
        Provenance.Review review = made.review();
        return new Inputs(
                images.studyUid(),
                images.studyDate(),
                images.series(),
                images.digest(),
                new Inputs.Program(Provenance.ALGORITHM_NAME, Provenance.ALGORITHM_VERSION),
                Inputs.ModelUsed.of(made),
                prior,
                review == null ? null : review.id());
    }

    /** Those that the comparison has not taken up, as a lesion or as a possible change. */
    private List<Lesion> possibleLesions() {
        VoxelSet taken = change == null
                ? VoxelSet.EMPTY
                : VoxelSet.of(IntStream.concat(
                        change.lesions().stream().flatMapToInt(TrackedLesion::voxels),
                        change.possible().stream().flatMapToInt(Blob::voxels)));
        return findings.possibleLesions().stream()
                .filter(lesion -> !taken.overlaps(lesion.blob()))
                .toList();
    }

    private String knownMisses() {
        Provenance made = findings.provenance();
        String lesions = made.missedLesions().isEmpty()
                ? "What this model pack misses on such a scan has not been measured."
                : made.missedLesions();
        return change == null ? lesions : (made.missedChanges() + " " + lesions).strip();
    }
}
