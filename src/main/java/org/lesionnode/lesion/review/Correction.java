package org.lesionnode.lesion.review;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;

/**
 * A reader's lesions for one FLAIR. Its JSON is a stored format.
 *
 * @param id differs for every correction
 * @param reader as it is shown, given names first
 * @param personName as DICOM writes it; absent in a correction of release 0.2.0
 * @param flair the fingerprint of the images on whose grid it lies
 * @param priorUid the study with which the reader saw it compared; empty if none
 * @param locations each holds for the lesion that has the voxel
 * @param addedByComparison what the reader was shown beyond the visit's own lesions, and so has not added
 */
public record Correction(
        String id,
        String reader,
        @Nullable String personName,
        String flair,
        String priorUid,
        VoxelSet lesions,
        @JsonProperty("rulings") ReaderDecisions decisions,
        Map<Integer, Location> locations,
        VoxelSet addedByComparison) {
    public Correction {
        // It is absent in a correction of release 0.2.0.
        addedByComparison = Objects.requireNonNullElse(addedByComparison, VoxelSet.EMPTY);
    }

    /** A SEG says nothing of locations and changes, so an earlier correction's decisions on those stay. */
    public static Correction ofMask(
            String id, String reader, String flair, VoxelSet lesions, @Nullable Correction earlier) {
        ReaderDecisions before = earlier == null ? ReaderDecisions.NONE : earlier.decisions;
        return new Correction(
                id,
                reader,
                null,
                flair,
                earlier == null ? "" : earlier.priorUid,
                lesions,
                new ReaderDecisions(
                        true,
                        before.rejected().without(lesions),
                        before.unchanged(),
                        VoxelSet.of(before.markedNew().voxels().filter(lesions::contains)),
                        before.drawn()),
                earlier == null ? Map.of() : earlier.locations,
                earlier == null ? VoxelSet.EMPTY : earlier.addedByComparison);
    }

    public Correction signedAs(String name) {
        return new Correction(id, reader, name, flair, priorUid, lesions, decisions, locations, addedByComparison);
    }

    public Correction comparedWith(String studyUid) {
        return studyUid.equals(priorUid)
                ? this
                : new Correction(
                        id,
                        reader,
                        personName,
                        flair,
                        studyUid,
                        lesions,
                        decisions.withoutChanges(),
                        locations,
                        addedByComparison);
    }

    public Correction with(ReaderDecisions others, Map<Integer, Location> otherLocations, VoxelSet alsoShown) {
        return new Correction(
                id,
                reader,
                personName,
                flair,
                priorUid,
                lesions,
                others,
                otherLocations,
                addedByComparison.or(alsoShown));
    }

    /** Its own, with every lesion of the model that the reader has not kept. */
    public ReaderDecisions decisionsOn(Findings model) {
        Stream<Blob> erased = model.lesions().stream().map(Lesion::blob).filter(blob -> !lesions.overlaps(blob));
        return decisions.rejecting(decisions.rejected().or(VoxelSet.of(erased.flatMapToInt(Blob::voxels))));
    }

    /** The function numbers and locates the reader's lesions. */
    public Findings applyTo(Findings model, Function<List<Blob>, List<Lesion>> locate) {
        List<Lesion> located = locate.apply(Blob.allIn(lesions.on(model.grid())));
        VoxelSet decided = lesions.or(decisions.rejected());
        return model.withLesions(
                located.stream().map(this::labelled).toList(),
                model.possibleLesions().stream()
                        .filter(lesion -> !decided.overlaps(lesion.blob()))
                        .toList(),
                model.provenance().reviewed(reviewOf(model, located)));
    }

    private Lesion labelled(Lesion lesion) {
        return lesion.blob()
                .voxels()
                .filter(locations::containsKey)
                .mapToObj(locations::get)
                .findFirst()
                .map(location -> new Lesion(
                        lesion.number(),
                        lesion.blob(),
                        location,
                        lesion.side(),
                        location == Location.JUXTACORTICAL || location == lesion.location() ? lesion.cortical() : null,
                        false,
                        null))
                .orElse(lesion);
    }

    private Provenance.Review reviewOf(Findings model, List<Lesion> located) {
        VoxelSet found = VoxelSet.of(model.lesions()).or(addedByComparison);
        List<Blob> shown = Blob.allIn(found.on(model.grid()));
        Set<VoxelSet> outlines = located.stream()
                .map(lesion -> VoxelSet.of(lesion.blob().voxels()))
                .collect(Collectors.toSet());
        int rejected = count(shown, blob -> !lesions.overlaps(blob));
        int redrawn = count(shown, blob -> !outlines.contains(VoxelSet.of(blob.voxels()))) - rejected;
        int added = count(located, lesion -> !found.overlaps(lesion.blob()));
        int relabelled = count(located, lesion -> labelled(lesion).location() != lesion.location());
        boolean decided = !(decisions.rejected().isEmpty()
                && decisions.unchanged().isEmpty()
                && decisions.markedNew().isEmpty());
        return new Provenance.Review(
                id,
                reader,
                decided || rejected + redrawn + added + relabelled > 0,
                shown.size(),
                rejected,
                redrawn,
                added,
                relabelled);
    }

    private static <T> int count(List<T> some, Predicate<T> which) {
        return (int) some.stream().filter(which).count();
    }
}
