package org.lesionnode.node.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.StudyId;

/** Every correction that a study has been sent, as a SEG or from the review page, and what became of it. */
public final class CorrectionTable {
    public enum CorrectionState {
        /** A SEG, until its study is analysed and its images are here. */
        WAITING,
        /** A SEG that may do harm, until a reader applies or discards it. */
        HELD,
        /** Its results are being made. */
        ACCEPTED,
        APPLIED,
        REFUSED
    }

    /**
     * The message may quote a segment's label: show it, but never log it.
     *
     * @param seenVersion the version of the result that the reader had before them; 0 if there was none
     */
    public record CorrectionRow(
            long id,
            StudyId study,
            Instant time,
            String source,
            CorrectionState state,
            String reader,
            String message,
            String file,
            int seenVersion) {}

    /** Over the latest correction of each study. */
    public record ReviewTotals(long studies, long modelLesions, long rejected, long added) {}

    private static final String IN_FORCE = "state IN ('ACCEPTED', 'APPLIED')";

    private final Database database;
    private final Path folder;

    CorrectionTable(Database database, Path folder) throws IOException {
        this.database = database;
        this.folder = folder;
        DurableFiles.createFolders(folder);
    }

    /** A SEG that is here already is examined again only if it was refused, since the cause may have gone. */
    public synchronized void keepSeg(StudyId study, Path seg, String source) throws IOException {
        String name;
        try (InputStream content = Files.newInputStream(seg)) {
            name = DigestUtils.sha256Hex(content) + ".dcm";
        }
        // The row comes first: a file without one would never expire.
        if (select("file = ?", name).isEmpty()) {
            // A reader in a viewer cannot have seen a version that no destination had yet.
            database.update("""
                    INSERT INTO corrections (study, time, source, state, file, seen_version) VALUES (?1, ?2, ?3, 'WAITING', ?4, coalesce(
                        (SELECT max(version) FROM deliveries WHERE study = ?1 AND state = 'SENT' AND version > 0),
                        (SELECT max(version) FROM results WHERE study = ?1), 0))""", study, System.currentTimeMillis(), source, name);
        }
        DurableFiles.move(seg, folder.resolve(name));
        database.update(
                "UPDATE corrections SET tried = 0, message = iif(state IN ('WAITING', 'REFUSED'), '', message), state = iif(state = 'REFUSED', 'WAITING', state) WHERE file = ?",
                name);
    }

    public Path fileOf(CorrectionRow row) {
        return folder.resolve(row.file());
    }

    /** At most one: the oldest SEG whose study is at rest, and has had images since it was last tried. */
    public synchronized List<CorrectionRow> nextSeg() {
        return select("""
                state = 'WAITING' AND EXISTS (SELECT 1 FROM studies WHERE studies.id = study AND has_files AND arrivals = examined
                  AND arrivals != tried AND (studies.state IN ('ANALYSED', 'REFUSED', 'SKIPPED')
                        OR (studies.state = 'FAILED' AND studies.id IN (SELECT study FROM results))))
                ORDER BY id LIMIT 1""");
    }

    public void postpone(CorrectionRow row, StudyRecord study, String message) {
        database.update(
                "UPDATE corrections SET tried = ?, message = ? WHERE id = ?", study.arrivals(), message, row.id());
    }

    public void refuse(CorrectionRow row, String reader, String message) {
        database.update(
                "UPDATE corrections SET state = 'REFUSED', reader = ?, message = ? WHERE id = ?",
                reader,
                message,
                row.id());
    }

    /** The content is what a later choice needs of the SEG. */
    public void hold(CorrectionRow row, String reader, String message, String content) {
        database.update(
                "UPDATE corrections SET state = 'HELD', reader = ?, message = ?, content = ? WHERE id = ?",
                reader,
                message,
                content,
                row.id());
    }

    public String contentOf(CorrectionRow row) {
        return String.join(
                "",
                database.query(
                        found -> found.getString(1),
                        "SELECT content FROM corrections WHERE id = ? AND state = 'HELD'",
                        row.id()));
    }

