package org.lesionnode.node.review;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.Json;
import org.lesionnode.report.review.MaskEffect;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.volume.UnusableInputException;

/** The SEGs that wait for a reader to say what is to be done with them. */
public record HeldSegs(Catalogue catalogue) {
    public enum SegUse {
        REPLACE,
        ADD
    }

    /** What is kept of a held SEG. Its JSON is a stored format. */
    record HeldMask(String flair, VoxelSet voxels) {}

    /** The id is that of the SEG's row among the corrections. */
    public record ChosenSeg(long id, SegUse use) {}

    public List<CorrectionRow> of(StudyId study) {
        return catalogue.corrections().of(study).stream()
                .filter(row -> row.state() == CorrectionTable.CorrectionState.HELD)
                .toList();
    }

    /** Empty if it does not lie on the FLAIR that is analysed now. */
    public Optional<MaskEffect> effectOf(CorrectionRow row, ReviewList list) {
        return maskOf(row, list).map(list::effectOf);
    }

    /** The list with the SEG's outlines as decisions. Throws {@link UnusableInputException} if the SEG is not held. */
    ReviewList applied(StudyId study, ChosenSeg chosen, ReviewList list, Decided.Author author) {
        VoxelSet mask = maskOf(rowOf(study, chosen), list)
                .orElseThrow(() -> new UnusableInputException(
                        "The SEG was drawn on another FLAIR than the one that is analysed now."));
        return list.drawnAs(chosen.use == SegUse.ADD ? mask.or(list.decided().voxels()) : mask, author);
    }

    CorrectionRow rowOf(StudyId study, ChosenSeg chosen) {
        return of(study).stream()
                .filter(row -> row.id() == chosen.id)
                .findFirst()
                .orElseThrow(() ->
                        new UnusableInputException("This SEG is no longer held: it has been applied or discarded."));
    }

    private Optional<VoxelSet> maskOf(CorrectionRow row, ReviewList list) {
        return Optional.ofNullable(Json.parse(catalogue.corrections().contentOf(row), HeldMask.class))
                .filter(mask -> list.holdsDecisions() && mask.flair.equals(list.flair()))
                .map(HeldMask::voxels);
    }

    /** Discards a held SEG, or takes a refused one off the home page. False if the study has no such SEG. */
    public boolean discard(StudyId study, long id, String user) throws IOException {
        Optional<CorrectionRow> row = catalogue.corrections().unresolvedSegs().stream()
                .filter(each -> each.id() == id && each.study().equals(study))
                .findFirst();
        return row.isPresent()
                && catalogue
                        .corrections()
                        .discard(row.get(), user.isEmpty() ? "It was discarded." : user + " has discarded it.");
    }
}
