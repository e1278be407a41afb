package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.selection.Classification.Basis;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.dicom.series.Stack;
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
    private final Map<Series, Stack> stacks = new HashMap<>();
    private final List<Candidate> flairs;
    private final @Nullable Candidate t1;
    private final @Nullable Candidate t2;

    public SeriesSelection(List<Series> all, SelectionPolicy policy) {
        all.stream()
                .flatMap(series -> usableParts(series, policy).stream())
                .forEach(series -> classifications.put(series, classify(series, policy)));
        flairs = ranked(candidates(Contrast.FLAIR));
        Candidate flair = flair();
        t1 = best(
                ofTheWantedKind(companions(Contrast.T1, flair), policy.wanted().prefersMp2rage()));
        t2 = best(companions(Contrast.T2, flair));
    }

    @Nullable
    public Candidate flair() {
        return flairs.isEmpty() ? null : flairs.get(0);
    }

    /** The best first. */
    public List<Candidate> flairs() {
        return flairs;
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
                    Stream.of(
                                    classification.reason(),
                                    series.remark(),
                                    copiesIn(series),
                                    Objects.toString(objection, ""))
                            .filter(text -> !text.isEmpty())
                            .collect(Collectors.joining(". "))));
        });
        return explanations;
    }

    private String copiesIn(Series series) {
        Stack stack = stacks.get(series);
        int unused = stack == null ? 0 : series.frameCount() - stack.grid().nz();
        return unused > 0 ? unused + " images repeat a slice, and are left out" : "";
    }

    /** The series itself when no part of it can be used, so that its fault is told once. */
    private List<Series> usableParts(Series whole, SelectionPolicy policy) {
        List<Series> usable = whole.parts().stream()
                .filter(part -> !part.equals(whole)
                        && classify(part, policy).contrast() != Contrast.OTHER
                        && stackOf(part).isPresent())
                .toList();
        return usable.isEmpty() ? List.of(whole) : usable;
    }

    private static Classification classify(Series series, SelectionPolicy policy) {
        if (series.frameCount() == 0) {
            return new Classification(Contrast.OTHER, Basis.TIMING, "not an image");
        }
        Classification found = policy.classify(series.protocol());
        return series.isPhase() && found.basis() != Basis.SITE_RULE
                ? new Classification(Contrast.OTHER, Basis.TIMING, "phase image")
                : found;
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
        return stackOf(series).map(stack -> new Candidate(series, classification, stack));
    }

    private Optional<Stack> stackOf(Series series) {
        try {
            return Optional.of(stacks.computeIfAbsent(series, Series::stack));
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
        return ranked(candidates).stream().findFirst().orElse(null);
    }

    private List<Candidate> ranked(List<Candidate> candidates) {
        List<Candidate> ranked =
                candidates.stream().sorted(Preference::bestFirst).toList();
        ranked.stream()
                .skip(1)
                .forEach(worse ->
                        passedOver.put(worse.series(), "Passed over: " + Preference.whyBetter(ranked.get(0), worse)));
        return ranked;
    }
}
