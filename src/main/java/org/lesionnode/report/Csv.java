package org.lesionnode.report;

import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** One line of a table whose cells may hold commas or quotes. */
final class Csv {
    private Csv() {}

    static String line(List<?> cells) {
        return CSVFormat.RFC4180.format(cells.toArray());
    }
}
