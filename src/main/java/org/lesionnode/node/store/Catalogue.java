package org.lesionnode.node.store;

import java.io.IOException;

/** The node's database, table by table. */
public record Catalogue(
        StudyTable studies,
        DetailsTable details,
        DeliveryTable deliveries,
        ScheduleTable schedule,
        UnreadableInstances unreadable,
        VisitTable visits,
        PriorQueryTable queries,
        MoveTable moves) {

    private static final int FIRST_KEYED_VERSION = 2;

    /** Migrates it first, if an earlier release wrote it. The issuer is that of patient IDs whose header names none. */
    public static Catalogue open(Database database, DataFolder data, String issuer) throws IOException {
        boolean keyed = database.count("PRAGMA user_version") >= FIRST_KEYED_VERSION
                && database.count("SELECT count(*) FROM visits") > 0;
        PatientSecret secret = PatientSecret.in(data.patientSecret(), keyed);
        database.define("keyed", secret::keyed);
        Migrations.apply(Migrations.shipped(), database);
        // Until then the main file holds what a migration has replaced.
        database.count("PRAGMA wal_checkpoint(TRUNCATE)");
        return new Catalogue(
                new StudyTable(database),
                new DetailsTable(database),
                new DeliveryTable(database),
                new ScheduleTable(database),
                new UnreadableInstances(database, data.unreadable()),
                new VisitTable(database, data.visits(), secret, issuer),
                new PriorQueryTable(database),
                new MoveTable(database));
    }
}
