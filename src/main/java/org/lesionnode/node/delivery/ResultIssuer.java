package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.SignedReview;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes an analysis's result the current version of its study's, and lists the deliveries of that version. */
record ResultIssuer(Catalogue catalogue, ResultStore store, Destinations destinations) {
    private static final Logger LOG = LoggerFactory.getLogger(ResultIssuer.class);

    private static final String NOT_SIGNED =
            "The images, the model or the prior changed before it was applied. Its decisions are carried over,"
                    + " but the new version is not signed.";

    /** Returns false if the outcome is dropped, because a later job or version has overtaken it. */
    boolean issue(Outcome outcome, List<Path> files, ScratchFolder folder) throws IOException {
        StudyId study = outcome.study();
        Path json = folder.folder().resolve(Result.FILE);
        Result result = Files.exists(json) ? ResultJson.parse(Files.readString(json)) : null;
        Map<String, List<Path>> series = ResultStore.seriesAmong(files);
        List<String> names = List.copyOf(series.keySet());
        // Only this thread adds versions, so the current one stays so until the transaction.
        IssuedResult current = catalogue.results().current(study).orElse(null);
        if (current != null && current.job().equals(outcome.inputs())) {
            return true;
        }
        int currentVersion = current == null ? 0 : current.version();
        boolean unchanged = current != null
                && (result == null
                        ? names.equals(current.series())
                        : result.id().equals(current.id()));
        int version = unchanged ? currentVersion : currentVersion + 1;
        if (result != null && result.version().number() != version) {
            LOG.info("Study {}: its outcome follows an earlier version, so it is analysed again", study);
            catalogue.studies().analyseAnew(study);
            return false;
        }

        List<SeriesReference> reports = new ArrayList<>();
        for (String name : names) {
            if (!unchanged && result != null) {
                // An outcome that was cut off or overtaken may have left this series, with another time of issue.
                store.deleteSeries(study, name);
            }
            store.keepSeries(study, name, Objects.requireNonNull(series.get(name)), folder);
            catalogue
                    .resultSeries()
                    .note(study, name)
                    .filter(unused -> isReport(name))
                    .ifPresent(reports::add);
        }
        AtomicBoolean awaited = new AtomicBoolean();
        catalogue.database().transaction(() -> {
            awaited.set(catalogue
                    .studies()
                    .find(study)
                    .filter(now -> now.inputs().equals(outcome.inputs()))
                    .isPresent());
            if (awaited.get()) {
                if (!unchanged) {
                    catalogue.results().add(study, version, outcome.inputs(), result, outcome.figures());
                }
                catalogue.results().confirm(study, version, names, reports);
                catalogue.overrides().succeeded(study);
                settleCorrection(outcome, result);
                listDeliveries(catalogue.results().current(study).orElseThrow());
            }
        });
        return awaited.get();
    }

    private static boolean isReport(String series) {
        return List.of(ResultKind.SR.key(), ResultKind.PDF.key()).contains(SeriesNames.kindOf(series));
    }

    private void listDeliveries(IssuedResult result) {
        for (String name : result.series()) {
            destinations.all().stream()
                    .filter(destination -> destination.takes(name, result.isSigned()))
                    .forEach(destination -> catalogue
                            .deliveries()
                            .addIfAbsent(result.study(), result.version(), name, destination.name()));
        }
        catalogue.deliveries().supersede(result.study(), result.version());
    }

    private void settleCorrection(Outcome outcome, @Nullable Result result) {
        StudyId study = outcome.study();
        CorrectionTable corrections = catalogue.corrections();
        SignedReview signed =
                outcome.figures() == null ? null : outcome.figures().review();
        SignedReview applied = result == null ? signed : SignedReview.of(result);
        corrections.accepted(study).ifPresent(row -> {
            if (applied != null && corrections.inForce(study).orElseThrow().id().equals(applied.id())) {
                corrections.applied(row, applied, signed == null ? NOT_SIGNED : "");
            } else {
                corrections.refuse(
                        row, row.reader(), "The study was analysed without it, because another FLAIR is used now.");
            }
        });
    }
}
