package org.lesionnode.node.admin;

import static org.lesionnode.node.admin.Site.done;
import static org.lesionnode.node.admin.Site.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.lesion.Location;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.review.SignOffs;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.User.Role;
import org.lesionnode.report.review.ReviewItem;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.volume.UnusableInputException;

/** The paths of the review page and of the sign-off. */
public record ReviewPaths(Site site, StudyViews studies, SignOffs signOffs) {
    private static final Pattern CHOICE = Pattern.compile("(decision|location)-(\\d{1,6})");
    private static final int LONGEST_NAME = 64;

    /** The picture is a name under the study's {@code files/}. */
    private record ItemView(
            int number,
            String origin,
            String title,
            String facts,
            String location,
            String status,
            List<String> slices,
            String picture) {}

    private record ReviewView(
            String obstacle,
            String edition,
            boolean compared,
            boolean showsPrior,
            List<String> sides,
            List<ItemView> items) {}

    public void register() {
        site.view(
                "GET /studies/NAME/review",
                (study, request, path) -> site.page(
                        "review",
                        "../../",
                        request,
                        Map.of("detail", studies.detailOf(study), "review", viewOf(study))));
        site.view("GET /api/studies/NAME/review", (study, request, path) -> {
            ReviewView view = viewOf(study);
            return view.obstacle().isEmpty() ? json(200, view) : done(409, view.obstacle());
        });
        site.ofStudy("POST /api/studies/NAME/sign-off", Role.READER, (study, request, path) -> signOff(study, request));
    }

    private ReviewView viewOf(StudyRecord study) throws IOException {
        Optional<String> obstacle = signOffs.obstacle(study);
        SignOffs.OpenReview review =
                obstacle.isPresent() ? null : signOffs.open(study).orElse(null);
        if (review == null) {
            return new ReviewView(
                    obstacle.orElse(
                            "The close-ups of this version are not ready. Reload the page, or have the study analysed again."),
                    "",
                    false,
                    false,
                    List.of(),
                    List.of());
        }
        ReviewList list = review.list();
        List<ItemView> items = new ArrayList<>();
        for (ReviewItem item : list.items()) {
            int number = items.size() + 1;
            String status = item.origin() == ReviewItem.Origin.POSSIBLE_CHANGE ? "" : word(item.status());
            items.add(new ItemView(
                    number,
                    word(item.origin()),
                    item.title(),
                    item.facts(),
                    word(item.location()),
                    status,
                    item.slices(),
                    ReviewList.pictureOf(number)));
        }
        return new ReviewView("", review.edition(), !list.priorUid().isEmpty(), list.showsPrior(), list.sides(), items);
    }

    private Reply signOff(StudyRecord study, Request request) throws IOException {
        String reader = readerOf(request);
        Optional<String> refusal = signOffs.signOff(
                study,
                new SignOffs.Decisions(
                        request.text("edition"),
                        reader,
                        choices(request, "decision", ReviewList.Decision.class),
                        choices(request, "location", Location.class)));
        if (refusal.isPresent()) {
            return done(409, "Not signed off. " + refusal.get() + " Your decisions are listed on the study's page.");
        }
        site.audit(request, "corrected", study.id(), "signed off as " + reader);
        return done(200, "Signed off. The results are being reissued.");
    }

    /** A named account signs under its own name alone. */
    private static String readerOf(Request request) {
        String own = Site.userOf(request).fullName();
        String reader =
                own.isEmpty() ? SafeNames.oneLine(request.text("reader")).strip() : own;
        if (ReceivedSeg.inReadingOrder(reader).isEmpty() || reader.length() > LONGEST_NAME) {
            throw new UnusableInputException("Give the reader's name, in up to " + LONGEST_NAME + " characters.");
        }
        return reader;
    }

    private static <T extends Enum<T>> Map<Integer, T> choices(Request request, String kind, Class<T> type) {
        Map<Integer, T> choices = new HashMap<>();
        request.parameters().forEach((name, value) -> {
            Matcher choice = CHOICE.matcher(name);
            if (choice.matches() && choice.group(1).equals(kind) && !value.isBlank()) {
                T chosen = EnumUtils.getEnumIgnoreCase(type, value.strip());
                if (chosen == null) {
                    throw new UnusableInputException(name + " is one of "
                            + Stream.of(type.getEnumConstants())
                                    .map(ReviewPaths::word)
                                    .toList() + ".");
                }
                choices.put(Integer.parseInt(choice.group(2)), chosen);
            }
        });
        return choices;
    }

    private static String word(@Nullable Enum<?> value) {
        return value == null ? "" : StudyViews.word(value);
    }
}
