package org.lesionnode.dicom;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Recognition.Basis;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.volume.UnusableInputException;

/** Picks a study's best FLAIR, then the best T1 and T2 to go with it, and keeps the reason for every series. */
final class Selection {
    /** A T1 that is much narrower than the FLAIR shows the pituitary, the orbits or the spine. */
    private static final double LEAST_SHARE_OF_FLAIR_COVERAGE = 0.6;

    private final Map<Series, Recognition> recognitions = new LinkedHashMap<>();
    private final Map<Series, String> passedOver = new LinkedHashMap<>();
    private final Map<Series, String> faults = new LinkedHashMap<>();
    private final @Nullable Candidate flair;
    private final @Nullable Candidate t1;
    private final @Nullable Candidate t2;

    Selection(List<Series> all, SelectionRules rules) {
        all.forEach(series -> recognitions.put(series, recognise(series, rules)));
        flair = best(candidates(Weighting.FLAIR));
        t1 = best(
                ofTheWantedKind(companions(Weighting.T1, flair), rules.wanted().prefersMp2rage()));
        t2 = best(companions(Weighting.T2, flair));
    }

    @Nullable
    Candidate flair() {
        return flair;
    }

    @Nullable
    Candidate t1() {
        return t1;
    }

    @Nullable
    Candidate t2() {
        return t2;
    }

    /** A sentence for each series of this weighting that forms no volume. */
    List<String> faults(Weighting weighting) {
        List<String> sentences = new ArrayList<>();
        recognitions.forEach((series, recognition) -> {
            if (recognition.weighting() == weighting && faults.containsKey(series)) {
                sentences.add("A " + weighting + " could not be used. " + faults.get(series) + ".");
            }
        });
        return sentences;
    }

    List<SeriesVerdict> verdicts(boolean analysable) {
        List<SeriesVerdict> verdicts = new ArrayList<>();
        recognitions.forEach((series, recognition) -> {
            String objection = faults.getOrDefault(series, passedOver.get(series));
            verdicts.add(new SeriesVerdict(
                    series.number(),
                    series.protocol().text("SeriesDescription"),
                    series.frameCount(),
                    recognition.weighting(),
                    analysable && recognition.weighting() != Weighting.OTHER && objection == null,
                    recognition.reason() + (objection == null ? "" : ". " + objection)));
        });
        return verdicts;
    }

    private static Recognition recognise(Series series, SelectionRules rules) {
        return series.frameCount() == 0
                ? new Recognition(Weighting.OTHER, Basis.PHYSICS, "not an image")
                : rules.recognise(series.protocol());
    }

    private List<Candidate> candidates(Weighting weighting) {
        List<Candidate> candidates = new ArrayList<>();
        recognitions.forEach((series, recognition) -> {
            if (recognition.weighting() == weighting) {
                candidate(series, recognition).ifPresent(candidates::add);
            }
        });
        return candidates;
    }

    private List<Candidate> companions(Weighting weighting, @Nullable Candidate chosenFlair) {
        return candidates(weighting).stream()
                .filter(candidate -> chosenFlair == null || goesWith(candidate, chosenFlair))
                .toList();
    }

    /** Between an MP2RAGE and another T1 the model pack decides, unless a site rule does. */
    private List<Candidate> ofTheWantedKind(List<Candidate> t1s, boolean mp2rage) {
        Predicate<Candidate> wanted =
                t1 -> t1.words().isUni() == mp2rage || t1.recognition().basis() == Basis.SITE_RULE;
        if (t1s.stream().noneMatch(wanted)) {
            return t1s;
        }
        String reason = "Passed over: the model pack prefers " + (mp2rage ? "an MP2RAGE" : "an ordinary T1");
        t1s.stream().filter(wanted.negate()).forEach(other -> passedOver.put(other.series(), reason));
        return t1s.stream().filter(wanted).toList();
    }

    private Optional<Candidate> candidate(Series series, Recognition recognition) {
        if (recognition.basis() != Basis.SITE_RULE && new Wording(series.protocol()).describesAnotherBodyPart()) {
            passedOver.put(series, "Its description names another body part");
            return Optional.empty();
        }
        try {
            return Optional.of(new Candidate(series, recognition, series.stack()));
        } catch (UnusableInputException fault) {
            faults.put(series, String.valueOf(fault.getMessage()));
            return Optional.empty();
        }
    }

    private boolean goesWith(Candidate candidate, Candidate chosenFlair) {
        if (candidate.coverageMm() < LEAST_SHARE_OF_FLAIR_COVERAGE * chosenFlair.coverageMm()) {
            passedOver.put(candidate.series(), "It covers much less than the FLAIR");
        } else if (candidate.recognition().basis() != Basis.SITE_RULE
                && candidate.words().isFiledUnderAnotherBodyPart()
                && !chosenFlair.words().isFiledUnderAnotherBodyPart()) {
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
