package org.lesionnode.node.admin;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lesionnode.dicom.SeriesVerdict;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.Weighting;
import org.lesionnode.dicom.selection.SelectionRule;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.receive.StudyPlanner;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.volume.UnusableInputException;

/** Has a study analysed again as an administrator asks, or bars its visit from serving as a prior. */
public record Reanalysis(Catalogue catalogue, StudyPlanner planner, PriorSelector priors) {
    private static final String NONE = "none";

    /** Series numbers and a study's id. Empty leaves the choice to the node; the T1 and the prior may be "none". */
    record ReanalysisRequest(String flair, String t1, String prior) {
        String summary() {
            return "FLAIR %s, T1 %s, prior %s"
                    .formatted(Stream.of(flair, t1, prior)
                            .map(choice -> choice.isEmpty() ? "automatic" : choice)
                            .toArray());
        }
    }

    /** Throws {@link UnusableInputException}, and changes nothing, when the request cannot be met. */
    void request(StudyRecord study, ReanalysisRequest asked) {
        if (!asked.flair.matches("(-?\\d{1,9})?") || !asked.t1.matches("(-?\\d{1,9}|none)?")) {
            throw new UnusableInputException("flair and t1 are series numbers, and t1 may be none.");
        }
        if (!List.of("", KnownVisit.NO_PRIOR).contains(asked.prior)
                && priors.keptPriorsOf(study.id()).stream()
                        .noneMatch(prior -> prior.study().text().equals(asked.prior))) {
            throw new UnusableInputException("prior is none, or the id of a kept, earlier visit of the same patient.");
        }
        List<SeriesVerdict> usual = planner.tryOut(study, List.of()).headers().verdicts();
        List<String> rules = Stream.of(
                        use("flair", asked.flair),
                        use("t1", asked.t1),
                        ignoreOthers(Weighting.FLAIR, asked.flair, usual),
                        ignoreOthers(Weighting.T1, asked.t1, usual))
                .flatMap(Function.identity())
                .toList();
        Study headers = planner.tryOut(study, rules).headers();
        requireChosen(Weighting.FLAIR, asked.flair, headers);
        requireChosen(Weighting.T1, asked.t1, headers);
        var unused = headers.choose();
        catalogue.overrides().analyseAgain(study.id(), rules, asked.prior);
    }

    private static Stream<String> use(String as, String number) {
        return isNumber(number) ? Stream.of(rule(as, number)) : Stream.empty();
    }

    /** Or the node would fall back on them. */
    private static Stream<String> ignoreOthers(Weighting weighting, String choice, List<SeriesVerdict> series) {
        return series.stream()
                .filter(each -> !choice.isEmpty() && each.weighting() == weighting)
                .map(each -> rule("ignore", String.valueOf(each.number())));
    }

    private static String rule(String use, String number) {
        return "%s if SeriesNumber is %s # %s".formatted(use, number, SelectionRule.BY_HAND);
    }

    private static void requireChosen(Weighting weighting, String number, Study headers) {
        List<SeriesVerdict> named = headers.verdicts().stream()
                .filter(each -> String.valueOf(each.number()).equals(number))
                .toList();
        if (isNumber(number) && named.stream().noneMatch(each -> each.chosen() && each.weighting() == weighting)) {
            throw new UnusableInputException(
                    named.isEmpty()
                            ? "The study has no series " + number + "."
                            : "Series %s cannot serve as the %s: %s."
                                    .formatted(number, weighting, named.get(0).reason()));
        }
    }

    private static boolean isNumber(String choice) {
        return !choice.isEmpty() && !choice.equals(NONE);
    }

    /** What follows from it, in words; empty if no visit is kept. */
    Optional<String> withdrawVisit(StudyId study) throws IOException {
        if (catalogue
                .visits()
                .find(study)
                .filter(visit -> visit.kept() || visit.expected())
                .isEmpty()) {
            return Optional.empty();
        }
        List<StudyRecord> followers =
                catalogue
                        .visits()
                        .withPatientIdOf(catalogue.visits().find(study).orElseThrow())
                        .stream()
                        .filter(later -> later.lastPrior().study().equals(study.text()))
                        .flatMap(later -> catalogue.studies().find(later.study()).stream())
                        .toList();
        catalogue.visits().withdraw(study, () -> priors.reconsiderAround(study));
        long expired =
                followers.stream().filter(follower -> !follower.hasFiles()).count();
        return Optional.of("The visit is withdrawn, and its results stay in the PACS."
                + (followers.size() > expired ? " Later studies that were compared with it are reported again." : "")
                + (expired > 0
                        ? " A later study that was compared with it has expired, and is marked as outdated. Send it again to have it reported again."
                        : ""));
    }
}
