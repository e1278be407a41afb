package org.lesionnode.node.store;

import java.io.IOException;

/** The node's database, table by table. */
public record Catalogue(
        StudyTable studies,
        DetailsTable details,
        DeliveryTable deliveries,
        UnreadableInstances unreadable,
        VisitTable visits,
        PriorQueryTable queries,
        MoveTable moves) {

    /** Migrates it first, if an earlier release wrote it. */
    public static Catalogue open(Database database, DataFolder data) throws IOException {
        Migrations.apply(Migrations.shipped(), database);
        return new Catalogue(
                new StudyTable(database),
                new DetailsTable(database),
                new DeliveryTable(database),
                new UnreadableInstances(database, data.unreadable()),
                new VisitTable(database, data.visits()),
                new PriorQueryTable(database),
                new MoveTable(database));
    }
}
