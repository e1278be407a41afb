package org.lesionnode.node.review;

import java.io.IOException;
import java.nio.file.Files;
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
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.volume.UnusableInputException;

/** Turns a reader's decisions on the review page into a correction. */
public final class SignOffs {
    /** The edition names the results that the list is of, so that no decision is applied to others. */
    public record OpenReview(String edition, ReviewList list) {}

    /** Items count from one. */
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
        if (study.state() != StudyState.ANALYSED || study.arrivals() > study.examined()) {
            return Optional.of("The study has no finished analysis to review.");
        }
        return Files.exists(listOf(study))
                ? Optional.empty()
                : Optional.of("No close-ups of these results are kept. Have the study analysed again.");
    }

    /** Call it when there is no {@link #obstacle}. */
    public OpenReview open(StudyRecord study) throws IOException {
        String json = Files.readString(listOf(study));
        return new OpenReview(
                SafeNames.digestOf(study.inputs() + json), Objects.requireNonNull(Json.parse(json, ReviewList.class)));
    }

    /** Returns why it is not applied, if it is not. The decisions then stay on record. */
    public Optional<String> signOff(StudyRecord study, Decisions given) throws IOException {
        Optional<String> refusal = obstacle(study);
        Correction earlier = catalogue.corrections().inForce(study.id()).orElse(null);
        if (refusal.isEmpty()) {
            OpenReview review = open(study);
            if (review.edition.equals(given.edition) && accepted(study, review.list, given, earlier)) {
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

    private boolean accepted(StudyRecord study, ReviewList list, Decisions given, @Nullable Correction earlier) {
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
                given.reader,
                given.decisions,
                given.locations,
                earlier != null && earlier.flair().equals(list.flair()) ? earlier : null);
        return catalogue.corrections().acceptSignOff(study, correction, SOURCE, summaryOf(given));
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

    private Path listOf(StudyRecord study) {
        return data.previews(study.id()).resolve(ReviewList.FILE);
    }
}
