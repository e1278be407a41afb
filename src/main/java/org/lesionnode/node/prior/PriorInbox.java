package org.lesionnode.node.prior;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.MoveTable;

/** Takes the images of a prior that is being retrieved, so that they never reach the inbox or start an analysis. */
public final class PriorInbox {
    /** For so long a PACS may go on sending after a C-MOVE that was broken off, even by a restart. */
    private static final Duration LATE_ARRIVAL_WINDOW = Duration.ofHours(1);

    private final AtomicLong arrivals = new AtomicLong();
    private final MoveTable moves;
    private final @Nullable QueryClient archive;
    private final Map<StudyId, Path> folders = new HashMap<>();

    public PriorInbox(MoveTable moves, @Nullable QueryClient archive) {
        this.moves = moves;
        this.archive = archive;
    }

    static Path folderOf(String seriesUid, Path study) {
        return study.resolve(SafeNames.digestOf(seriesUid));
    }

    /** Until the result is closed, the study's images go to the folder, each series to a subfolder. */
    synchronized Closeable collect(StudyId study, Path folder) {
        folders.put(study, folder);
        return () -> stopCollecting(study);
    }

    private synchronized void stopCollecting(StudyId study) {
        folders.remove(study);
    }

    void moveBegins(StudyId study) {
        moves.begin(study, Instant.now().plus(LATE_ARRIVAL_WINDOW));
    }

    void moveEnded(StudyId study) {
        moves.end(study);
    }

    /** Whether our C-MOVE brings it; some archives name themselves as its originator. The same study from anyone else is meant for analysis. */
    public boolean claims(StudyId study, IncomingInstance instance) {
        if (archive == null || !moves.isActive(study)) {
            return false;
        }
        StoreClient line = archive.line();
        return instance.moveOriginator().isEmpty()
                ? instance.sender().callsItself(line.peer().title())
                : List.of(line.title().text(), line.peer().title().text()).contains(instance.moveOriginator());
    }

    /** Leaves the file where it is when nobody waits for it any more. Nothing is synced: the PACS still has it. */
    public synchronized void take(Path file, InstanceIdentity identity) throws IOException {
        Path study = folders.get(StudyId.of(identity.studyInstanceUid()));
        if (study != null && !identity.ownResult()) {
            arrivals.incrementAndGet();
            Path series = Files.createDirectories(folderOf(identity.seriesInstanceUid(), study));
            Files.move(file, series.resolve(SafeNames.imageFileOf(identity)), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Counts the instances that have come for any prior, even twice. */
    long arrivals() {
        return arrivals.get();
    }
}
