package org.lesionnode.node.review;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.review.Reviews.OpenReview;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.report.review.ReviewChoice;
import org.lesionnode.report.review.ReviewList;

/** Turns a reader's choices on the review page into a correction. */
public record SignOffs(Catalogue catalogue, Reviews reviews, HeldSegs held) {
    /**
     * What the page sends.
     *
     * @param reader as it was given, perhaps as a DICOM Person Name
     * @param names what the page called the items, for the record of a sign-off that comes too late
     * @param seg a held one, whose outlines the choices are laid over
     */
    public record Decisions(
            String edition,
            String reader,
            List<ReviewChoice> choices,
            Map<Integer, String> names,
            HeldSegs.@Nullable ChosenSeg seg) {}

    private static final String SOURCE = "Review page";

    /** The list as it would be signed. */
    public ReviewList decided(OpenReview review, Decisions given, Decided.Author author) {
        ReviewList list = given.seg == null
                ? review.list()
                : held.applied(review.result().study(), given.seg, review.list(), author);
        return list.with(given.choices, author);
    }

    public static Decided.Author now(String reader) {
        return new Decided.Author(
                ReceivedSeg.inReadingOrder(reader), Instant.now().toString());
    }

    /** Returns why it is not applied, if it is not. The decisions then stay on record. */
    public Optional<String> signOff(StudyRecord study, Decisions given) throws IOException {
        Optional<String> obstacle = reviews.obstacle(study);
        OpenReview review = reviews.open(study.id())
                .filter(open -> open.edition().equals(given.edition))
                .orElse(null);
        if (obstacle.isEmpty() && review != null && accepted(study, review, given)) {
            return Optional.empty();
        }
        String refusal = obstacle.orElseGet(() -> "The results have changed since this page was opened"
                + catalogue
                        .corrections()
                        .inForce(study.id())
                        .map(other -> "; the last to correct them was " + other.reader())
                        .orElse("")
                + ". Review the new ones.");
        String summary = ReviewChoice.inWords(
                given.choices, item -> given.names.getOrDefault(item, "item " + item + " of the replaced list"));
        catalogue
                .corrections()
                .noteRefused(
                        study.id(),
                        SOURCE,
                        SafeNames.digestOf(given.edition + given.reader + summary),
                        given.reader,
                        refusal + " " + summary);
        return Optional.of(refusal);
    }

    private boolean accepted(StudyRecord study, OpenReview review, Decisions given) {
        Decided.Author signer = now(given.reader);
        ReviewList list = decided(review, given, signer);
        Correction own = Correction.of(signer, given.reader, list.flair(), list.priorUid(), list.candidates());
        Correction correction = catalogue
                .corrections()
                .lastApplied(study.id())
                .filter(earlier -> !list.holdsDecisions() && earlier.flair().equals(list.flair()))
                .map(own::after)
                .orElse(own);
        String summary = ReviewChoice.inWords(
                given.choices, item -> list.items().get(item - 1).name());
        int seen = review.result().version();
        if (given.seg == null) {
            return catalogue.corrections().acceptSignOff(study, seen, correction, SOURCE, summary);
        }
        CorrectionRow row = held.rowOf(study.id(), given.seg);
        String chosen = "It was held%s, and %s chose to %s. "
                .formatted(
                        row.reader().isEmpty() ? "" : " as " + row.reader() + "'s",
                        signer.reader(),
                        given.seg.use() == HeldSegs.SegUse.ADD
                                ? "add it to the lesions"
                                : "replace the lesions with it");
        return catalogue.corrections().acceptSeg(row, study, seen, correction, (chosen + summary).strip());
    }
}
