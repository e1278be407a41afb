package org.lesionnode.node.admin;

import static org.lesionnode.node.admin.Site.done;
import static org.lesionnode.node.admin.Site.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.review.HeldSegs;
import org.lesionnode.node.review.Reviews.OpenReview;
import org.lesionnode.node.review.SignOffs;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.User.Role;
import org.lesionnode.report.review.ReviewChoice;
import org.lesionnode.report.review.ReviewChoice.ReviewField;
import org.lesionnode.volume.UnusableInputException;

/** The paths of the review page, of the sign-off and of held SEGs. */
public record ReviewPaths(Site site, StudyViews studies, SignOffs signOffs) {
    private static final Pattern ITEM_FIELD = Pattern.compile("([a-z-]+)-(\\d{1,6})");
    private static final int LONGEST_NAME = 64;
    private static final String CHANGED = "The result has changed since this page was opened.";

    public void register() {
        site.view(
                "GET /studies/NAME/review",
                (study, request, path) ->
                        site.page("review", "../../", request, Map.of("detail", studies.detailOf(study))));
        site.view("GET /api/studies/NAME/review", (study, request, path) -> view(study, request, false));
        site.ofStudy(
                "POST /api/studies/NAME/review/preview",
                Role.READER,
                (study, request, path) -> view(study, request, true));
        site.view(
                "GET /api/studies/NAME/review/slices/(\\d{1,6})",
                (study, request, path) -> signOffs.reviews()
                        .slice(study.id(), request.text("edition"), Integer.parseInt(path.group(2)))
                        .map(Reply::bytes)
                        .orElseGet(() -> done(409, "This edition has no such slice, or has been replaced.")));
        site.ofStudy("POST /api/studies/NAME/sign-off", Role.READER, (study, request, path) -> signOff(study, request));
        site.ofStudy(
                "POST /api/studies/NAME/segs/(\\d{1,18})/discard",
                Role.READER,
                (study, request, path) -> discard(study, request, Long.parseLong(path.group(2))));
    }

    /** A preview shows the list as a sign-off with the same fields would leave it, and changes nothing. */
    private Reply view(StudyRecord study, Request request, boolean preview) throws IOException {
        Optional<String> obstacle = signOffs.reviews().obstacle(study);
        OpenReview review = obstacle.isPresent()
                ? null
                : signOffs.reviews().open(study.id()).orElse(null);
        if (review == null) {
            return done(
                    409,
                    obstacle.orElse(
                            "The close-ups of this version are not ready. If they do not come, have the study analysed again."));
        }
        if (preview && !review.edition().equals(request.text("edition"))) {
            return done(409, CHANGED);
        }
        return json(
                200,
                ReviewView.of(
                        review,
                        signOffs.decided(review, decisionsOf(request, ""), new Decided.Author("", "")),
                        !preview));
    }

    private Reply signOff(StudyRecord study, Request request) throws IOException {
        String reader = readerOf(request);
        Optional<String> refusal = signOffs.signOff(study, decisionsOf(request, reader));
        if (refusal.isPresent()) {
            return done(409, "Not signed off. " + refusal.get() + " Your decisions are listed on the study's page.");
        }
        site.audit(request, "corrected", study.id(), "signed off as " + reader);
        return done(200, "Signed off. The results are being reissued.");
    }

    private Reply discard(StudyRecord study, Request request, long seg) throws IOException {
        if (!signOffs.held().discard(study.id(), seg, Site.userOf(request).fullName())) {
            return done(409, "The study has no such SEG that is held or refused.");
        }
        site.audit(request, "discarded a SEG", study.id(), "");
        return done(200, "The SEG is discarded, and the result stays as it is.");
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

    private static SignOffs.Decisions decisionsOf(Request request, String reader) {
        List<ReviewChoice> choices = new ArrayList<>();
        Map<Integer, String> names = new HashMap<>();
        request.parameters().forEach((name, value) -> {
            Matcher field = ITEM_FIELD.matcher(name);
            if (field.matches() && !value.isBlank()) {
                int item = Integer.parseInt(field.group(2));
                Stream.of(ReviewField.values())
                        .filter(each -> each.key().equals(field.group(1)))
                        .forEach(each -> choices.add(
                                new ReviewChoice(item, each, value.strip().toLowerCase(Locale.ROOT))));
                if (field.group(1).equals("title")) {
                    names.put(item, StringUtils.left(SafeNames.oneLine(value), LONGEST_NAME));
                }
            }
        });
        return new SignOffs.Decisions(request.text("edition"), reader, choices, names, segOf(request));
    }

    private static HeldSegs.@Nullable ChosenSeg segOf(Request request) {
        if (request.text("seg").isEmpty()) {
            return null;
        }
        HeldSegs.SegUse use = EnumUtils.getEnumIgnoreCase(HeldSegs.SegUse.class, request.text("use"));
        if (use == null) {
            throw new UnusableInputException("With a seg, use is replace or add.");
        }
        return new HeldSegs.ChosenSeg(request.number("seg", 0, Integer.MAX_VALUE), use);
    }
}
