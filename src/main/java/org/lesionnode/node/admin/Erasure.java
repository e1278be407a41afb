package org.lesionnode.node.admin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOPredicate;
import org.lesionnode.dicom.StrayHeader;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.receive.Inbox;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PatientKey;
import org.lesionnode.node.store.StudyRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes a patient from the data folder and the queues. The rows go last, so that one that is cut off can be repeated. */
public record Erasure(NodeParts node, Inbox inbox) {
    private static final Logger LOG = LoggerFactory.getLogger(Erasure.class);

    record ErasureResult(boolean erased, String message) {}

    ErasureResult erasePatientOf(StudyId study, String user) throws IOException {
        node.broker().requireUp();
        return node.data().erasing(() -> erase(study, user));
    }

    private ErasureResult erase(StudyId first, String user) throws IOException {
        Catalogue catalogue = node.catalogue();
        Set<StudyId> all = catalogue.patients().ofPatientOf(first);
        List<StudyRecord> records = all.stream()
                .flatMap(id -> catalogue.studies().find(id).stream())
                .toList();
        ErasureResult busy = new ErasureResult(
                false, "A study of this patient is being received or queued just now. Try again in a minute.");
        if (records.stream().anyMatch(study -> study.state() == StudyRecord.StudyState.CHOSEN)
                || !inbox.unlessReceiving(all, () -> {})) {
            return busy;
        }
        Set<StudyId> running = all.stream()
                .filter(study -> catalogue
                        .visits()
                        .find(study)
                        .filter(KnownVisit::expected)
                        .isPresent())
                .collect(Collectors.toCollection(HashSet::new));
        for (StudyRecord study : records) {
            if (study.state() == StudyRecord.StudyState.QUEUED) {
                running.add(study.id());
            } else {
                running.remove(study.id());
            }
        }
        for (StudyId study : all) {
            running.removeAll(node.broker().purge(study));
        }
        deleteStrays(
                all,
                records,
                catalogue.patients().keyOf(first).map(PatientKey::id).orElse(""));
        AtomicBoolean dropped = new AtomicBoolean();
        boolean done = inbox.unlessReceiving(all, () -> {
            for (StudyId study : all) {
                FileUtils.deleteDirectory(node.data().study(study).toFile());
                Files.deleteIfExists(catalogue.visits().recordOf(study));
                catalogue.audit().add(user, "erased", study, "");
                node.priors().clearExpectation(study);
            }
            dropped.set(catalogue.erase(all));
        });
        if (!done) {
            return busy;
        }
        all.forEach(study -> LOG.info("Study {}: erased", study));
        return new ErasureResult(
                true,
                "The patient is erased from the node (studies: %d). The PACS and earlier backups are not changed."
                                .formatted(all.size())
                        + (running.isEmpty()
                                ? ""
                                : " An analysis may still be running: its copy of the images goes when it ends, and nothing is sent.")
                        + (dropped.get()
                                ? ""
                                : " A backup is reading the catalogue, which drops the deleted rows afterwards."));
    }

    /** SEGs and unreadable instances, which may have come under another study's UID or under none. */
    private void deleteStrays(Set<StudyId> studies, List<StudyRecord> records, String patient) throws IOException {
        Catalogue catalogue = node.catalogue();
        IOPredicate<Path> isTheirs = file -> {
            StrayHeader header = StrayHeader.of(file);
            return records.stream().anyMatch(study -> header.mentions(study.uid()))
                    || (!patient.isEmpty()
                            && catalogue
                                    .patients()
                                    .digestOfId(header.patientId())
                                    .equals(patient));
        };
        for (CorrectionTable.CorrectionRow row : catalogue.corrections().withFile()) {
            if (studies.contains(row.study())
                    || isTheirs.test(catalogue.corrections().fileOf(row))) {
                catalogue.corrections().deleteFileOf(row);
            }
        }
        for (String name : DataFolder.namesIn(node.data().unreadable())) {
            if (isTheirs.test(node.data().unreadable().resolve(name))) {
                catalogue.unreadable().delete(name);
            }
        }
    }
}
