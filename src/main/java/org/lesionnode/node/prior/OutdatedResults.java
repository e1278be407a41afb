package org.lesionnode.node.prior;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PriorLink;
import org.lesionnode.node.store.VisitTable;

/** Finds the results that no longer follow from their patient's earlier visits. It goes by the catalogue alone, so it can be repeated. */
record OutdatedResults(Catalogue catalogue, EarlierVisits earlier) {
    /** Marks each such result of this visit's patient, and has its study analysed again if the images are still here. */
    void reconsiderAround(KnownVisit visit) {
        VisitTable visits = catalogue.visits();
        catalogue
                .database()
                .transaction(() -> Stream.concat(
                                visits.withPatientIdOf(visit).stream(), visits.withdrawnWithPatientIdOf(visit).stream())
                        .sorted(Comparator.comparing(each -> each.dateTime().sortKey()))
                        .forEach(each -> catalogue
                                .results()
                                .current(each.study())
                                .ifPresent(result -> reconsider(each, result))));
    }

    private void reconsider(KnownVisit visit, IssuedResult result) {
        // Once the prior's record has expired, nothing more is known, and the mark stays as it is.
        String mark = changeOf(result.prior(), visit)
                .or(() -> inherited(result.prior()))
                .orElse(linkNow(visit).equals(result.prior()) ? "" : result.outdated());
        if (!mark.equals(result.outdated())) {
            catalogue.results().markOutdated(result, mark);
        }
        // By the last attempt and not by the result, or an analysis that fails would be repeated for ever.
        if (!visit.withdrawn() && changeOf(visit.lastPrior(), visit).isPresent()) {
            catalogue.studies().reopenIfConcluded(visit.study());
        }
    }

    PriorLink linkNow(KnownVisit visit) {
        return earlier.keptPriorOf(visit).map(catalogue.visits()::linkTo).orElse(PriorLink.NONE);
    }

    /** Why the visit would not be compared as it was, in words. A prior that has only expired is no reason. */
    Optional<String> changeOf(PriorLink then, KnownVisit visit) {
        PriorLink now = linkNow(visit);
        if (now.equals(then)) {
            return Optional.empty();
        }
        Optional<KnownVisit> used = visitOf(then);
        if (used.filter(KnownVisit::withdrawn).isPresent()) {
            return Optional.of("Its prior, the study of " + dateOf(then) + ", has been withdrawn.");
        }
        if (!now.study().isEmpty() && now.study().equals(then.study())) {
            return Optional.of("The result of its prior, the study of " + dateOf(then) + ", has changed.");
        }
        if (now.moment().compareTo(then.moment()) > 0) {
            return Optional.of("It was not compared with the study of " + dateOf(now) + ", which is its prior now.");
        }
        return used.filter(KnownVisit::kept).map(unused -> "The study of " + dateOf(then) + " is no longer its prior.");
    }

    /** A result takes its trend from its prior's. */
    private Optional<String> inherited(PriorLink prior) {
        return visitOf(prior)
                .flatMap(visit -> catalogue.results().current(visit.study()))
                .filter(result -> !result.outdated().isEmpty())
                .map(unused -> "The result of its prior, the study of " + dateOf(prior) + ", is outdated.");
    }

    private Optional<KnownVisit> visitOf(PriorLink link) {
        return link.study().isEmpty() ? Optional.empty() : catalogue.visits().find(new StudyId(link.study()));
    }

    private static String dateOf(PriorLink link) {
        return StringUtils.substringBefore(link.moment(), " ");
    }
}
