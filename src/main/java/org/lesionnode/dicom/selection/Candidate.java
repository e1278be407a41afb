package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.lang3.concurrent.ConcurrentException;
import org.apache.commons.lang3.concurrent.LazyInitializer;
import org.lesionnode.dicom.selection.Classification.Basis;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;

/** A FLAIR, T1 or T2 that forms a volume. */
public record Candidate(Series series, Classification classification, Stack stack, LazyInitializer<Long> greyLevels) {
    private static final int FEWEST_GREY_LEVELS = 32;
    private static final double WIDE_GAP = 1.7;

    Candidate(Series series, Classification classification, Stack stack) {
        this(
                series,
                classification,
                stack,
                LazyInitializer.<Long>builder()
                        .setInitializer(stack::greyLevels)
                        .get());
    }

    /** It reads pixels, so it is asked only when there is a choice. */
    boolean hasGreyLevels() {
        try {
            return greyLevels.get() >= FEWEST_GREY_LEVELS;
        } catch (ConcurrentException | UnusableInputException undecodable) {
            return false;
        }
    }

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
        if (keywords().isSynthetic()) {
            warnings.add("The " + title()
                    + " is synthetic: it was computed, not acquired, and its artefacts can mimic lesions.");
        }
        if (stack.instances().stream().map(Instance::seriesUid).distinct().count() > 1) {
            warnings.add("The " + title()
                    + " was joined from several series; movement between them can hide or mimic lesions.");
        }
        double thicknessMm = stack.slices().get(0).plane().thicknessMm();
        if (classification.contrast() == Contrast.FLAIR
                && thicknessMm > 0
                && stack.grid().spacingMm(2) > WIDE_GAP * thicknessMm) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The %s has slices of %.1f mm that lie %.1f mm apart: slices may be missing, and lesions in the gaps are missed.",
                    title(),
                    thicknessMm,
                    stack.grid().spacingMm(2)));
        }
        if (isLossy()) {
            warnings.add("The " + title() + " has been through lossy compression.");
        }
        return warnings;
    }
}
