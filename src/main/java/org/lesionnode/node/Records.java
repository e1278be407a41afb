package org.lesionnode.node;

import java.io.IOException;
import org.lesionnode.volume.UnusableInputException;

/** The tables of the node's database. */
record Records(
        Catalogue studies,
        Details details,
        DeliveryLedger deliveries,
        UnreadableInstances unreadable,
        Visits visits,
        PriorQueries queries) {
    /** Release 0.1.0 left it at 0, and had only the tables studies, deliveries and unreadable. They are unchanged. */
    private static final int FORMAT = 1;

    static Records in(Database database, DataFolder data) throws IOException {
        if (database.count("PRAGMA user_version") > FORMAT) {
            throw new UnusableInputException(data.catalogue() + " was written by a later version of lesion-node");
        }
        database.update("PRAGMA user_version = " + FORMAT);
        return new Records(
                new Catalogue(database),
                new Details(database),
                new DeliveryLedger(database),
                new UnreadableInstances(database, data.unreadable()),
                new Visits(database, data.visits()),
                new PriorQueries(database));
    }
}
