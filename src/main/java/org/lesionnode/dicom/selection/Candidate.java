package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.dicom.selection.Classification.Basis;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Grid;

/** A FLAIR, T1 or T2 that forms a volume. */
public record Candidate(Series series, Classification classification, Stack stack) {
    public static Candidate named(Series series, Contrast contrast) {
        return new Candidate(
                series, new Classification(contrast, Basis.SITE_RULE, "named by the user"), series.stack());
    }

    public DescriptionKeywords keywords() {
        return new DescriptionKeywords(series.protocol());
    }

    public String title() {
        return classification.contrast() + " (" + series.name() + ")";
    }

    boolean isLossy() {
        return stack.instances().stream().anyMatch(Instance::isLossy);
    }

    /** The shortest edge of its field of view. */
    double coverageMm() {
        Grid grid = stack.grid();
        return IntStream.range(0, 3)
                .mapToDouble(axis -> grid.size(axis) * grid.spacingMm(axis))
                .min()
                .orElseThrow();
    }

    public QualityCheck contrastCheck() {
        boolean enhanced = keywords().isAfterContrast();
        return new QualityCheck(
                "Contrast agent",
                !enhanced,
                enhanced
                        ? "The " + title() + " seems to be contrast-enhanced."
                        : "The " + classification.contrast() + "'s header does not call it post-contrast.");
    }

    /** What a reader of the results should know, if this series is used. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (classification.basis() == Basis.INCOMPLETE_HEADER) {
            warnings.add("The " + title() + " was recognised from an incomplete header.");
        }
        if (keywords().isAfterContrast()) {
            warnings.add(contrastCheck().verdict());
        }
        if (keywords().isFiledUnderAnotherBodyPart()) {
            warnings.add("The header of the " + title() + " names a body part other than the head.");
        }
        if (isLossy()) {
            warnings.add("The " + title() + " has been through lossy compression.");
        }
        return warnings;
    }
}
