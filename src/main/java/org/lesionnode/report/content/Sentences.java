package org.lesionnode.report.content;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.result.Words;

/**
 * The findings in words.
 *
 * @deprecated {@code result.json} has the impression and every figure
 */
@Deprecated
public final class Sentences {
    private Sentences() {}

    public static String counted(int count, String noun) {
        return Words.counted(count, noun);
    }

    public static String millilitres(double volumeMm3) {
        return Words.exactMl(volumeMm3);
    }

    public static String dateOf(VisitTotals visit) {
        return Objects.toString(visit.visit().date(), "unknown date");
    }

    public static String title(Content content) {
        return ResultSentences.title(content.outlined().result());
    }

    public static String of(QualityCheck check) {
        return ResultSentences.of(check);
    }

    public static String qualityVerdict(Content content) {
        return ResultSentences.qualityVerdict(content.outlined().result());
    }

    public static String summary(Findings findings) {
        return ResultSentences.summary(Content.resultOf(findings));
    }

    public static Optional<String> cortical(Findings findings) {
        return ResultSentences.cortical(Content.resultOf(findings));
    }

    public static List<String> mcDonaldAreas(Findings findings) {
        return Words.mcDonaldAreas(Content.resultOf(findings));
    }

    public static String mcDonald(Findings findings) {
        return ResultSentences.mcDonald(Content.resultOf(findings));
    }

    public static String sequences(Content content) {
        return ResultSentences.sequences(content.outlined().result());
    }

    public static Optional<String> notCompared(Content content) {
        return ResultSentences.notCompared(content.outlined().result());
    }

    public static String change(Change change) {
        return ResultSentences.change(Content.resultOf(change).compared().orElseThrow());
    }

    public static String whoseVolumes(Change change) {
        return ResultSentences.basisOfVolumes(
                Content.resultOf(change).compared().orElseThrow());
    }

    public static String lowerCase(String title) {
        return title.toLowerCase(Locale.ROOT);
    }
}
