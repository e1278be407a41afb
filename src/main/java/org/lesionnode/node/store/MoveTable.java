package org.lesionnode.node.store;

import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.lesionnode.node.files.StudyId;

/** The C-MOVEs that the node has asked for and not seen end. They are also held in memory: every C-STORE asks. */
public final class MoveTable {
    private final Database database;
    private final Map<StudyId, Long> activeUntil = new ConcurrentHashMap<>();

    MoveTable(Database database) {
        this.database = database;
        database.update("DELETE FROM moves WHERE until < ?", System.currentTimeMillis());
        database.query(
                        row -> Map.entry(new StudyId(row.getString(1)), row.getLong(2)),
                        "SELECT study, until FROM moves")
                .forEach(move -> activeUntil.put(move.getKey(), move.getValue()));
    }

    public void begin(StudyId study, Instant until) {
        database.update("INSERT OR REPLACE INTO moves VALUES (?, ?)", study, until.toEpochMilli());
        activeUntil.put(study, until.toEpochMilli());
    }

    public void end(StudyId study) {
        activeUntil.remove(study);
        database.update("DELETE FROM moves WHERE study = ?", study);
    }

    public boolean isActive(StudyId study) {
        return activeUntil.getOrDefault(study, 0L) >= System.currentTimeMillis();
    }
}
