package org.lesionnode.node.review;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.report.review.ReviewSlices;

/** Opens the list of a study's current result. */
public record Reviews(DataFolder data, Catalogue catalogue) {
    /** The edition names the result that the list is of, so that no decision is applied to another. */
    public record OpenReview(String edition, IssuedResult result, ReviewList list) {}

    /** Why the study cannot be reviewed now, if it cannot. */
    public Optional<String> obstacle(StudyRecord study) {
        Optional<CorrectionRow> pending = catalogue.corrections().accepted(study.id());
        if (!data.hasImages(study.id())) {
            return Optional.of("The study's images have expired. Send the study again, and have it analysed again.");
        }
        if (pending.isPresent() && study.state() != StudyState.FAILED && study.state() != StudyState.REFUSED) {
            return Optional.of(
                    pending.get().reader() + " has just corrected this study, and its results are being reissued.");
        }
        if (!study.hasResult() || !study.isAtRest()) {
            return Optional.of(
                    study.hasResult()
                            ? "The study is being analysed again."
                            : "The study has no finished analysis to review.");
        }
        return Files.exists(fileOf(study.id()))
                ? Optional.empty()
                : Optional.of("No close-ups of these results are kept. Have the study analysed again.");
    }

    /** Empty if the study has no result, or the list on disk is not that result's. */
    public Optional<OpenReview> open(StudyId study) throws IOException {
        IssuedResult current = catalogue.results().current(study).orElse(null);
        if (current == null) {
            return Optional.empty();
        }
        try {
            String text = Files.readString(fileOf(study));
            return Optional.ofNullable(Json.parse(text, ReviewList.class))
                    .filter(list -> Objects.toString(list.result(), "").equals(current.id()))
                    .map(list -> new OpenReview(SafeNames.digestOf(current.version() + text), current, list));
        } catch (NoSuchFileException missing) {
            return Optional.empty();
        }
    }

    /** Empty if the edition is no longer the current one, or has no such slice. */
    public Optional<byte[]> slice(StudyId study, String edition, int z) throws IOException {
        Optional<byte[]> slice = ReviewSlices.read(data.previews(study), z);
        // Checked last, because a new version may replace the file at any moment.
        return open(study).filter(review -> review.edition.equals(edition)).flatMap(unused -> slice);
    }

    private Path fileOf(StudyId study) {
        return data.previews(study).resolve(ReviewList.FILE);
    }
}
