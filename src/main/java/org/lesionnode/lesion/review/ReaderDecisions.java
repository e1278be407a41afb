package org.lesionnode.lesion.review;

import com.fasterxml.jackson.annotation.JsonProperty;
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
 * @param markedNew lesions that are new, whatever it finds
 * @param drawn whether the reader has drawn on the compared outlines, so that the comparison may add no voxel
 */
public record ReaderDecisions(
        boolean signed,
        VoxelSet rejected,
        VoxelSet unchanged,
        @JsonProperty("fresh") VoxelSet markedNew,
        boolean drawn) {
    public static final ReaderDecisions NONE = ofVisit(false, VoxelSet.EMPTY);

    /** Those that hold whatever the visit is compared with. */
    public static ReaderDecisions ofVisit(boolean signed, VoxelSet rejected) {
        return new ReaderDecisions(signed, rejected, VoxelSet.EMPTY, VoxelSet.EMPTY, false);
    }

    public ReaderDecisions rejecting(VoxelSet spots) {
        return new ReaderDecisions(signed, spots, unchanged, markedNew, drawn);
    }

    /** For a comparison with another prior than the reader saw. */
    public ReaderDecisions withoutChanges() {
        return ofVisit(signed, rejected);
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
        List<Lesion> possible = findings.possibleLesions().stream()
                .filter(lesion -> !rejected.overlaps(lesion.blob()))
                .toList();
        return findings.withLesions(dropped > 0 ? kept : findings.lesions(), possible, findings.provenance())
                .withQuality(findings.warnings(), checks);
    }
}
