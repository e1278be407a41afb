package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.selection.Classification.Basis;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.volume.UnusableInputException;

/** Picks a study's best FLAIR, then the best T1 and T2 to go with it, and keeps the reason for every series. */
public final class SeriesSelection {
    /** A T1 that is much narrower than the FLAIR shows the pituitary, the orbits or the spine. */
    private static final double LEAST_SHARE_OF_FLAIR_COVERAGE = 0.6;

    /** A series is selected when it is the best of its contrast. */
    public record Explanation(Series series, Contrast contrast, boolean selected, String reason) {}

    private final Map<Series, Classification> classifications = new LinkedHashMap<>();
    private final Map<Series, String> passedOver = new LinkedHashMap<>();
    private final Map<Series, String> faults = new LinkedHashMap<>();
    private final @Nullable Candidate flair;
    private final @Nullable Candidate t1;
    private final @Nullable Candidate t2;

    public SeriesSelection(List<Series> all, SelectionPolicy policy) {
        all.forEach(series -> classifications.put(series, classify(series, policy)));
        flair = best(candidates(Contrast.FLAIR));
        t1 = best(
                ofTheWantedKind(companions(Contrast.T1, flair), policy.wanted().prefersMp2rage()));
        t2 = best(companions(Contrast.T2, flair));
    }

    @Nullable
    public Candidate flair() {
        return flair;
    }

    @Nullable
    public Candidate t1() {
        return t1;
    }

    @Nullable
    public Candidate t2() {
        return t2;
    }

    /** A sentence for each series of this weighting that forms no volume. */
    public List<String> faults(Contrast contrast) {
        List<String> sentences = new ArrayList<>();
        classifications.forEach((series, classification) -> {
            if (classification.contrast() == contrast && faults.containsKey(series)) {
                sentences.add("A " + contrast + " could not be used. " + faults.get(series) + ".");
            }
        });
        return sentences;
    }

    public List<Explanation> explanations() {
        List<Explanation> explanations = new ArrayList<>();
        classifications.forEach((series, classification) -> {
            String objection = faults.getOrDefault(series, passedOver.get(series));
            explanations.add(new Explanation(
                    series,
                    classification.contrast(),
                    classification.contrast() != Contrast.OTHER && objection == null,
                    classification.reason() + (objection == null ? "" : ". " + objection)));
        });
        return explanations;
    }

    private static Classification classify(Series series, SelectionPolicy policy) {
        return series.frameCount() == 0
                ? new Classification(Contrast.OTHER, Basis.TIMING, "not an image")
                : policy.classify(series.protocol());
    }

    private List<Candidate> candidates(Contrast contrast) {
        List<Candidate> candidates = new ArrayList<>();
        classifications.forEach((series, classification) -> {
            if (classification.contrast() == contrast) {
                candidate(series, classification).ifPresent(candidates::add);
            }
        });
        return candidates;
    }

    private List<Candidate> companions(Contrast contrast, @Nullable Candidate chosenFlair) {
        return candidates(contrast).stream()
                .filter(candidate -> chosenFlair == null || goesWith(candidate, chosenFlair))
                .toList();
    }

    /** Between an MP2RAGE and another T1 the model pack decides, unless a site rule does. */
    private List<Candidate> ofTheWantedKind(List<Candidate> t1s, boolean mp2rage) {
        Predicate<Candidate> wanted =
                t1 -> t1.keywords().isUni() == mp2rage || t1.classification().basis() == Basis.SITE_RULE;
        if (t1s.stream().noneMatch(wanted)) {
            return t1s;
        }
        String reason = "Passed over: the model pack prefers " + (mp2rage ? "an MP2RAGE" : "an ordinary T1");
        t1s.stream().filter(wanted.negate()).forEach(other -> passedOver.put(other.series(), reason));
        return t1s.stream().filter(wanted).toList();
    }

    private Optional<Candidate> candidate(Series series, Classification classification) {
        if (classification.basis() != Basis.SITE_RULE
                && new DescriptionKeywords(series.protocol()).describesAnotherBodyPart()) {
            passedOver.put(series, "Its description names another body part");
            return Optional.empty();
        }
        try {
            return Optional.of(new Candidate(series, classification, series.stack()));
        } catch (UnusableInputException fault) {
            faults.put(series, String.valueOf(fault.getMessage()));
            return Optional.empty();
        }
    }

    private boolean goesWith(Candidate candidate, Candidate chosenFlair) {
        if (candidate.coverageMm() < LEAST_SHARE_OF_FLAIR_COVERAGE * chosenFlair.coverageMm()) {
            passedOver.put(candidate.series(), "It covers much less than the FLAIR");
        } else if (candidate.classification().basis() != Basis.SITE_RULE
                && candidate.keywords().isFiledUnderAnotherBodyPart()
                && !chosenFlair.keywords().isFiledUnderAnotherBodyPart()) {
            passedOver.put(candidate.series(), "It is filed under another body part than the FLAIR");
        }
        return !passedOver.containsKey(candidate.series());
    }

    private @Nullable Candidate best(List<Candidate> candidates) {
        List<Candidate> ranked =
                candidates.stream().sorted(Preference::bestFirst).toList();
        ranked.stream()
                .skip(1)
                .forEach(worse ->
                        passedOver.put(worse.series(), "Passed over: " + Preference.whyBetter(ranked.get(0), worse)));
        return ranked.isEmpty() ? null : ranked.get(0);
    }
}
