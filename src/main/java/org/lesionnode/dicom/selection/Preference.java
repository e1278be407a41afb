package org.lesionnode.dicom.selection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;

/** What makes one FLAIR or T1 better than another, the weightiest first. */
enum Preference {
    NAMED_BY_THE_SITE(
            "is named by a site rule",
            by(candidate -> candidate.classification().basis() != Classification.Basis.SITE_RULE)),
    // A viewer saves a mask with the header of the image that it was drawn on.
    HAS_GREY_LEVELS(
            "shows an image, where this has too few grey levels or cannot be decoded",
            by(candidate -> !candidate.hasGreyLevels())),
    OF_THE_HEAD("is filed under the head", by(candidate -> candidate.keywords().isFiledUnderAnotherBodyPart())),
    WHOLE_BRAIN("covers more", by(candidate -> candidate.coverageMm() < Preference.WHOLE_BRAIN_MM)),
    COMPLETE_HEADER(
            "has a complete header", by(candidate -> candidate.classification().basis())),
    ACQUIRED("is not synthetic", by(candidate -> candidate.keywords().isSynthetic())),
    BEFORE_CONTRAST("is without contrast", by(candidate -> candidate.keywords().isAfterContrast())),
    ORIGINAL("is not a reformat", by(candidate -> candidate.keywords().isReformatted())),
    LOSSLESS("has had no lossy compression", by(Candidate::isLossy)),
    THIN(
            "has thinner slices",
            by(candidate -> Math.round(10 * candidate.stack().grid().coarsestSpacingMm()))),
    CORRECTED(
            "is corrected for distortion", by(candidate -> candidate.keywords().isUncorrected())),
    NORMALISED("is intensity-normalised", by(candidate -> !candidate.keywords().has("ImageType", "\\bnorm\\b"))),
    // A series is repeated because the patient moved in the first.
    LATER("is later", by(candidate -> -candidate.series().number())),
    FIRST_ECHO(
            "has a shorter echo", by(candidate -> candidate.series().protocol().number("EchoTime")));

    private static final double WHOLE_BRAIN_MM = 100;

    private final String merit;

    @SuppressWarnings("ImmutableEnumChecker") // The comparators hold no state.
    private final Comparator<Candidate> order;

    Preference(String merit, Comparator<Candidate> order) {
        this.merit = merit;
        this.order = order;
    }

    static int bestFirst(Candidate one, Candidate other) {
        return deciding(one, other)
                .map(preference -> preference.order.compare(one, other))
                .orElse(0);
    }

    static String whyBetter(Candidate better, Candidate worse) {
        String name = better.series().name();
        return (name.equals(worse.series().name()) ? "another stack of " : "") + name + " "
                + deciding(better, worse).map(preference -> preference.merit).orElse("is as good");
    }

    private static Optional<Preference> deciding(Candidate one, Candidate other) {
        return Arrays.stream(values())
                .filter(preference -> preference.order.compare(one, other) != 0)
                .findFirst();
    }

    private static <T extends Comparable<T>> Comparator<Candidate> by(Function<Candidate, T> drawback) {
        return Comparator.comparing(drawback);
    }
}
