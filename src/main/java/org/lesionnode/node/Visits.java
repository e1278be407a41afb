package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.Examination;

/** The visits that may serve as priors: a row for each, and a file once it is analysed. They outlive the images. */
final class Visits {
    /** A visit whose job was lost must not delay its patient's studies for ever. */
    private static final Duration LONGEST_EXPECTATION = Duration.ofHours(12);

    private final Database database;
    private final Path folder;

    Visits(Database database, Path folder) throws IOException {
        this.database = database;
        this.folder = folder;
        Durably.createFolders(folder);
        database.update("""
                CREATE TABLE IF NOT EXISTS visits (
                  study TEXT PRIMARY KEY, uid TEXT NOT NULL,
                  patient TEXT NOT NULL, issuer TEXT NOT NULL, birth_date TEXT NOT NULL, sex TEXT NOT NULL,
                  date TEXT NOT NULL, time TEXT NOT NULL, acquisition TEXT NOT NULL,
                  since INTEGER NOT NULL, expected_until INTEGER NOT NULL,
                  unusable INTEGER NOT NULL DEFAULT 0, prior_moment TEXT NOT NULL DEFAULT '',
                  stored INTEGER NOT NULL DEFAULT 0)""");
        database.update("CREATE INDEX IF NOT EXISTS visits_by_patient ON visits (patient)");
        database.update("CREATE INDEX IF NOT EXISTS visits_by_age ON visits (since)");
    }

    static String fileName(StudyId study) {
        return study + ".visit";
    }

    Path recordOf(StudyId study) {
        return folder.resolve(fileName(study));
    }

    /** A new row is expected; a known one is left as it is. */
    void announce(StudyId study, Examination examination) {
        insert(study, examination, null, "NOTHING");
    }

    /** As {@link #announce}, but a known row takes the header's values, which may have been corrected. */
    void describe(StudyId study, Examination examination, @Nullable Acquisition acquisition) {
        insert(study, examination, acquisition, """
                UPDATE SET prior_moment = iif(patient = ?3, prior_moment, ''),
                  patient = ?3, issuer = ?4, birth_date = ?5, sex = ?6, date = ?7, time = ?8, acquisition = ?9""");
    }

    private void insert(StudyId study, Examination examination, @Nullable Acquisition acquisition, String ifKnown) {
        Person person = Person.of(examination.patient());
        database.update(
                """
                INSERT INTO visits (study, uid, patient, issuer, birth_date, sex, date, time, acquisition, since,
                  expected_until)
                VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) ON CONFLICT (study) DO\s""" + ifKnown,
                study,
                examination.studyUid(),
                person.id(),
                person.issuer(),
                person.birthDate(),
                person.sex(),
                examination.date(),
                examination.time(),
                Json.text(acquisition),
                System.currentTimeMillis(),
                endOfExpectation());
    }

    void sentForAnalysis(StudyId study, PriorChoice prior) {
        database.update(
                "UPDATE visits SET expected_until = ?, unusable = 0, prior_moment = ? WHERE study = ?",
                endOfExpectation(),
                prior.moment(),
                study);
    }

    /** A record without a row could never be found, or deleted. */
    synchronized void keep(StudyId study, Path record) throws IOException {
        if (find(study).isPresent()) {
            Durably.move(record, recordOf(study));
            database.update(
                    "UPDATE visits SET expected_until = 0, unusable = 0, stored = 1, since = ? WHERE study = ?",
                    System.currentTimeMillis(),
                    study);
        }
    }

    void expectNothing(StudyId study, boolean unusable) {
        database.update("UPDATE visits SET expected_until = 0, unusable = ? WHERE study = ?", unusable ? 1 : 0, study);
    }

    synchronized void forget(StudyId study) throws IOException {
        Files.deleteIfExists(recordOf(study));
        database.update("DELETE FROM visits WHERE study = ?", study);
    }

    void deleteOlderThan(Instant time) throws IOException {
        for (KnownVisit old :
                select("since <= ? AND expected_until <= ?", time.toEpochMilli(), System.currentTimeMillis())) {
            forget(old.study());
        }
    }

    Optional<KnownVisit> find(StudyId study) {
        return select("study = ?", study).stream().findFirst();
    }

    /** All under the same patient ID, whoever they are of. The latest first. */
    List<KnownVisit> underIdOf(KnownVisit visit) {
        return select(
                "patient = ? ORDER BY date DESC, time DESC, study",
                visit.person().id());
    }

    long countKept() {
        return database.count("SELECT count(*) FROM visits WHERE stored");
    }

    private static long endOfExpectation() {
        return Instant.now().plus(LONGEST_EXPECTATION).toEpochMilli();
    }

    private List<KnownVisit> select(String clauses, Object... values) {
        return database.query(this::read, "SELECT * FROM visits WHERE " + clauses, values);
    }

    private KnownVisit read(ResultSet row) throws SQLException {
        StudyId study = new StudyId(row.getString("study"));
        return new KnownVisit(
                study,
                row.getString("uid"),
                new Person(
                        row.getString("patient"),
                        row.getString("issuer"),
                        row.getString("birth_date"),
                        row.getString("sex")),
                new Moment(row.getString("date"), row.getString("time")),
                Json.parse(row.getString("acquisition"), Acquisition.class),
                Files.exists(recordOf(study)),
                row.getLong("expected_until") > System.currentTimeMillis(),
                row.getBoolean("unusable"),
                row.getString("prior_moment"));
    }
}
