package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.List;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.QualityCheck;

/**
 * What readers have decided about a visit, beyond its lesions. All lie on the FLAIR's grid.
 *
 * @param signed whether the visit's lesions are a reader's, so that no model may replace them
 * @param rejected spots that are no lesions, decided at this visit or an earlier one
 * @param unchanged lesions that are as at the prior, whatever the comparison finds
 * @param fresh lesions that are new, whatever it finds
 */
public record Rulings(boolean signed, VoxelSet rejected, VoxelSet unchanged, VoxelSet fresh) {
    public static final Rulings NONE = new Rulings(false, VoxelSet.EMPTY, VoxelSet.EMPTY, VoxelSet.EMPTY);

    public Rulings rejecting(VoxelSet spots) {
        return new Rulings(signed, spots, unchanged, fresh);
    }

    /** For a comparison with another prior than the reader saw. */
    public Rulings withoutChanges() {
        return new Rulings(signed, rejected, VoxelSet.EMPTY, VoxelSet.EMPTY);
    }

    /** A visit's findings without what a reader rejected at an earlier one. The lesions are those that the comparison has kept. */
    public Findings leftOutOf(Findings findings, List<Lesion> kept) {
        int dropped = findings.lesions().size() - kept.size();
        List<QualityCheck> checks = new ArrayList<>(findings.checks());
        if (dropped > 0) {
            checks.add(new QualityCheck(
                    "Earlier review",
                    true,
                    "Not marked: " + dropped + (dropped == 1 ? " spot" : " spots")
                            + " that a reader rejected before, and that did not change."));
        }
        return new Findings(
                findings.grid(),
                dropped > 0 ? kept : findings.lesions(),
                findings.provenance(),
                findings.warnings(),
                checks,
                findings.possibleLesions().stream()
                        .filter(lesion -> !rejected.overlaps(lesion.blob()))
                        .toList());
    }
}
