package org.lesionnode.node.store;

import java.io.IOException;
import java.util.Collection;
import java.util.stream.Stream;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;

/** The node's database, table by table. */
public record Catalogue(
        StudyTable studies,
        DetailsTable details,
        ResultTable results,
        ResultSeriesTable resultSeries,
        DeliveryTable deliveries,
        ScheduleTable schedule,
        UnreadableInstances unreadable,
        VisitTable visits,
        PriorQueryTable queries,
        MoveTable moves,
        OverrideTable overrides,
        CorrectionTable corrections,
        PatientIndex patients,
        AuditTable audit,
        Database database) {

    private static final int FIRST_KEYED_VERSION = 2;

    /** Migrates it first, if an earlier release wrote it. The issuer is that of patient IDs whose header names none. */
    public static Catalogue open(Database database, DataFolder data, String issuer) throws IOException {
        boolean keyed = database.count("PRAGMA user_version") >= FIRST_KEYED_VERSION
                && database.count("SELECT count(*) FROM visits") > 0;
        PatientSecret secret = PatientSecret.in(data.patientSecret(), keyed);
        database.define("keyed", secret::keyed);
        database.define(
                "record_digest",
                study -> VisitRecord.digestOf(data.visits().resolve(VisitTable.fileName(new StudyId(study)))));
        Migrations.apply(Migrations.shipped(), database);
        database.dropDeleted();
        return new Catalogue(
                new StudyTable(database),
                new DetailsTable(database),
                new ResultTable(database),
                new ResultSeriesTable(database, data),
                new DeliveryTable(database),
                new ScheduleTable(database),
                new UnreadableInstances(database, data.unreadable()),
                new VisitTable(database, data.visits(), secret, issuer),
                new PriorQueryTable(database),
                new MoveTable(database),
                new OverrideTable(database),
                new CorrectionTable(database, data.segmentations()),
                new PatientIndex(database, secret, issuer),
                new AuditTable(database),
                database);
    }

    /** Removes the studies from every table but the audit log. False if a backup keeps the deleted rows in the files for now. */
    public boolean erase(Collection<StudyId> erased) {
        database.transaction(() -> erased.forEach(study -> {
            database.update("DELETE FROM studies WHERE id = ?", study);
            Stream.of(
                            "details",
                            "results",
                            "result_series",
                            "deliveries",
                            "visits",
                            "prior_queries",
                            "corrections",
                            "patients",
                            "search_keys")
                    .forEach(table -> database.update("DELETE FROM " + table + " WHERE study = ?", study));
        }));
        return database.dropDeleted();
    }

    /** For a study whose files are deleted. */
    public void forgetFreeTextOf(StudyId study) {
        details.describe(study, details.metadata(study).withoutFreeText());
        queries.delete(study);
    }
}
