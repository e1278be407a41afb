package org.lesionnode.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.lesion.QualityCheck;

/**
 * What the node says of a study, in plain values. Its JSON is {@code result.json}.
 *
 * @param id differs for any two results that differ, and gives their UIDs
 * @param signature absent unless a reader has signed this very version
 * @param readerChanges absent unless a reader's decisions apply, made on this version or on an earlier one
 * @param decisions the readers', each beside what the analysis found
 * @param lesions in the order of their numbers, the resolved ones included
 * @param nonSpecific whether the lesions are only a few small specks
 * @param ageCaution whether the patient is 50 or older, when the McDonald criteria advise further evidence
 * @param networksAlone what the networks found in this visit, before the comparison and any decision
 * @param measurements the totals again with their codes, and all else that was measured
 * @param knownMisses what the model pack is measured to miss and to mark falsely, in sentences
 */
public record Result(
        int format,
        String disclaimer,
        String id,
        Version version,
        Inputs inputs,
        @Nullable Signature signature,
        @Nullable ReaderChanges readerChanges,
        List<ResultDecision> decisions,
        String impression,
        Load total,
        List<LocationLoad> locations,
        boolean nonSpecific,
        boolean ageCaution,
        List<ResultLesion> lesions,
        List<ResultLesion> possibleLesions,
        @Nullable ChangeSummary comparison,
        @Nullable NotCompared notCompared,
        Load networksAlone,
        List<MeasurementGroup> measurements,
        List<String> warnings,
        List<QualityCheck> checks,
        String knownMisses) {
    public static final int FORMAT = 1;

    public static final String FILE = "result.json";

    /** This result as a version of its study's. The salt keeps its UIDs apart from those of an equal one. */
    public Result issuedAs(Version issue, @Nullable Signature signedBy, String salt) {
        String identity = new Fingerprint()
                .add(statement())
                .add(issue.number())
                .add(signedBy != null)
                .add(salt)
                .hex();
        return with(identity, issue, signedBy, Impression.of(with(identity, issue, signedBy, "")));
    }

    private Result with(String identity, Version issue, @Nullable Signature signedBy, String words) {
        return new Result(
                format,
                disclaimer,
                identity,
                issue,
                inputs,
                signedBy,
                readerChanges,
                decisions,
                words,
                total,
                locations,
                nonSpecific,
                ageCaution,
                lesions,
                possibleLesions,
                comparison,
                notCompared,
                networksAlone,
                measurements,
                warnings,
                checks,
                knownMisses);
    }

    /** A digest of what it says of the study, whichever version it is and whoever has signed it. */
    public String statement() {
        ObjectNode said = ResultJson.tree(this).remove(List.of("id", "version", "signature", "impression"));
        if (said.at("/inputs/prior") instanceof ObjectNode prior) {
            prior.remove("version");
        }
        return new Fingerprint().add(said.toString()).hex();
    }

    public Optional<ChangeSummary> compared() {
        return Optional.ofNullable(comparison);
    }

    public boolean comparisonFailed() {
        return notCompared != null && notCompared.failed();
    }

    public boolean hasWarnings() {
        return !warnings.isEmpty();
    }

    public int voxels() {
        return locations.stream().mapToInt(LocationLoad::voxels).sum();
    }

    public LocationLoad in(Location location) {
        return locations.stream()
                .filter(each -> each.location() == location)
                .findFirst()
                .orElseThrow();
    }

    /** Those that hold a lesion which counts for the criteria. */
    public List<LocationLoad> mcDonaldAreas() {
        return locations.stream().filter(each -> each.mcDonald().counts()).toList();
    }

    public List<LocationLoad> areasThatAre(LocationLoad.Involvement involvement) {
        return locations.stream().filter(each -> each.mcDonald() == involvement).toList();
    }

    public boolean assessesMcDonald() {
        return areasThatAre(LocationLoad.Involvement.NOT_ASSESSED).isEmpty();
    }

    /** Those that are there now, largest first. */
    public List<ResultLesion> present() {
        return lesions.stream()
                .filter(ResultLesion::isPresent)
                .sorted(ResultLesion.LARGEST_FIRST)
                .toList();
    }

    /** Largest first. */
    public List<ResultLesion> with(ChangeStatus status) {
        return lesions.stream()
                .filter(lesion -> lesion.status() == status)
                .sorted(ResultLesion.LARGEST_FIRST)
                .toList();
    }

    /** By status, then largest first; none without a comparison. */
    public List<ResultLesion> byStatus() {
        return Stream.of(ChangeStatus.values())
                .flatMap(status -> with(status).stream())
                .toList();
    }

    /** The enlarged lesions, and then those that have gained somewhere but lost more elsewhere. */
    public List<ResultLesion> grown() {
        return byStatus().stream()
                .filter(lesion -> lesion.status() == ChangeStatus.ENLARGED
                        || (lesion.status() != ChangeStatus.NEW
                                && lesion.course().appearedMm3() > 0))
                .toList();
    }

    /** Those for which no output has a layout of its own. */
    public List<MeasurementGroup> otherMeasurements() {
        return measurements.stream()
                .filter(group -> group.topic() == MeasurementGroup.Topic.OTHER)
                .toList();
    }
}
