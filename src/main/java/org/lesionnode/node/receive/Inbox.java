package org.lesionnode.node.receive;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.Sender;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorInbox;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.StudyMetadata;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyTable;
import org.lesionnode.node.store.UnreadableInstances;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores instances, and knows when a study is complete. The catalogue is written once for each association and study,
 * not for each instance: the folder itself is the list of images.
 */
public final class Inbox {
    private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);
    private static final int WRITE_BUFFER_BYTES = 128 * 1024;

    private final DataFolder data;
    private final Catalogue catalogue;
    private final StudyTable studies;
    private final UnreadableInstances unreadable;
    private final PriorSelector priors;
    private final PriorInbox priorInbox;
    private final Metrics metrics;
    private final QueueLimit limit;
    private final Duration quietPeriod;
    private final Map<StudyId, Set<Sender>> senders = new HashMap<>();
    /** By {@link System#nanoTime}, which a change of the clock does not move. */
    private final Map<StudyId, Long> quietSince = new HashMap<>();

    private @Nullable Long opened;

    public Inbox(
            DataFolder data,
            Catalogue catalogue,
            PriorSelector priors,
            PriorInbox priorInbox,
            Metrics metrics,
            QueueLimit limit,
            Duration quietPeriod) {
        this.limit = limit;
        this.data = data;
        this.catalogue = catalogue;
        this.studies = catalogue.studies();
        this.unreadable = catalogue.unreadable();
        this.priors = priors;
        this.priorInbox = priorInbox;
        this.metrics = metrics;
        this.quietPeriod = quietPeriod;
    }

    public void store(IncomingInstance instance) throws IOException {
        long start = System.nanoTime();
        Path file = data.scratch().unusedPath();
        Metrics.Intake result = Metrics.Intake.NOT_STORED;
        try {
            download(instance, file);
            result = file(file, InstanceIdentity.read(file), instance);
        } catch (UnusableInputException unusable) {
            // The name of our scratch file would use up the 64 characters that the sender is told.
            String cause = String.valueOf(unusable.getMessage()).replace(" " + file.getFileName(), "");
            LOG.warn("Refused an instance from {}: {}", instance.sender(), cause);
            unreadable.keep(file, instance.sender().toString(), cause);
            result = Metrics.Intake.UNREADABLE;
            throw new UnusableInputException(cause, unusable);
        } finally {
            metrics.instance(result, Duration.ofNanos(System.nanoTime() - start));
            Files.deleteIfExists(file);
        }
    }

    private void download(IncomingInstance instance, Path file) throws IOException {
        data.requireRoom();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), WRITE_BUFFER_BYTES)) {
            instance.writeTo(out);
        } catch (UnusableInputException tooLarge) {
            // Only the fact is kept: a few attempts at such an instance would fill the disk.
            Files.write(file, new byte[0]);
            throw tooLarge;
        }
    }

    private Metrics.Intake file(Path file, InstanceIdentity identity, IncomingInstance instance) throws IOException {
        StudyId study = StudyId.of(identity.studyInstanceUid());
        boolean seg = ReceivedSeg.isSeg(identity);

        if (seg ? ReceivedSeg.isAsIssued(identity) : identity.ownResult()) {
            if (seg) {
                catalogue
                        .corrections()
                        .noteRefused(
                                study,
                                sourceOf(instance),
                                SafeNames.digestOf(identity.sopInstanceUid()),
                                "",
                                "It is the node's own SEG, under the UID that it was sent with. An edited copy needs a new SOP Instance UID.");
            }
            return Metrics.Intake.OWN_RESULT;
        }
        if (priorInbox.claims(study, instance)) {
            priorInbox.take(file, identity);
            return Metrics.Intake.PRIOR;
        }
        if (seg) {
            catalogue.corrections().keepSeg(study, file, sourceOf(instance));
            return Metrics.Intake.STORED;
        }
        hold(study, identity.studyInstanceUid(), instance.sender(), file);
        DurableFiles.move(file, data.images(study).resolve(SafeNames.imageFileOf(identity)));
        return Metrics.Intake.STORED;
    }

    private static String sourceOf(IncomingInstance seg) {
        return "SEG from " + seg.sender();
    }

    private synchronized void hold(StudyId study, String uid, Sender sender, Path image) throws IOException {
        if (!senders.getOrDefault(study, Set.of()).contains(sender)) {
            String printableUid = uid.replaceAll("[^\\w.-]", "?");
            DurableFiles.createFolders(data.images(study));
            Optional<Examination> header = StudyMetadata.examinationIn(image)
                    .filter(examination -> !examination.patient().id().isEmpty());
            catalogue.database().transaction(() -> {
                header.ifPresent(examination -> {
                    priors.arriving(study, examination);
                    // Triage indexes it again, by an image that is sure to have the patient's ID.
                    catalogue.patients().index(study, examination.patient());
                });
                studies.arrived(study, printableUid, sender.toString(), sender.calledTitle());
            });
            senders.computeIfAbsent(study, unused -> new HashSet<>()).add(sender);
            sender.whenGone(() -> release(study, sender));
            LOG.info("Study {}: receiving {} from {}", study, printableUid, sender);
        }
    }

    private synchronized void release(StudyId study, Sender sender) {
        senders.computeIfPresent(study, (unused, open) -> open.remove(sender) && open.isEmpty() ? null : open);
        quietSince.put(study, System.nanoTime());
        try {
            studies.senderLeft(study);
        } catch (UncheckedIOException failure) {
            LOG.warn("Study {}: the time of its last image was not recorded: {}", study, failure.getMessage());
        }
    }

    /** A restart counts as an arrival, so that a sender that was cut off has time to go on. */
    public synchronized List<StudyRecord> completeStudies() {
        limit.backlog();
        long now = System.nanoTime();
        if (opened == null) {
            opened = now;
        }
        if (now - opened < quietPeriod.toNanos()) {
            return List.of();
        }
        quietSince.values().removeIf(since -> now - since >= quietPeriod.toNanos());
        return studies.unexamined().stream()
                .filter(study -> !senders.containsKey(study.id())
                        && !quietSince.containsKey(study.id())
                        && !priors.holds(study.id()))
                .toList();
    }

    /** Whether no image has come since the record was read, and none is coming. */
    synchronized boolean isUntouched(StudyRecord study) {
        return !senders.containsKey(study.id())
                && studies.find(study.id())
                        .filter(now -> now.arrivals() == study.arrivals())
                        .isPresent();
    }

    /** Runs a deletion, during which no association can begin for any study. False if one is open for one of these. */
    public synchronized boolean unlessReceiving(Collection<StudyId> some, IORunnable deletion) throws IOException {
        if (some.stream().anyMatch(senders::containsKey)) {
            return false;
        }
        deletion.run();
        return true;
    }

    /** For the studies that an earlier release received. */
    public void indexPatients() {
        for (StudyId study : catalogue.patients().unindexed()) {
            StudyMetadata.examinationIn(data.images(study))
                    .ifPresent(header -> catalogue.patients().index(study, header.patient()));
        }
    }

    /** Moves a study's files out of reach of new arrivals, unless some have come. */
    synchronized boolean evict(StudyRecord study, Path target) throws IOException {
        if (!isUntouched(study)) {
            return false;
        }
        if (Files.exists(data.study(study.id()))) {
            Files.move(data.study(study.id()), target);
        }
        studies.filesDeleted(study.id());
        return true;
    }

    QueueLimit limit() {
        return limit;
    }
}
