package org.lesionnode.node.review;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Correction;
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
import org.lesionnode.volume.UnusableInputException;

/** Turns a reader's decisions on the review page into a correction. */
public final class SignOffs {
    /** The edition names the results that the list is of, so that no decision is applied to others. */
    public record OpenReview(String edition, int version, ReviewList list) {}

    /** Items count from one. The reader's name is as it was given, perhaps as a DICOM Person Name. */
    public record Decisions(
            String edition,
            String reader,
            Map<Integer, ReviewList.Decision> decisions,
            Map<Integer, Location> locations) {}

    private static final String SOURCE = "Review page";

    private final DataFolder data;
    private final Catalogue catalogue;

    public SignOffs(DataFolder data, Catalogue catalogue) {
        this.data = data;
        this.catalogue = catalogue;
    }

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
            return Optional.of("The study has no finished analysis to review.");
        }
        return Files.exists(fileOf(data, study.id()))
                ? Optional.empty()
                : Optional.of("No close-ups of these results are kept. Have the study analysed again.");
    }

    /** Call it when there is no {@link #obstacle}. Empty if a new version has come since. */
    public Optional<OpenReview> open(StudyRecord study) throws IOException {
        IssuedResult current = catalogue.results().current(study.id()).orElseThrow();
        return listOf(data, current)
                .map(list -> new OpenReview(
                        SafeNames.digestOf(current.version() + Json.text(list)), current.version(), list));
    }

    /** Empty if the list on disk is not this result's. */
    static Optional<ReviewList> listOf(DataFolder data, IssuedResult result) throws IOException {
        try {
            return Optional.ofNullable(Json.parse(Files.readString(fileOf(data, result.study())), ReviewList.class))
                    .filter(list -> Objects.toString(list.result(), "").equals(result.id()));
        } catch (NoSuchFileException missing) {
            return Optional.empty();
        }
    }

    /** Returns why it is not applied, if it is not. The decisions then stay on record. */
    public Optional<String> signOff(StudyRecord study, Decisions given) throws IOException {
        Optional<String> refusal = obstacle(study);
        Correction earlier = catalogue.corrections().lastApplied(study.id()).orElse(null);
        if (refusal.isEmpty()) {
            OpenReview review = open(study).orElse(null);
            if (review != null && review.edition.equals(given.edition) && accepted(study, review, given, earlier)) {
                return Optional.empty();
            }
            refusal = Optional.of(catalogue
                            .corrections()
                            .inForce(study.id())
                            .map(other ->
                                    "The results have changed since this page was opened; the last to correct them was "
                                            + other.reader() + ".")
                            .orElse("The results have changed since this page was opened.")
                    + " Review the new ones.");
        }
        catalogue
                .corrections()
                .noteRefused(
                        study.id(),
                        SOURCE,
                        SafeNames.digestOf(given.edition + given.reader + summaryOf(given)),
                        given.reader,
                        refusal.get() + " " + summaryOf(given));
        return refusal;
    }

    private boolean accepted(StudyRecord study, OpenReview review, Decisions given, @Nullable Correction earlier) {
        ReviewList list = review.list;
        if (Stream.concat(given.decisions.keySet().stream(), given.locations.keySet().stream())
                .anyMatch(number -> number < 1 || number > list.items().size())) {
            throw new UnusableInputException(
                    "The review has items 1 to " + list.items().size() + " only.");
        }
        if (list.priorUid().isEmpty()
                && given.decisions.values().stream()
                        .anyMatch(decision ->
                                decision == ReviewList.Decision.NEW || decision == ReviewList.Decision.UNCHANGED)) {
            throw new UnusableInputException("Without a comparison, no lesion is new or unchanged.");
        }
        Correction correction = list.corrected(
                UUID.randomUUID().toString(),
                ReceivedSeg.inReadingOrder(given.reader),
                given.decisions,
                given.locations,
                earlier != null && earlier.flair().equals(list.flair()) ? earlier : null);
        return catalogue
                .corrections()
                .acceptSignOff(study, review.version, correction.signedAs(given.reader), SOURCE, summaryOf(given));
    }

    /** By the items' places in the list, such as "Accept: 1, 2. Reject: 3." */
    private static String summaryOf(Decisions given) {
        Map<String, List<Integer>> numbers = new TreeMap<>();
        Stream.<Map<Integer, ? extends Enum<?>>>of(given.decisions, given.locations)
                .forEach(choices -> new TreeMap<>(choices)
                        .forEach((number, choice) -> numbers.computeIfAbsent(
                                        StringUtils.capitalize(choice.name().toLowerCase(Locale.ROOT)),
                                        unused -> new ArrayList<>())
                                .add(number)));
        return numbers.entrySet().stream()
                .map(each -> each.getKey() + ": " + (each.getValue().size() == 1 ? "item " : "items ")
                        + StringUtils.join(each.getValue(), ", ") + ".")
                .collect(Collectors.joining(" "));
    }

    private static Path fileOf(DataFolder data, StudyId study) {
        return data.previews(study).resolve(ReviewList.FILE);
    }
}
