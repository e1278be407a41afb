package org.lesionnode.node.review;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lesionnode.Causes;
import org.lesionnode.Fingerprint;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.receive.StudyPlanner;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.CorrectionTable.CorrectionRow;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether a received SEG is a reader's correction of its study. One that is sends the study to triage again. */
public final class SegExaminer {
    private static final Logger LOG = LoggerFactory.getLogger(SegExaminer.class);

    private final DataFolder data;
    private final Catalogue catalogue;
    private final CorrectionTable corrections;
    private final StudyPlanner planner;

    public SegExaminer(DataFolder data, Catalogue catalogue, StudyPlanner planner) {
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
        Correction earlier = corrections
                .lastApplied(study.id())
                .filter(each -> each.flair().equals(flair.getKey()))
                .orElse(null);
        IssuedResult current = catalogue.results().current(study.id()).orElseThrow();
        VoxelSet reported =
                issuedLesions(current, flair.getValue()).orElse(earlier == null ? VoxelSet.EMPTY : earlier.lesions());
        ReceivedSeg.Lesions lesions = seg.lesionsOn(flair.getValue(), reported);
        String origin = new Fingerprint()
                .add(InstanceIdentity.read(corrections.fileOf(row)).sopInstanceUid())
                .add(lesions.voxels().voxels())
                .hex();
        if (lesions.voxels().equals(reported) || corrections.hasApplied(study.id(), origin)) {
            throw new UnusableInputException(
                    lesions.voxels().equals(reported)
                            ? "It is unchanged: it marks exactly the lesions that were reported."
                            : "It was applied before, and has been replaced since.");
        }
        String reader = seg.reader().isEmpty() ? "an unnamed reader" : seg.reader();
        String notes = (earlier == null ? "" : "It replaces the correction by " + earlier.reader() + ". ")
                + (lesions.ignoredLabels().isEmpty()
                        ? ""
                        : "Left out, as no lesions: " + String.join(", ", lesions.ignoredLabels()) + ".");
        Correction drawn = Correction.ofMask(
                        UUID.randomUUID().toString(), reader, flair.getKey(), lesions.voxels(), earlier)
                .signedAs(seg.reader().isEmpty() ? reader : seg.personName());
        // A reader who started from a version with another comparison has not erased what only this one shows.
        boolean sawThese = catalogue
                .results()
                .find(study.id(), row.seenVersion())
                .filter(seen ->
                        seen.basis().equals(current.basis()) && seen.prior().equals(current.prior()))
                .isPresent();
        Correction correction = SignOffs.listOf(data, current)
                .filter(unused -> sawThese)
                .map(list -> list.drawnOn(drawn))
                .orElse(drawn);
        AtomicBoolean accepted = new AtomicBoolean();
        catalogue.database().transaction(() -> {
            accepted.set(corrections.acceptSeg(row, study, correction, origin, SafeNames.oneLine(notes.strip())));
            if (accepted.get()) {
                catalogue.audit().add(reader, "corrected", study.id(), row.source());
            }
        });
        return accepted.get() ? "correct" : "await-images";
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

    /** Absent if the result has no SEG, or its files have expired. */
    private Optional<VoxelSet> issuedLesions(IssuedResult result, Stack flair) {
        return result.series().stream()
                .map(series -> data.results(result.study(), series).resolve(ResultKind.SEG.fileName(1)))
                .filter(Files::exists)
                .findFirst()
                .map(file -> new ReceivedSeg(file).voxelsOn(flair));
    }
}