    /** A digest by which the SEG is known if it comes again with other bytes. */
    public void noteOrigin(CorrectionRow row, String origin) {
        database.update("UPDATE corrections SET origin = ? WHERE id = ?", origin, row.id());
    }

    /** Those that are held, and those that were refused and are neither discarded nor expired. The newest first. */
    public List<CorrectionRow> unresolvedSegs() {
        return select("state IN ('HELD', 'REFUSED') AND file != '' ORDER BY id DESC");
    }

    /** False if it has been applied meanwhile. */
    public synchronized boolean discard(CorrectionRow row, String note) throws IOException {
        boolean discarded = !database.query(
                        found -> found.getInt(1),
                        "UPDATE corrections SET state = 'REFUSED', content = '', message = message || ' ' || ? WHERE id = ? AND state IN ('HELD', 'REFUSED') RETURNING 1",
                        note,
                        row.id())
                .isEmpty();
        if (discarded) {
            deleteFileOf(row);
        }
        return discarded;
    }

    /** For what is refused as it comes. One note is enough for an origin that comes again. */
    public void noteRefused(StudyId study, String source, String origin, String reader, String message) {
        database.update("""
                INSERT INTO corrections (study, time, source, state, origin, reader, message) SELECT ?1, ?2, ?3, 'REFUSED', ?4, ?5, ?6
                WHERE EXISTS (SELECT 1 FROM studies WHERE id = ?1) AND NOT EXISTS (SELECT 1 FROM corrections WHERE study = ?1 AND origin = ?4)""", study, System.currentTimeMillis(), source, origin, reader, message);
    }

    /** Returns false, and changes nothing, when the study is no longer as it was read. */
    public boolean acceptSeg(
            CorrectionRow row, StudyRecord study, int seenVersion, Correction correction, String message) {
        return accept(study, correction, correction.reader(), message, () -> {
            database.update("UPDATE corrections SET seen_version = ? WHERE id = ?", seenVersion, row.id());
            return row.id();
        });
    }

    /** As {@link #acceptSeg}. The row has the name as it was given, which is that of the reader's account. */
    public boolean acceptSignOff(
            StudyRecord study, int seenVersion, Correction correction, String source, String message) {
        return accept(
                study,
                correction,
                Objects.requireNonNullElse(correction.personName(), correction.reader()),
                message,
                () -> database.count(
                        "INSERT INTO corrections (study, time, source, state, seen_version) VALUES (?, ?, ?, 'ACCEPTED', ?) RETURNING id",
                        study.id(),
                        System.currentTimeMillis(),
                        source,
                        seenVersion));
    }

    // One transaction, so that after a kill the correction is either unknown or certain to be reissued.
    private boolean accept(StudyRecord study, Correction correction, String reader, String message, LongSupplier row) {
        AtomicBoolean current = new AtomicBoolean();
        database.transaction(() -> {
            current.set(database.count(
                            "SELECT count(*) FROM studies WHERE id = ? AND has_files AND state NOT IN ('CHOSEN', 'QUEUED') AND arrivals = ?2 AND examined = ?2 AND inputs = ?3",
                            study.id(),
                            study.arrivals(),
                            study.inputs())
                    == 1);
            if (current.get()) {
                database.update(OverrideTable.REVISE + "id = ?", study.id());
                database.update("""
                        UPDATE details SET automatic = figures FROM current_results result
                        WHERE details.study = ?1 AND result.study = ?1 AND figures != ''
                            AND figures ->> 'review' IS NULL AND figures ->> 'carriedOver' IS NOT 1""", study.id());
                database.update("""
                        UPDATE corrections SET state = 'REFUSED', message = 'Its analysis did not end well, and a later correction took its place. ' || message
                        WHERE study = ? AND state = 'ACCEPTED'""", study.id());
                database.update(
                        "UPDATE corrections SET state = 'ACCEPTED', reader = ?, message = ?, content = ?, revision = (SELECT revision FROM studies WHERE studies.id = study) WHERE id = ?",
                        reader,
                        message,
                        Json.text(correction),
                        row.getAsLong());
            }
        });
        return current.get();
    }

