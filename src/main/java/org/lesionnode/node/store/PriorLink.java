package org.lesionnode.node.store;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * The visit that a study was compared with, as it was then. All is empty if there was none.
 *
 * @param moment its date and time, which sort as text
 * @param digest of its record
 */
public record PriorLink(String study, String moment, String digest) {
    public static final PriorLink NONE = new PriorLink("", "", "");

    static PriorLink of(ResultSet row) throws SQLException {
        return new PriorLink(
                row.getString("prior_study"), row.getString("prior_moment"), row.getString("prior_digest"));
    }
}
