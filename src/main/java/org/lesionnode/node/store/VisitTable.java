package org.lesionnode.node.store;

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
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.Examination;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.StudyId;

/** The visits that may serve as priors: a row for each, and a file once it is analysed. They outlive the images. */
public final class VisitTable {
    /** A visit whose job was lost must not delay its patient's studies for ever. */
    private static final Duration LONGEST_EXPECTATION = Duration.ofHours(12);

    private final Database database;
    private final Path folder;
    private final PatientSecret secret;
    private final String siteIssuer;

    VisitTable(Database database, Path folder, PatientSecret secret, String siteIssuer) throws IOException {
        this.secret = secret;
        this.siteIssuer = siteIssuer;
        this.database = database;
        this.folder = folder;
        DurableFiles.createFolders(folder);
    }

    public static String fileName(StudyId study) {
        return study + ".visit";
    }

    public Path recordOf(StudyId study) {
        return folder.resolve(fileName(study));
    }

    public PatientKey keyOf(Examination.Patient patient) {
        return PatientKey.of(patient, siteIssuer, secret);
    }

    /** A new row is expected; a known one is left as it is. */
    public void announce(StudyId study, Examination examination) {
        insert(study, examination, null, endOfExpectation(), "NOTHING");
    }

    /** A study that only the PACS holds. Nothing waits for it, even if the process dies next. */
    public void noteInArchive(StudyId study, Examination examination) {
        insert(study, examination, null, 0, "NOTHING");
    }

    /** As {@link #announce}, but a known row takes the header's values, which may have been corrected. */
    public void describe(StudyId study, Examination examination, @Nullable Acquisition acquisition) {
        insert(study, examination, acquisition, endOfExpectation(), """
                UPDATE SET prior_moment = iif(patient = ?3, prior_moment, ''),
                  patient = ?3, issuer = ?4, birth_date = ?5, sex = ?6, date = ?7, time = ?8, acquisition = ?9""");
    }

    private void insert(
            StudyId study,
            Examination examination,
            @Nullable Acquisition acquisition,
            long expectedUntil,
            String ifKnown) {
        PatientKey patientKey = keyOf(examination.patient());
        database.update(
                """
                INSERT INTO visits (study, uid, patient, issuer, birth_date, sex, date, time, acquisition, since,
                  expected_until)
                VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) ON CONFLICT (study) DO\s""" + ifKnown,
                study,
                examination.studyUid(),
                patientKey.id(),
                patientKey.issuer(),
                patientKey.birthDate(),
                patientKey.sex(),
                examination.date(),
                examination.time(),
                Json.text(acquisition),
                System.currentTimeMillis(),
                expectedUntil);
    }

    /** The visit as its record is now. */
    public PriorLink linkTo(KnownVisit prior) {
        return new PriorLink(
                prior.study().text(), prior.dateTime().sortKey(), VisitRecord.digestOf(recordOf(prior.study())));
    }

    public void sentForAnalysis(StudyId study, PriorLink prior) {
        database.update(
                "UPDATE visits SET expected_until = ?, unusable = 0, prior_study = ?, prior_moment = ?, prior_digest = ? WHERE study = ?",
                endOfExpectation(),
                prior.study(),
                prior.moment(),
                prior.digest(),
                study);
    }

    /** A record without a row could never be found, or deleted. */
    public synchronized void keep(StudyId study, Path record) throws IOException {
        if (find(study).filter(visit -> !visit.withdrawn()).isPresent()) {
            DurableFiles.move(record, recordOf(study));
            database.update(
                    "UPDATE visits SET expected_until = 0, unusable = 0, stored = 1, since = ? WHERE study = ?",
                    System.currentTimeMillis(),
                    study);
        }
    }

    public void clearExpectation(StudyId study, boolean unusable) {
        database.update("UPDATE visits SET expected_until = 0, unusable = ? WHERE study = ?", unusable ? 1 : 0, study);
    }

    public synchronized void forget(StudyId study) throws IOException {
        Files.deleteIfExists(recordOf(study));
        database.update("DELETE FROM visits WHERE study = ?", study);
    }

    /** The row stays, so that the visit is neither made again nor retrieved. What follows from it is in the same transaction. */
    public synchronized void withdraw(StudyId study, Runnable consequences) throws IOException {
        database.transaction(() -> {
            database.update("UPDATE visits SET withdrawn = 1, stored = 0, expected_until = 0 WHERE study = ?", study);
            consequences.run();
        });
        Files.deleteIfExists(recordOf(study));
    }

    /** For a node whose queues are lost. */
    public void expectNone() {
        database.update("UPDATE visits SET expected_until = 0");
    }

    public void deleteOlderThan(Instant time) throws IOException {
        for (KnownVisit old :
                select("since <= ? AND expected_until <= ?", time.toEpochMilli(), System.currentTimeMillis())) {
            forget(old.study());
        }
    }

    public Optional<KnownVisit> find(StudyId study) {
        return select("study = ?", study).stream().findFirst();
    }

    /** All under the same patient ID, whoever they are of, but for the withdrawn. The latest first. */
    public List<KnownVisit> withPatientIdOf(KnownVisit visit) {
        return select(
                "patient = ? AND NOT withdrawn ORDER BY date DESC, time DESC, study",
                visit.patientKey().id());
    }

    public List<KnownVisit> withdrawnWithPatientIdOf(KnownVisit visit) {
        return select(
                "patient = ? AND withdrawn ORDER BY date DESC, time DESC",
                visit.patientKey().id());
    }

    public long countKept() {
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
                PatientKey.of(row),
                new StudyDateTime(row.getString("date"), row.getString("time")),
                Json.parse(row.getString("acquisition"), Acquisition.class),
                Files.exists(recordOf(study)),
                row.getLong("expected_until") > System.currentTimeMillis(),
                row.getBoolean("unusable"),
                PriorLink.of(row),
                row.getString("chosen_prior"),
                row.getBoolean("withdrawn"));
    }
}
