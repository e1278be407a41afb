package org.lesionnode.node;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;

/** Every study's findings as CSV, a line each. What was not measured is empty, never zero. */
final class FindingsTable {
    /** A spreadsheet runs a cell that starts with one of these, and in some countries starts a cell at a semicolon. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+\\-@＝＋－＠])");

    private final Map<String, Function<StudyViews.Row, Object>> columns = new LinkedHashMap<>();

    FindingsTable() {
        columns.put("study_id", StudyViews.Row::id);
        columns.put("study_uid", StudyViews.Row::uid);
        columns.put("accession_number", StudyViews.Row::accessionNumber);
        columns.put("study_date", StudyViews.Row::studyDate);
        columns.put("description", StudyViews.Row::description);
        columns.put("sender", StudyViews.Row::sender);
        columns.put("received", StudyViews.Row::lastSeen);
        columns.put("stage", StudyViews.Row::stage);
        figure("lesions", Figures::lesions);
        figure("volume_ml", Figures::volumeMl);
        for (Location location : Location.values()) {
            String name = location.title().toLowerCase(Locale.ROOT);
            figure(name + "_lesions", figures -> figures.in(location).lesions());
            figure(name + "_ml", figures -> figures.in(location).volumeMl());
        }
        figure("mcdonald_areas", figures -> figures.mcDonaldAreas().size());
        change("prior_study_uid", Figures.SincePrior::priorStudyUid);
        change("prior_date", Figures.SincePrior::priorDate);
        change("new", Figures.SincePrior::newLesions);
        change("enlarged", Figures.SincePrior::enlarged);
        change("stable", Figures.SincePrior::stable);
        change("shrunk", Figures.SincePrior::shrunk);
        change("resolved", Figures.SincePrior::resolved);
        change("appeared_ml", Figures.SincePrior::appearedMl);
        change("disappeared_ml", Figures.SincePrior::disappearedMl);
        figure("sequences", figures -> String.join("+", figures.sequences()));
        figure("model", Figures::model);
        columns.put("detail", StudyViews.Row::detail);
        columns.put("notice", row -> Findings.DISCLAIMER);
    }

    String of(Stream<StudyViews.Row> studies) {
        StringBuilder table = new StringBuilder(line(columns.keySet().stream()));
        studies.forEach(study -> table.append(line(columns.values().stream().map(column -> column.apply(study)))));
        return table.toString();
    }

    private void figure(String name, Function<Figures, Object> value) {
        columns.put(name, row -> row.figures() == null ? "" : value.apply(row.figures()));
    }

    private void change(String name, Function<Figures.SincePrior, Object> value) {
        figure(name, figures -> figures.change() == null ? "" : value.apply(figures.change()));
    }

    private static String line(Stream<?> cells) {
        return CSVFormat.RFC4180.format(cells.map(FindingsTable::inert).toArray()) + "\r\n";
    }

    private static String inert(Object cell) {
        return FORMULA.matcher(Names.oneLine(cell.toString())).replaceAll("$1'");
    }
}
