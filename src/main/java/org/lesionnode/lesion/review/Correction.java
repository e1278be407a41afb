package org.lesionnode.lesion.review;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;

/**
 * A reader's lesions for one FLAIR. Its JSON is a stored format.
 *
 * @param id differs for every correction, so that its results never take an earlier one's UIDs
 * @param flair the fingerprint of the images on whose grid it lies
 * @param priorUid the study with which the reader saw it compared; empty if none
 * @param locations each holds for the lesion that has the voxel
 */
public record Correction(
        String id,
        String reader,
        String flair,
        String priorUid,
        VoxelSet lesions,
        Rulings rulings,
        Map<Integer, Location> locations) {
    /** A SEG says nothing of locations and changes, so an earlier correction's rulings on those stay. */
    public static Correction ofMask(
            String id, String reader, String flair, VoxelSet lesions, @Nullable Correction earlier) {
        Rulings before = earlier == null ? Rulings.NONE : earlier.rulings;
        return new Correction(
                id,
                reader,
                flair,
                earlier == null ? "" : earlier.priorUid,
                lesions,
                new Rulings(
                        true,
                        before.rejected().without(lesions),
                        before.unchanged(),
                        VoxelSet.of(before.fresh().voxels().filter(lesions::contains))),
                earlier == null ? Map.of() : earlier.locations);
    }

    public Correction comparedWith(String studyUid) {
        return studyUid.equals(priorUid)
                ? this
                : new Correction(id, reader, flair, studyUid, lesions, rulings.withoutChanges(), locations);
    }

    /** Its own, with every lesion of the model that the reader has not kept. */
    public Rulings rulingsOn(Findings model) {
        return rulings.rejecting(rulings.rejected().or(VoxelSet.of(erasedOf(model))));
    }

    /** The function numbers and locates the reader's lesions. */
    public Findings applyTo(Findings model, Function<List<Blob>, List<Lesion>> locate) {
        List<Lesion> located = locate.apply(Blob.allIn(lesions.on(model.grid())));
        List<Lesion> labelled = located.stream().map(this::labelled).toList();
        VoxelSet decided = lesions.or(rulings.rejected());
        return new Findings(
                model.grid(),
                labelled,
                model.provenance().reviewed(reviewOf(model, located)),
                model.warnings(),
                model.checks(),
                model.possibleLesions().stream()
                        .filter(lesion -> !decided.overlaps(lesion.blob()))
                        .toList());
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
                        location == Location.JUXTACORTICAL || location == lesion.location() ? lesion.cortical() : null))
                .orElse(lesion);
    }

    private List<Lesion> erasedOf(Findings model) {
        return model.lesions().stream()
                .filter(lesion -> !lesions.overlaps(lesion.blob()))
                .toList();
    }

    private Provenance.Review reviewOf(Findings model, List<Lesion> located) {
        VoxelSet found = VoxelSet.of(model.lesions());
        Set<VoxelSet> outlines = located.stream()
                .map(lesion -> VoxelSet.of(lesion.blob().voxels()))
                .collect(Collectors.toSet());
        int rejected = erasedOf(model).size();
        int redrawn = count(
                        model.lesions(),
                        lesion -> !outlines.contains(VoxelSet.of(lesion.blob().voxels())))
                - rejected;
        int added = count(located, lesion -> !found.overlaps(lesion.blob()));
        int relabelled = count(located, lesion -> labelled(lesion).location() != lesion.location());
        boolean ruled = !(rulings.rejected().isEmpty()
                && rulings.unchanged().isEmpty()
                && rulings.fresh().isEmpty());
        return new Provenance.Review(
                id,
                reader,
                ruled || rejected + redrawn + added + relabelled > 0,
                model.lesions().size(),
                rejected,
                redrawn,
                added,
                relabelled);
    }

    private static int count(List<Lesion> some, Predicate<Lesion> which) {
        return (int) some.stream().filter(which).count();
    }
}
