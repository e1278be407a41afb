package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.StoreClient;

/** Takes the images of a prior that is being retrieved, so that they never reach the inbox and set nothing off. */
final class PriorInbox {
    /** For so long a PACS may go on sending after a C-MOVE that was broken off, even by a restart. */
    private static final Duration AFTERMATH = Duration.ofHours(1);

    private final Database database;
    private final FollowUpSettings.@Nullable Source archive;
    private final Map<StudyId, Long> movingUntil = new ConcurrentHashMap<>();
    private final Map<StudyId, Path> folders = new HashMap<>();

    PriorInbox(Database database, FollowUpSettings.@Nullable Source archive) {
        this.database = database;
        this.archive = archive;
        database.update("CREATE TABLE IF NOT EXISTS moves (study TEXT PRIMARY KEY, until INTEGER NOT NULL)");
        database.update("DELETE FROM moves WHERE until < ?", System.currentTimeMillis());
        database.query(
                        row -> Map.entry(new StudyId(row.getString(1)), row.getLong(2)),
                        "SELECT study, until FROM moves")
                .forEach(move -> movingUntil.put(move.getKey(), move.getValue()));
    }

    static Path folderOf(String seriesUid, Path study) {
        return study.resolve(Names.digestOf(seriesUid));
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
        long until = Instant.now().plus(AFTERMATH).toEpochMilli();
        database.update("INSERT OR REPLACE INTO moves VALUES (?, ?)", study, until);
        movingUntil.put(study, until);
    }

    void moveEnded(StudyId study) {
        movingUntil.remove(study);
        database.update("DELETE FROM moves WHERE study = ?", study);
    }

    /** Whether our C-MOVE brings it. The same study from anyone else is meant for analysis. */
    boolean claims(StudyId study, IncomingInstance instance) {
        if (archive == null || movingUntil.getOrDefault(study, 0L) < System.currentTimeMillis()) {
            return false;
        }
        StoreClient line = archive.client().line();
        return instance.moveOriginator().isEmpty()
                ? instance.sender().callsItself(line.peer().title())
                : instance.moveOriginator().equals(line.title().text());
    }

    /** Leaves the file where it is when nobody waits for it any more. Nothing is synced: the PACS still has it. */
    synchronized void take(Path file, InstanceIdentity identity) throws IOException {
        Path study = folders.get(StudyId.of(identity.studyInstanceUid()));
        if (study != null && !identity.ownResult()) {
            Path series = Files.createDirectories(folderOf(identity.seriesInstanceUid(), study));
            Files.move(file, series.resolve(Names.imageFileOf(identity)), StandardCopyOption.REPLACE_EXISTING);
        }
    }
}
