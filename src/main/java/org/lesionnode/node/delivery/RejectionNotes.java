package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.JpegCopy;
import org.lesionnode.dicom.result.RejectionNote;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Attempt;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.DeliveryTable.DeliveryRow;
import org.lesionnode.node.store.DeliveryTable.SentEncoding;

/** Tells a destination to reject the earlier versions of a result, once it has stored the whole of the current one. */
record RejectionNotes(DataFolder data, Catalogue catalogue) {
    /** Called for each delivery that the destination has confirmed. */
    void after(DeliveryRow sent) {
        DeliveryTable deliveries = catalogue.deliveries();
        StudyId study = sent.study();
        if (SeriesNames.isRejectionNote(sent.series())) {
            deliveries.rejectedAt(sent.destination(), study, sent.version());
            return;
        }
        boolean current = catalogue
                .results()
                .current(study)
                .filter(result -> result.version() == sent.version())
                .isPresent();
        boolean whole = deliveries.unsent(study).stream()
                .noneMatch(row -> row.destination().equals(sent.destination()));
        if (current && whole && !replacedBy(sent).isEmpty()) {
            String note = SeriesNames.ofRejectionNote(sent.version(), sent.destination());
            deliveries.addIfAbsent(study, sent.version(), note, sent.destination());
            catalogue.schedule().schedule(new Attempt(study, note, sent.destination(), 0, 0, 0));
        }
    }

    /** An archive may refuse a whole note for one instance that it does not have, as dcm4chee does. */
    void refused(DeliveryRow note) {
        catalogue.deliveries().forgetUnconfirmedAt(note.destination(), note.study(), note.version());
    }

    /** Writes the note for its next attempt. False if there is nothing left to list, or its UIDs are not known. */
    boolean write(DeliveryRow note) throws IOException {
        StudyId study = note.study();
        List<SeriesReference> replaced = new ArrayList<>();
        for (DeliveryRow row : replacedBy(note)) {
            catalogue
                    .resultSeries()
                    .note(study, row.series())
                    .map(series -> asSent(series, row))
                    .ifPresent(replaced::add);
        }
        if (replaced.isEmpty()) {
            return false;
        }
        Path successor = data.results(
                study,
                catalogue
                        .results()
                        .find(study, note.version())
                        .orElseThrow()
                        .series()
                        .get(0));
        try (ScratchFolder scratch = data.scratch().subfolder()) {
            Path file = RejectionNote.write(
                    replaced,
                    successor.resolve(DataFolder.namesIn(successor).get(0)),
                    note.version(),
                    scratch.folder().resolve("rejection-note.dcm"));
            ResultStore store = new ResultStore(data);
            Path kept = data.results(study, note.series()).resolve(file.getFileName());
            // A repeated instance must have the same bytes, and each note has its own time.
            if (Files.exists(kept) && !InstanceIdentity.read(kept).equals(InstanceIdentity.read(file))) {
                store.deleteSeries(study, note.series());
            }
            store.keepSeries(study, note.series(), List.of(file), scratch);
        }
        return true;
    }

    private List<DeliveryRow> replacedBy(DeliveryRow current) {
        return catalogue.deliveries().replacedAt(current.destination(), current.study(), current.version()).stream()
                .filter(row -> !SeriesNames.isRejectionNote(row.series()))
                .toList();
    }

    /** When it is not known in which encoding an overlay went, both sets of UIDs are listed. */
    private static SeriesReference asSent(SeriesReference series, DeliveryRow row) {
        List<String> held = series.instanceUids().stream()
                .limit(row.mayHoldMore() ? Long.MAX_VALUE : row.held())
                .toList();
        List<String> uids = new ArrayList<>(row.encoding() == SentEncoding.JPEG ? List.of() : held);
        if (row.encoding() != SentEncoding.ORIGINAL
                && SeriesNames.kindOf(row.series()).equals(ResultKind.OVERLAY.key())) {
            held.forEach(uid -> uids.add(JpegCopy.uidOf(uid)));
        }
        return new SeriesReference(series.seriesUid(), series.sopClassUid(), uids);
    }
}