    public boolean hasApplied(StudyId study, String origin) {
        return !select("study = ? AND origin = ? AND " + IN_FORCE, study, origin)
                .isEmpty();
    }

    /** The latest that was accepted, which every further analysis of the study takes over. */
    public Optional<Correction> inForce(StudyId study) {
        return latest(study, IN_FORCE);
    }

    /** The one that the current result shows, and on which a reader builds. */
    public Optional<Correction> lastApplied(StudyId study) {
        return latest(study, "state = 'APPLIED'");
    }

    private Optional<Correction> latest(StudyId study, String condition) {
        return database
                .query(
                        row -> row.getString(1),
                        "SELECT content FROM corrections WHERE study = ? AND " + condition
                                + " ORDER BY revision DESC LIMIT 1",
                        study)
                .stream()
                .findFirst()
                .map(content -> Json.parse(content, Correction.class));
    }

    public Optional<CorrectionRow> accepted(StudyId study) {
        return select("study = ? AND state = 'ACCEPTED' ORDER BY revision DESC", study).stream()
                .findFirst();
    }

    public void applied(CorrectionRow row, SignedReview review, String note) {
        database.update(
                "UPDATE corrections SET state = 'APPLIED', message = trim(message || ' ' || ?), model_lesions = ?, rejected = ?, added = ? WHERE id = ?",
                note,
                review.modelLesions(),
                review.rejected(),
                review.added(),
                row.id());
    }

    public List<CorrectionRow> of(StudyId study) {
        return select("study = ? ORDER BY id DESC", study);
    }

    public List<CorrectionRow> withoutStudy(int count) {
        return select("state = 'WAITING' AND study NOT IN (SELECT id FROM studies) ORDER BY id DESC LIMIT ?", count);
    }

    public List<CorrectionRow> withFile() {
        return select("file != ''");
    }

    public ReviewTotals totals() {
        return database.query(
                        row -> new ReviewTotals(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)), """
                SELECT count(*), total(model_lesions), total(rejected), total(added)
                FROM (SELECT max(revision), model_lesions, rejected, added FROM corrections WHERE state = 'APPLIED' GROUP BY study)""")
                .get(0);
    }

    /** A SEG that still waits is kept as long as a visit, and so is what a correction says. */
    public void deleteOlderThan(Instant files, Instant rest) throws IOException {
        for (CorrectionRow row : select(
                "file != '' AND time <= ? AND (state IN ('APPLIED', 'REFUSED', 'HELD') OR time <= ?)",
                files.toEpochMilli(),
                rest.toEpochMilli())) {
            deleteFileOf(row);
        }
        database.update(
                "DELETE FROM corrections WHERE time <= ? AND file = '' AND study NOT IN (SELECT id FROM studies WHERE has_files)",
                rest.toEpochMilli());
    }

    public synchronized void deleteFileOf(CorrectionRow row) throws IOException {
        Files.deleteIfExists(fileOf(row));
        database.update(
                "UPDATE corrections SET file = '', state = iif(state IN ('WAITING', 'HELD'), 'REFUSED', state) WHERE id = ?",
                row.id());
    }

    private List<CorrectionRow> select(String clauses, Object... values) {
        return database.query(
                row -> new CorrectionRow(
                        row.getLong("id"),
                        new StudyId(row.getString("study")),
                        Instant.ofEpochMilli(row.getLong("time")),
                        row.getString("source"),
                        CorrectionState.valueOf(row.getString("state")),
                        row.getString("reader"),
                        row.getString("message"),
                        row.getString("file"),
                        row.getInt("seen_version")),
                "SELECT id, study, time, source, state, reader, message, file, seen_version FROM corrections WHERE "
                        + clauses,
                values);
    }
}
