package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.dicom.Recognition.Basis;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Grid;

/** A FLAIR, T1 or T2 that forms a volume. */
record Candidate(Series series, Recognition recognition, Stack stack) {
    static Candidate named(Path folder, Weighting weighting) {
        Series series = Images.seriesIn(folder);
        return new Candidate(series, new Recognition(weighting, Basis.SITE_RULE, "named by the user"), series.stack());
    }

    Wording words() {
        return new Wording(series.protocol());
    }

    String title() {
        return recognition.weighting() + " (" + series.name() + ")";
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

    QualityCheck contrastCheck() {
        boolean enhanced = words().isAfterContrast();
        return new QualityCheck(
                "Contrast agent",
                !enhanced,
                enhanced
                        ? "The " + title() + " seems to be contrast-enhanced."
                        : "The " + recognition.weighting() + "'s header does not call it post-contrast.");
    }

    /** What a reader of the results should know, if this series is used. */
    List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        if (recognition.basis() == Basis.INCOMPLETE_HEADER) {
            doubts.add("The " + title() + " was recognised from an incomplete header.");
        }
        if (words().isAfterContrast()) {
            doubts.add(contrastCheck().verdict());
        }
        if (words().isFiledUnderAnotherBodyPart()) {
            doubts.add("The header of the " + title() + " names a body part other than the head.");
        }
        if (isLossy()) {
            doubts.add("The " + title() + " has been through lossy compression.");
        }
        return doubts;
    }
}
