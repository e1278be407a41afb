package org.lesionnode.node.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;

/** Who did what to which study, and when. It names studies by their ids alone, and is never cut. */
public final class AuditTable {
    /** The study is empty for an action on the whole node. */
    public record AuditEntry(Instant time, String user, String action, String study, String detail) {}

    /** An open page asks again every few seconds. */
    private static final Duration ONE_VIEW = Duration.ofMinutes(10);

    private static final String VIEWED = "viewed";

    private final Database database;

    AuditTable(Database database) {
        this.database = database;
    }

    public void add(String user, String action, @Nullable StudyId study, String detail) {
        database.update(
                "INSERT INTO audit VALUES (?, ?, ?, ?, ?)",
                System.currentTimeMillis(),
                SafeNames.oneLine(user),
                action,
                Objects.toString(study, ""),
                SafeNames.oneLine(detail));
    }

    public synchronized void viewed(String user, StudyId study) {
        long now = System.currentTimeMillis();
        if (database.count(
                        "SELECT count(*) FROM audit WHERE study = ? AND user = ? AND action = ? AND time BETWEEN ? AND ?",
                        study,
                        user,
                        VIEWED,
                        now - ONE_VIEW.toMillis(),
                        now)
                == 0) {
            add(user, VIEWED, study, "");
        }
    }

    /** The newest first. An empty study is any. */
    public List<AuditEntry> latest(String study, int offset, int count) {
        return database.query(
                row -> new AuditEntry(
                        Instant.ofEpochMilli(row.getLong("time")),
                        row.getString("user"),
                        row.getString("action"),
                        row.getString("study"),
                        row.getString("detail")),
                "SELECT * FROM audit WHERE ?1 = '' OR study = ?1 ORDER BY rowid DESC LIMIT ?2 OFFSET ?3",
                study,
                count,
                offset);
    }
}
