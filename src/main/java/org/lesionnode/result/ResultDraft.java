package org.lesionnode.result;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.McDonaldRule;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * What a result is made of. This is the one place where findings become figures.
 *
 * @param findings with every check and warning of the study
 * @param change absent without a comparison, as are the prior and its images
 */
public record ResultDraft(
        Findings findings,
        Inputs.InputImages images,
        @Nullable Change change,
        Inputs.@Nullable PriorResult prior,
        @Nullable MatchedFlairs priorImages,
        @Nullable NotCompared notCompared) {
    private static final int CAUTION_FROM_YEARS = 50;

    public OutlinedResult finish(Review review) {
        DecidedLesions decided = review.decided();
        Map<Integer, LesionOutline> outlines = new HashMap<>();
        List<ResultLesion> lesions = measured(decided, outlines);
        VoxelSet settled = decided.voxels().or(decided.rejectedVoxels());
        List<Blob> possibleChanges = change == null
                ? List.of()
                : change.possible().stream()
                        .filter(spot -> !settled.overlaps(spot))
                        .toList();
        List<Lesion> possible = possibleLesions().stream()
                .filter(spot -> !settled.overlaps(spot.blob()))
                .toList();
        double voxelMm3 = findings.grid().voxelVolumeMm3();
        ChangeSummary comparison = change == null ? null : ChangeSummary.of(change, decided, lesions, possibleChanges);
        Correction correction = review.correction();
        Load total = Load.of(lesions, voxelMm3);
        McDonaldRule rule = new McDonaldRule(lesions.stream()
                .filter(ResultLesion::isPresent)
                .map(ResultLesion::forAreas)
                .toList());
        List<LocationLoad> locations = Stream.of(Location.values())
                .map(location -> LocationLoad.of(
                        location, lesions, voxelMm3, change != null, findings.assessesMcDonald() ? rule : null))
                .toList();
        Load networksAlone = new Load(
                findings.networkLesions().size(),
                findings.networkLesions().stream()
                                .mapToInt(lesion -> lesion.blob().voxelCount())
                                .sum()
                        * voxelMm3);
        List<MeasurementGroup> measurements = Stream.of(
                        CodedTotals.ofLesions(total, locations, networksAlone),
                        comparison == null ? List.<MeasurementGroup>of() : CodedTotals.ofChange(comparison, lesions),
                        findings.measurements(),
                        CodedTotals.ofQuality(findings.checks()))
                .flatMap(List::stream)
                .toList();
        Result result = new Result(
                Result.FORMAT,
                Findings.DISCLAIMER,
                "",
                Version.NOT_ISSUED,
                inputs(correction),
                null,
                correction == null ? null : ReaderChanges.of(decided, Objects.toString(correction.time(), "")),
                ResultDecision.allOf(decided, voxelMm3),
                "",
                total,
                locations,
                rule.isNonSpecific(),
                findings.assessesMcDonald() && Objects.requireNonNullElse(images.ageYears(), 0) >= CAUTION_FROM_YEARS,
                lesions,
                measured(
                        Review.none(findings.withLesions(possible, List.of()), null, "")
                                .decided(),
                        new HashMap<>()),
                comparison,
                notCompared,
                networksAlone,
                measurements,
                correction == null ? findings.warnings() : warningsWith(outlines.values()),
                findings.checks(),
                knownMisses());
        return new OutlinedResult(
                result.issuedAs(Version.NOT_ISSUED, null, ""),
                findings.grid(),
                outlines,
                possible.stream().map(Lesion::blob).toList(),
                possibleChanges,
                priorImages);
    }

    /** In the order of their numbers. Their outlines are put into the map. */
    private List<ResultLesion> measured(DecidedLesions decided, Map<Integer, LesionOutline> outlines) {
        List<ResultLesion> lesions = new ArrayList<>();
        for (DecidedLesion lesion : decided.lesions()) {
            LesionOutline outline = LesionOutline.of(lesion.extent(), findings.grid());
            if (outlines.put(lesion.lead().number(), outline) != null) {
                throw new IllegalArgumentException(
                        "Two lesions have the number " + lesion.lead().number());
            }
            lesions.add(ResultLesion.of(lesion, outline, findings.grid()));
        }
        return lesions.stream()
                .sorted(Comparator.comparingInt(ResultLesion::number))
                .toList();
    }

    /** A mass that a reader has rejected or drawn takes its warning with it. */
    private List<String> warningsWith(Collection<LesionOutline> outlines) {
        List<String> found = Blob.massWarnings(
                findings.networkLesions().stream().map(Lesion::blob).toList());
        List<String> left = Blob.massWarnings(
                outlines.stream().flatMap(outline -> outline.pieces().stream()).toList());
        return Stream.concat(
                        findings.warnings().stream()
                                .filter(warning -> left.contains(warning) || !found.contains(warning)),
                        left.stream())
                .distinct()
                .toList();
    }

    private Inputs inputs(@Nullable Correction correction) {
        Provenance made = findings.provenance();
        return new Inputs(
                images.studyUid(),
                images.studyDate(),
                images.series(),
                images.digest(),
                new Inputs.Program(Provenance.ALGORITHM_NAME, Provenance.ALGORITHM_VERSION),
                Inputs.ModelUsed.of(made),
                prior,
                correction == null ? null : correction.id());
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
        return change == null
                ? lesions
                : (StringUtils.defaultIfEmpty(change.assessment().knownErrors(), made.missedChanges()) + " " + lesions)
                        .strip();
    }
}
