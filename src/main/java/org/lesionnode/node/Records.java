package org.lesionnode.node;

import java.io.IOException;

/** The tables of the node's database. */
record Records(Catalogue studies, DeliveryLedger deliveries, UnreadableInstances unreadable) {
    static Records in(Database database, DataFolder data) throws IOException {
        return new Records(
                new Catalogue(database),
                new DeliveryLedger(database),
                new UnreadableInstances(database, data.unreadable()));
    }
}
