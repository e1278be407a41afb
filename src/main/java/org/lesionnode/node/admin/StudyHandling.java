package org.lesionnode.node.admin;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.review.HeldSegs;
import org.lesionnode.node.review.Reviews;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.report.review.MaskEffect;

/** What people have done to a study, and what they can do. The records are JSON of the API. */
public record StudyHandling(NodeParts node, Reviews reviews, HeldSegs held) {
    /**
     * @param obstacle why it cannot be reviewed now; empty if it can
     * @param heldFor the destinations that wait for its sign-off
     * @param automatic the model's own figures; absent until a reader has corrected them
     */
    record ReviewState(
            String obstacle,
            boolean signedOff,
            List<String> heldFor,
            @Nullable FindingsSummary automatic,
            List<CorrectionView> corrections,
            List<HeldSegView> heldSegs) {}

    /** The last two say what each use would do; they are empty if it cannot be used now. */
    record HeldSegView(
            long id, Instant time, String source, String reader, String why, String ifReplacing, String ifAdding) {}

    record CorrectionView(Instant time, String source, String reader, String state, String message) {}

    /** @param patientStudies how many studies and retrieved priors an erasure would remove */
    record AdminOptions(
            boolean hasImages,
            boolean visitKept,
            boolean visitWithdrawn,
            List<PriorOption> priors,
            int patientStudies) {}

    record PriorOption(String id, String date) {}

    ReviewState reviewOf(StudyRecord study) throws IOException {
        Catalogue catalogue = node.catalogue();
        boolean signedOff = catalogue
                .results()
                .current(study.id())
                .filter(IssuedResult::isSigned)
                .isPresent();
        boolean waits = !signedOff && study.hasResult();
        return new ReviewState(
                reviews.obstacle(study).orElse(""),
                signedOff,
                node.destinations().all().stream()
                        .filter(each -> waits && each.awaitsSignOff())
                        .map(DestinationClient::name)
                        .toList(),
                catalogue.details().automaticFigures(study.id()).orElse(null),
                catalogue.corrections().of(study.id()).stream()
                        .map(row -> new CorrectionView(
                                row.time(),
                                row.source(),
                                row.reader(),
                                StudyViews.word(row.state()),
                                messageOf(row, study)))
                        .toList(),
                heldSegsOf(study));
    }

    private List<HeldSegView> heldSegsOf(StudyRecord study) throws IOException {
        List<HeldSegView> all = new ArrayList<>();
        for (CorrectionTable.CorrectionRow row : held.of(study.id())) {
            Optional<MaskEffect> effect = reviews.open(study.id()).flatMap(review -> held.effectOf(row, review.list()));
            all.add(new HeldSegView(
                    row.id(),
                    row.time(),
                    row.source(),
                    row.reader(),
                    row.message(),
                    effect.map(MaskEffect::ofReplacing).orElse(""),
                    effect.map(MaskEffect::ofAdding).orElse("")));
        }
        return all;
    }

    private static String messageOf(CorrectionTable.CorrectionRow row, StudyRecord study) {
        if (row.state() != CorrectionTable.CorrectionState.WAITING) {
            return row.message();
        }
        if (!study.hasFiles()) {
            return "The study's images have expired. Send the study again, and this SEG is applied.";
        }
        return row.message().isEmpty() ? "It is examined once the study is analysed." : row.message();
    }

    AdminOptions steeringOf(StudyRecord study) {
        Optional<KnownVisit> visit = node.catalogue().visits().find(study.id());
        return new AdminOptions(
                node.data().hasImages(study.id()),
                visit.filter(KnownVisit::kept).isPresent(),
                visit.filter(KnownVisit::withdrawn).isPresent(),
                node.priors().keptPriorsOf(study.id()).stream()
                        .map(prior -> new PriorOption(
                                prior.study().text(), prior.dateTime().date()))
                        .toList(),
                node.catalogue().patients().ofPatientOf(study.id()).size());
    }
}
