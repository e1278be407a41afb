package org.lesionnode.node.review;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lesionnode.Causes;
import org.lesionnode.Fingerprint;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.receive.StudyPlanner;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.PriorLink;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether a received SEG is a reader's correction of its study. One that is sends the study to triage again. */
public final class SegExaminer {
    private static final Logger LOG = LoggerFactory.getLogger(SegExaminer.class);

    private static final String AWAITS_ANALYSIS =
            "The study is analysed again first, because its lesions are not kept in a form that takes a SEG. If that fails, retry it.";

    private final Reviews reviews;
    private final DataFolder data;
    private final Catalogue catalogue;
    private final CorrectionTable corrections;
    private final StudyPlanner planner;

    public SegExaminer(DataFolder data, Catalogue catalogue, StudyPlanner planner) {
        this.reviews = new Reviews(data, catalogue);
        this.data = data;
        this.catalogue = catalogue;
        this.corrections = catalogue.corrections();
        this.planner = planner;
    }

    public List<CorrectionRow> dueSegs() {
        return corrections.nextSeg();
    }

    public SegDecision decide(CorrectionRow row) throws IOException {
        return new SegDecision(row.study(), data.withoutErasure(() -> decisionOn(row)));
    }

    private String decisionOn(CorrectionRow row) throws IOException {
        StudyRecord study = catalogue.studies().find(row.study()).orElse(null);
        if (study == null) {
            return "await-images";
        }
        if (!Files.exists(corrections.fileOf(row))) {
            return postponed(row, study, "It was not stored whole. Send it again.");
        }
        String reader = "";
        try {
            ReceivedSeg seg = new ReceivedSeg(corrections.fileOf(row));
            reader = seg.reader();
            return examine(row, study, seg);
        } catch (UnusableInputException none) {
            corrections.refuse(row, reader, SafeNames.oneLine(String.valueOf(none.getMessage())));
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: a SEG could not be examined, at {}", study.id(), List.of(failure.getStackTrace()));
            corrections.refuse(
                    row, reader, "It is damaged, or could not be examined (" + Causes.kindOf(failure) + ").");
        }
        return "not-a-correction";
    }

    private String examine(CorrectionRow row, StudyRecord study, ReceivedSeg seg) throws IOException {
        if (!study.hasResult()) {
            throw new UnusableInputException("The study has no analysis to correct.");
        }
        Map.Entry<String, Stack> flair = analysedFlairOf(study).orElse(null);
        if (flair == null) {
            return postponed(
                    row,
                    study,
                    "The FLAIR that was analysed is not among the study's images. Send it again, and this SEG is applied.");
        }
        Reviews.OpenReview review = reviews.open(study.id())
                .filter(open -> open.list().holdsDecisions())
                .orElse(null);
        if (review == null) {
            catalogue.database().transaction(() -> {
                corrections.postpone(row, study, AWAITS_ANALYSIS);
                if (!row.message().equals(AWAITS_ANALYSIS)) {
                    catalogue.studies().analyseAnew(study.id());
                }
            });
            return "await-images";
        }
        VoxelSet reported = review.list().decided().voxels();
        ReceivedSeg.Lesions lesions = seg.lesionsOn(flair.getValue(), reported);
        String origin = new Fingerprint()
                .add(InstanceIdentity.read(corrections.fileOf(row)).sopInstanceUid())
                .add(lesions.voxels().voxels())
                .hex();
        String leftOut = lesions.leftOut().isEmpty()
                ? ""
                : " Left out, as no lesions: " + String.join("; ", lesions.leftOut()) + ".";
        if (lesions.voxels().equals(reported) || corrections.hasApplied(study.id(), origin)) {
            throw new UnusableInputException(
                    lesions.voxels().equals(reported)
                            ? "It is unchanged: it marks exactly the lesions that were reported." + leftOut
                            : "It was applied before, and has been replaced since.");
        }
        corrections.noteOrigin(row, origin);
        List<String> doubts = new ArrayList<>(lesions.doubts());
        review.list().effectOf(lesions.voxels()).doubt().ifPresent(doubts::add);
        if (!showedTheseLesions(row.seenVersion(), review.result())) {
            doubts.add("It was drawn on version %d, and version %d has other images, another model or another prior."
                    .formatted(row.seenVersion(), review.result().version()));
        }
        if (!doubts.isEmpty()) {
            corrections.hold(
                    row,
                    seg.reader(),
                    SafeNames.oneLine(String.join(" ", doubts) + leftOut),
                    Json.text(new HeldSegs.HeldMask(flair.getKey(), lesions.voxels())));
            return "hold";
        }
        return accepted(row, study, review.list(), seg, lesions.voxels(), leftOut) ? "correct" : "await-images";
    }

    /** Release 0.2.0 kept no record of the inputs, and its SEG of a follow-up lacked the comparison's lesions. */
    private boolean showedTheseLesions(int version, IssuedResult current) {
        return catalogue
                .results()
                .find(current.study(), version)
                .map(seen -> seen.basis().isEmpty()
                        ? current.prior().equals(PriorLink.NONE)
                        : seen.basis().equals(current.basis()) && seen.prior().equals(current.prior()))
                .orElse(true);
    }

    private boolean accepted(
            CorrectionRow row, StudyRecord study, ReviewList list, ReceivedSeg seg, VoxelSet mask, String leftOut) {
        String name = seg.reader().isEmpty() ? "an unnamed reader" : seg.personName();
        Decided.Author author = SignOffs.now(name);
        Correction correction = Correction.of(
                author,
                name,
                list.flair(),
                list.priorUid(),
                list.drawnAs(mask, author).candidates());
        String notes = corrections
                        .lastApplied(study.id())
                        .filter(earlier -> earlier.flair().equals(list.flair()))
                        .map(earlier -> "It replaces the correction by " + earlier.reader() + ".")
                        .orElse("")
                + leftOut;
        AtomicBoolean accepted = new AtomicBoolean();
        catalogue.database().transaction(() -> {
            accepted.set(
                    corrections.acceptSeg(row, study, row.seenVersion(), correction, SafeNames.oneLine(notes.strip())));
            if (accepted.get()) {
                catalogue.audit().add(author.reader(), "corrected", study.id(), row.source());
            }
        });
        return accepted.get();
    }

    private String postponed(CorrectionRow row, StudyRecord study, String why) {
        corrections.postpone(row, study, why);
        return "await-images";
    }

    /** With its fingerprint. */
    private Optional<Map.Entry<String, Stack>> analysedFlairOf(StudyRecord study) {
        try {
            ChosenSeries chosen = planner.of(study).headers().choose();
            String analysed = catalogue
                    .results()
                    .current(study.id())
                    .map(IssuedResult::figures)
                    .map(FindingsSummary::flair)
                    .orElseGet(chosen::flairFingerprint);
            return chosen.flairWith(analysed).map(stack -> Map.entry(analysed, stack));
        } catch (UnusableInputException missing) {
            return Optional.empty();
        }
    }
}
