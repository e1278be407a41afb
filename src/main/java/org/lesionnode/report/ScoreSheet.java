package org.lesionnode.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lesionnode.evaluation.Cohort;
import org.lesionnode.evaluation.Comparison;
import org.lesionnode.evaluation.Match;
import org.lesionnode.evaluation.Score;
import org.lesionnode.evaluation.SizeClass;
import org.lesionnode.lesion.Location;

/** What {@code evaluate} prints: text for people, JSON and CSV for programs. */
public final class ScoreSheet {
    private static final int FORMAT = 1;
    private static final List<Score> HEADLINES = List.of(
            Score.TRUTH_LESIONS,
            Score.PREDICTED_LESIONS,
            Score.DICE,
            Score.LESION_SENSITIVITY,
            Score.LESION_PPV,
            Score.LESION_F1);

    private final Cohort cohort;
    private final Map<String, Predicate<Match>> groups = new LinkedHashMap<>();

    /** With {@code byLocation}, the masks' values are the labels of {@link Location}. */
    public ScoreSheet(Cohort cohort, boolean byLocation) {
        this.cohort = cohort;
        for (SizeClass size : SizeClass.values()) {
            groups.put(size.title(), size::holds);
        }
        for (Location location : byLocation ? Location.values() : new Location[0]) {
            groups.put(location.title().toLowerCase(Locale.ROOT), lesion -> lesion.label() == location.label());
        }
    }

    public String json() {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("format", FORMAT);
        ArrayNode cases = root.putArray("cases");
        cohort.cases().forEach(one -> putWithGroups(cases.addObject().put("case", one.name()), one.comparison()));
        summaries().forEach((name, summary) -> put(root.putObject(name), summary));
        putWithGroups(root.putObject("pooled"), cohort.pooled());
        root.put("volumeCorrelation", number(cohort.volumeCorrelation()));
        root.put("isbiScore", number(cohort.isbiScore()));
        return root.toPrettyString() + "\n";
    }

    public String csv() {
        List<String> header = new ArrayList<>(List.of("scope", "case", "group"));
        Arrays.stream(Score.values()).map(Score::key).forEach(header::add);
        header.addAll(List.of("volumeCorrelation", "isbiScore"));
        StringBuilder table = new StringBuilder(Csv.line(header) + "\n");
        cohort.cases().forEach(one -> table.append(rowsWithGroups("case", one.name(), one.comparison())));
        summaries().forEach((name, summary) -> table.append(row(name, "", "all", summary)));
        return table + rowsWithGroups("pooled", "", cohort.pooled());
    }

    public String text() {
        Comparison pooled = cohort.pooled();
        StringBuilder text = new StringBuilder();
        if (cohort.cases().size() == 1) {
            for (Score score : Score.values()) {
                text.append(line(score.title(), score.of(cohort.cases().get(0).comparison())));
            }
        } else {
            text.append(headlineTitles("Case"));
            cohort.cases().forEach(one -> text.append(headlines(one.name(), one.comparison())));
            text.append('\n').append(titles("", "Mean", "SD", "Cases", "Pooled"));
            for (Score score : Score.values()) {
                Cohort.Spread spread = cohort.spread(score);
                text.append(line(
                        score.title(), spread.mean(), spread.standardDeviation(), spread.count(), score.of(pooled)));
            }
            text.append(line("Volume correlation", cohort.volumeCorrelation()));
            text.append(line("ISBI score", cohort.isbiScore()));
        }
        text.append('\n').append(headlineTitles("Lesions, pooled"));
        groups.forEach((title, group) -> text.append(headlines(title, pooled.only(group))));
        return text.toString();
    }

    private Map<String, ToDoubleFunction<Score>> summaries() {
        Map<String, ToDoubleFunction<Score>> summaries = new LinkedHashMap<>();
        summaries.put("mean", score -> cohort.spread(score).mean());
        summaries.put("standardDeviation", score -> cohort.spread(score).standardDeviation());
        summaries.put("count", score -> cohort.spread(score).count());
        return summaries;
    }

    private void putWithGroups(ObjectNode target, Comparison comparison) {
        put(target, scoresOf(comparison));
        ObjectNode parts = target.putObject("groups");
        groups.forEach((title, group) -> put(parts.putObject(title), scoresOf(comparison.only(group))));
    }

    private static void put(ObjectNode target, ToDoubleFunction<Score> values) {
        for (Score score : Score.values()) {
            target.put(score.key(), number(values.applyAsDouble(score)));
        }
    }

    private String rowsWithGroups(String scope, String name, Comparison comparison) {
        StringBuilder rows = new StringBuilder(row(scope, name, "all", scoresOf(comparison)));
        groups.forEach((title, group) -> rows.append(row(scope, name, title, scoresOf(comparison.only(group)))));
        return rows.toString();
    }

    private String row(String scope, String name, String group, ToDoubleFunction<Score> values) {
        List<@Nullable Object> cells = new ArrayList<>(List.of(scope, name, group));
        for (Score score : Score.values()) {
            cells.add(number(values.applyAsDouble(score)));
        }
        boolean ofTheCohort = scope.equals("mean");
        cells.add(ofTheCohort ? number(cohort.volumeCorrelation()) : null);
        cells.add(ofTheCohort ? number(cohort.isbiScore()) : null);
        return Csv.line(cells) + "\n";
    }

    private static ToDoubleFunction<Score> scoresOf(Comparison comparison) {
        return score -> score.of(comparison);
    }

    private static @Nullable BigDecimal number(double value) {
        if (!Double.isFinite(value)) {
            return null;
        }
        return new BigDecimal(Tables.rounded(value, 6).stripTrailingZeros().toPlainString());
    }

    private static String headlineTitles(String first) {
        return titles(first, "True", "Predicted", "Dice", "L. sens.", "L. PPV", "L. F1");
    }

    private static String headlines(String title, Comparison comparison) {
        return line(title, HEADLINES.stream().mapToDouble(scoresOf(comparison)).toArray());
    }

    private static String line(String title, double... values) {
        return titles(title, Arrays.stream(values).mapToObj(ScoreSheet::cell).toArray(String[]::new));
    }

    private static String cell(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        return Tables.rounded(value, value % 1 == 0 || value >= 1000 ? 0 : 3).toPlainString();
    }

    private static String titles(String first, String... cells) {
        StringBuilder line = new StringBuilder("%-29s".formatted(first));
        Arrays.stream(cells).forEach(cell -> line.append(" %9s".formatted(cell)));
        return line + "\n";
    }
}
