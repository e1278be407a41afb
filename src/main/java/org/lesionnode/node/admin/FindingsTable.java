package org.lesionnode.node.admin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.store.FindingsSummary;

/** Every study's findings as CSV, a line each. What was not measured is empty, never zero. */
final class FindingsTable {
    /** A spreadsheet runs a cell that starts with one of these, and in some countries starts a cell at a semicolon. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+\\-@＝＋－＠])");

    private final Map<String, Function<StudyViews.StudyRow, Object>> columns = new LinkedHashMap<>();

    /** Each of the keys is a measurement's that has no column of its own here, and gets one at the end. */
    FindingsTable(List<String> otherKeys) {
        columns.put("study_id", StudyViews.StudyRow::id);
        columns.put("study_uid", StudyViews.StudyRow::uid);
        columns.put("accession_number", StudyViews.StudyRow::accessionNumber);
        columns.put("study_date", StudyViews.StudyRow::studyDate);
        columns.put("description", StudyViews.StudyRow::description);
        columns.put("sender", StudyViews.StudyRow::sender);
        columns.put("received", StudyViews.StudyRow::lastSeen);
        columns.put("stage", StudyViews.StudyRow::stage);
        figure("lesions", FindingsSummary::lesions);
        figure("volume_ml", FindingsSummary::volumeMl);
        for (Location location : Location.values()) {
            String name = location.title().toLowerCase(Locale.ROOT);
            figure(name + "_lesions", figures -> figures.in(location).lesions());
            figure(name + "_ml", figures -> figures.in(location).volumeMl());
        }
        figure(
                "mcdonald_areas",
                figures -> figures.mcDonaldOff() ? "" : figures.mcDonaldAreas().size());
        change("prior_study_uid", FindingsSummary.SincePrior::priorStudyUid);
        change("prior_date", FindingsSummary.SincePrior::priorDate);
        change("new", FindingsSummary.SincePrior::newLesions);
        change("enlarged", FindingsSummary.SincePrior::enlarged);
        change("stable", FindingsSummary.SincePrior::stable);
        change("shrunk", FindingsSummary.SincePrior::shrunk);
        change("resolved", FindingsSummary.SincePrior::resolved);
        change("appeared_ml", FindingsSummary.SincePrior::appearedMl);
        change("disappeared_ml", FindingsSummary.SincePrior::disappearedMl);
        figure("sequences", figures -> String.join("+", figures.sequences()));
        figure("model", FindingsSummary::model);
        columns.put("detail", StudyViews.StudyRow::detail);
        columns.put("notice", row -> Findings.DISCLAIMER);
        columns.put("version", row -> row.version() == 0 ? "" : row.version());
        columns.put("outdated", StudyViews.StudyRow::outdated);
        columns.put("withdrawn", StudyViews.StudyRow::withdrawn);
        figure(
                "networks_alone_lesions",
                figures -> figures.networksAlone() == null
                        ? ""
                        : figures.networksAlone().lesions());
        figure(
                "networks_alone_ml",
                figures -> figures.networksAlone() == null
                        ? ""
                        : figures.networksAlone().volumeMl());
        for (String key : otherKeys) {
            figure(
                    key,
                    figures -> figures.measurements().stream()
                            .filter(each -> each.key().equals(key))
                            .<Object>map(FindingsSummary.NamedFigure::value)
                            .findFirst()
                            .orElse(""));
        }
    }

    String of(Stream<StudyViews.StudyRow> studies) {
        StringBuilder table = new StringBuilder(line(columns.keySet().stream()));
        studies.forEach(study -> table.append(line(columns.values().stream().map(column -> column.apply(study)))));
        return table.toString();
    }

    private void figure(String name, Function<FindingsSummary, Object> value) {
        columns.put(name, row -> row.figures() == null ? "" : value.apply(row.figures()));
    }

    private void change(String name, Function<FindingsSummary.SincePrior, Object> value) {
        figure(name, figures -> figures.change() == null ? "" : value.apply(figures.change()));
    }

    private static String line(Stream<?> cells) {
        return CSVFormat.RFC4180.format(cells.map(FindingsTable::inert).toArray()) + "\r\n";
    }

    private static String inert(Object cell) {
        // A negative number is no formula.
        return cell instanceof Number
                ? cell.toString()
                : FORMULA.matcher(SafeNames.oneLine(cell.toString())).replaceAll("$1'");
    }
}
