import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints Markdown tables. */
final class Table {
    private Table() {}

    static void start(String title, String... columns) {
        System.out.println("\n### " + title + "\n");
        row((Object[]) columns);
        row(Collections.nCopies(columns.length, "---").toArray());
    }

    static void row(Object... cells) {
        System.out.println(Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
    }

    static String share(long part, long whole) {
        return part + " of " + whole + (whole == 0 ? "" : " (" + Math.round(100.0 * part / whole) + " %)");
    }
}
