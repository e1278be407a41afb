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
    OF_THE_HEAD("is filed under the head", by(candidate -> candidate.keywords().isFiledUnderAnotherBodyPart())),
    WHOLE_BRAIN("covers more", by(candidate -> candidate.coverageMm() < Preference.WHOLE_BRAIN_MM)),
    COMPLETE_HEADER(
            "has a complete header", by(candidate -> candidate.classification().basis())),
    BEFORE_CONTRAST("is without contrast", by(candidate -> candidate.keywords().isAfterContrast())),
    ORIGINAL("is not a reformat", by(candidate -> candidate.keywords().isReformatted())),
    LOSSLESS("has had no lossy compression", by(Candidate::isLossy)),
    THIN(
            "has thinner slices",
            by(candidate -> Math.round(10 * candidate.stack().grid().coarsestSpacingMm()))),
    // A series is repeated because the patient moved in the first.
    LATER("is later", by(candidate -> -candidate.series().number()));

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
        return better.series().name() + " "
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
