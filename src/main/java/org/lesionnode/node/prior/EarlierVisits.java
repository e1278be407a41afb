package org.lesionnode.node.prior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.PriorChoice;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.ResultTable;
import org.lesionnode.node.store.VisitTable;

/** Picks the prior among a patient's earlier visits, and says in the report's words why it is no other, or none. */
record EarlierVisits(VisitTable visits, ResultTable results, PriorQueryTable queries, boolean retrieves) {
    PriorChoice choose(KnownVisit current) {
        Optional<KnownVisit> kept = keptPriorOf(current);
        if (kept.isEmpty()) {
            return PriorChoice.none(whyNone(current));
        }
        KnownVisit prior = kept.get();
        List<String> warnings = new ArrayList<>();
        if (current.acquisition() != null && prior.acquisition() != null) {
            warnings.addAll(current.acquisition().differencesFrom(prior.acquisition()));
        }
        Optional<KnownVisit> newer = between(prior, current, visits.withPatientIdOf(current));
        Optional<KnownVisit> withdrawn = between(prior, current, visits.withdrawnWithPatientIdOf(current));
        (hasChosenPrior(current)
                        ? passedOver(Stream.concat(newer.stream(), withdrawn.stream()))
                        : newer.map(EarlierVisits::whySkipped).or(() -> withdrawn.map(EarlierVisits::whyWithdrawn)))
                .or(() -> whyUnsure(current))
                .ifPresent(warnings::add);
        return PriorChoice.of(
                prior,
                warnings,
                results.current(prior.study()).map(IssuedResult::version).orElse(null));
    }

    private static String whySkipped(KnownVisit newer) {
        String study = "The more recent study of " + newer.dateTime().date();
        if (newer.expected()) {
            return notInTime(study);
        }
        return study
                + (newer.unusable() ? " has no FLAIR that could be analysed" : " could not be retrieved or analysed")
                + ", so an older one was compared.";
    }

    /** The words do not depend on a withdrawal of the newer study, because that does not reissue this one. */
    private static Optional<String> passedOver(Stream<KnownVisit> newer) {
        return newer.map(visit -> visit.dateTime().date())
                .max(Comparator.naturalOrder())
                .map(date -> "An administrator chose this prior. There is a more recent study, of " + date + ".");
    }

    private static String whyWithdrawn(KnownVisit newer) {
        return "The more recent study of " + newer.dateTime().date()
                + " was withdrawn by an administrator, so an older one was compared.";
    }

    /** The visits come latest first. */
    private static Optional<KnownVisit> between(KnownVisit prior, KnownVisit current, List<KnownVisit> visits) {
        return visits.stream()
                .filter(current::isOfSamePatientAs)
                .filter(visit -> prior.dateTime().isBefore(visit.dateTime())
                        && visit.dateTime().isBefore(current.dateTime()))
                .findFirst();
    }

    private Optional<String> whyUnsure(KnownVisit current) {
        return queryOf(current.study())
                .filter(query -> query.state() != PriorQueryTable.QueryState.ANSWERED)
                .map(unused -> "The PACS could not be asked in time, and may hold a more recent prior study.");
    }

    private String whyNone(KnownVisit current) {
        if (hasChosenPrior(current)) {
            return current.chosenPrior().equals(KnownVisit.NO_PRIOR)
                    ? "An administrator asked for no comparison."
                    : "The prior that an administrator chose is no longer kept.";
        }
        if (!isDated(current)) {
            return visits.withPatientIdOf(current).size() > 1
                    ? "This study has no date, so no other is known to be earlier."
                    : "";
        }
        if (expectsPrior(current)) {
            return notInTime("The earlier study");
        }
        if (isBeingAsked(current.study())) {
            return "The PACS gave no earlier study in time. If one comes, a second report follows.";
        }
        if (queryOf(current.study()).filter(PriorQueryTable.Query::hasFailed).isPresent()) {
            return "The PACS could not be asked for an earlier study, or did not send it.";
        }
        return earlier(current)
                .filter(other -> !other.unusable())
                .flatMap(other -> current.patientKey().conflictWith(other.patientKey()).stream())
                .findFirst()
                .map(what -> "An earlier study has the same patient ID, but the " + what
                        + " differs: it may be another patient's.")
                .orElse("");
    }

    private static String notInTime(String study) {
        return study + " was not ready in time. If it can be used, a second report follows.";
    }

    boolean isBeingAsked(StudyId study) {
        return queryOf(study)
                .filter(query -> query.state() == PriorQueryTable.QueryState.ASKING)
                .isPresent();
    }

    boolean expectsPrior(KnownVisit current) {
        return earlierOfSamePatient(current)
                .filter(visit -> visit.kept() || visit.expected())
                .findFirst()
                .filter(KnownVisit::expected)
                .isPresent();
    }

    Optional<KnownVisit> keptPriorOf(KnownVisit current) {
        return earlierOfSamePatient(current)
                .filter(KnownVisit::kept)
                .filter(prior ->
                        !hasChosenPrior(current) || prior.study().text().equals(current.chosenPrior()))
                .findFirst();
    }

    Stream<KnownVisit> earlierOfSamePatient(KnownVisit current) {
        return earlier(current).filter(current::isOfSamePatientAs);
    }

    private Stream<KnownVisit> earlier(KnownVisit current) {
        return visits.withPatientIdOf(current).stream()
                .filter(other -> other.dateTime().isBefore(current.dateTime()));
    }

    private Optional<PriorQueryTable.Query> queryOf(StudyId study) {
        return !retrieves ? Optional.empty() : queries.find(study);
    }

    static boolean isDated(KnownVisit visit) {
        return !visit.dateTime().date().isEmpty();
    }

    static boolean hasChosenPrior(KnownVisit visit) {
        return !visit.chosenPrior().isEmpty();
    }
}
