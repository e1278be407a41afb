package org.lesionnode.node.prior;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.PriorChoice;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.StudyTable;
import org.lesionnode.node.store.VisitTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says which visit is a study's prior: the same person's latest earlier one, by study date. */
public final class PriorSelector {
    private static final Logger LOG = LoggerFactory.getLogger(PriorSelector.class);

    /** With {@code retrieves}, the PACS is asked for priors. */
    public record Policy(boolean enabled, boolean retrieves, Duration longestWait) {}

    private final VisitTable visits;
    private final PriorQueryTable queries;
    private final StudyTable studies;
    private final Metrics metrics;
    private final Policy policy;
    /** By {@link System#nanoTime}, which a change of the clock does not move. */
    private final Map<StudyId, Long> waitingSince = new ConcurrentHashMap<>();

    public PriorSelector(Catalogue catalogue, Metrics metrics, Policy policy) {
        this.visits = catalogue.visits();
        this.queries = catalogue.queries();
        this.studies = catalogue.studies();
        this.metrics = metrics;
        this.policy = policy;
    }

    /** From its first image on, a study is waited for by later ones that are complete before it. */
    public void arriving(StudyId study, Examination examination) {
        if (policy.enabled() && !examination.patient().id().isEmpty()) {
            visits.announce(study, examination);
        }
    }

    /** A study without a readable patient ID is nobody's visit. */
    public void describe(StudyId study, @Nullable Examination examination, ChosenSeries chosen) throws IOException {
        if (examination == null || examination.patient().id().isEmpty()) {
            visits.forget(study);
        } else if (policy.enabled()) {
            visits.describe(study, examination, Acquisition.ofFlair(chosen));
        }
    }

    /** Has the PACS asked, and says whether the study is to wait in the inbox for now. */
    public boolean mustWait(StudyId study) {
        if (policy.retrieves() && visitOf(study).filter(PriorSelector::isDated).isPresent()) {
            queries.askOnce(study);
        }
        if (awaitsPrior(study) && waitingSince.putIfAbsent(study, System.nanoTime()) == null) {
            LOG.info("Study {}: waits for its prior", study);
        }
        if (holds(study)) {
            return true;
        }
        Long since = waitingSince.remove(study);
        if (since != null) {
            metrics.finished("prior wait", Duration.ofNanos(System.nanoTime() - since));
        }
        return false;
    }

    public boolean holds(StudyId study) {
        Long since = waitingSince.get(study);
        return since != null && System.nanoTime() - since < policy.longestWait().toNanos() && awaitsPrior(study);
    }

    public long countWaiting() {
        return waitingSince.keySet().stream().filter(this::holds).count();
    }

    private boolean awaitsPrior(StudyId study) {
        Optional<KnownVisit> visit = visitOf(study);
        return visit.filter(PriorSelector::hasChosenPrior).isEmpty()
                && (isBeingAsked(study) || visit.filter(this::expectsPrior).isPresent());
    }

    private boolean isBeingAsked(StudyId study) {
        return queryOf(study)
                .filter(query -> query.state() == PriorQueryTable.QueryState.ASKING)
                .isPresent();
    }

    private boolean expectsPrior(KnownVisit current) {
        return earlierOfSamePatient(current)
                .filter(visit -> visit.kept() || visit.expected())
                .findFirst()
                .filter(KnownVisit::expected)
                .isPresent();
    }

    /** What the study's job is to ask for. */
    public AnalysisRequest requestFor(StudyId study, Set<ResultKind> kinds) {
        return visitOf(study)
                .map(visit -> new AnalysisRequest(
                        kinds, isDated(visit), visit.dateTime().date(), choose(visit)))
                .orElse(new AnalysisRequest(kinds, false, "", PriorChoice.NONE));
    }

    private PriorChoice choose(KnownVisit current) {
        Optional<KnownVisit> kept = keptPriorOf(current);
        if (kept.isEmpty()) {
            return PriorChoice.none(whyNone(current));
        }
        KnownVisit prior = kept.get();
        List<String> warnings = new ArrayList<>();
        if (current.acquisition() != null && prior.acquisition() != null) {
            warnings.addAll(current.acquisition().differencesFrom(prior.acquisition()));
        }
        earlierOfSamePatient(current)
                .filter(visit -> prior.dateTime().isBefore(visit.dateTime()))
                .findFirst()
                .map(newer -> hasChosenPrior(current)
                        ? "An administrator chose this prior. There is a more recent study, of "
                                + newer.dateTime().date() + "."
                        : whySkipped(newer))
                .or(() -> whyUnsure(current))
                .ifPresent(warnings::add);
        return PriorChoice.of(prior, warnings);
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

    public void sentForAnalysis(StudyId study, PriorChoice prior) {
        visits.sentForAnalysis(study, prior.moment());
    }

    /** Whether a later prior is kept now than the study was analysed with. */
    public boolean hasBetterPrior(StudyId study) {
        return visitOf(study).filter(this::hasBetterPrior).isPresent();
    }

    private boolean hasBetterPrior(KnownVisit visit) {
        return keptPriorOf(visit)
                .filter(prior -> prior.dateTime().sortKey().compareTo(visit.priorDateTime()) > 0)
                .isPresent();
    }

    /** True of a study that was analysed before visits were kept, or whose visit has expired. */
    public boolean lacksRecord(StudyId study) {
        return visitOf(study)
                .filter(visit -> isDated(visit) && !visit.kept() && !visit.unusable() && !visit.withdrawn())
                .isPresent();
    }

    /** No record of the study is on its way any more. */
    public void clearExpectation(StudyId study) {
        waitingSince.remove(study);
        visits.clearExpectation(study, false);
    }

    /** A study that is skipped is no visit, and no report is to call it a more recent one. */
    public void skipped(StudyId study) throws IOException {
        waitingSince.remove(study);
        if (visits.find(study).filter(KnownVisit::kept).isEmpty()) {
            visits.forget(study);
        } else {
            visits.clearExpectation(study, false);
        }
    }

    /** Keeps the record that an outcome has brought, if any. */
    public void file(Outcome outcome, Path folder) throws IOException {
        StudyId study = outcome.study();
        Path record = folder.resolve(VisitTable.fileName(study));
        // One that was made for a report carries tracking ids, and must not give way to a bare one.
        boolean superfluous = outcome.servesAsPriorOnly() && Files.exists(visits.recordOf(study));
        if (Files.exists(record) && !superfluous) {
            visits.keep(study, record);
            return;
        }
        boolean unusable = outcome.servesAsPriorOnly()
                ? !superfluous && outcome.state() != StudyState.FAILED
                : outcome.state() == StudyState.ANALYSED;
        visits.clearExpectation(study, unusable);
        if (outcome.servesAsPriorOnly() && unusable) {
            queries.askForAnotherThan(study);
        }
    }

    /** Has every study of this one's patient analysed again that was reported without its true prior. */
    public void reconsiderAround(StudyId study) {
        visitOf(study).stream()
                .flatMap(visit -> visits.withPatientIdOf(visit).stream())
                .filter(this::hasBetterPrior)
                .forEach(visit -> studies.reopenIfAnalysed(visit.study()));
    }

    private Optional<KnownVisit> keptPriorOf(KnownVisit current) {
        return earlierOfSamePatient(current)
                .filter(KnownVisit::kept)
                .filter(prior ->
                        !hasChosenPrior(current) || prior.study().text().equals(current.chosenPrior()))
                .findFirst();
    }

    /** Those among which an administrator may choose, the latest first. */
    public List<KnownVisit> keptPriorsOf(StudyId study) {
        return visitOf(study).stream()
                .flatMap(this::earlierOfSamePatient)
                .filter(KnownVisit::kept)
                .toList();
    }

    private static boolean hasChosenPrior(KnownVisit visit) {
        return !visit.chosenPrior().isEmpty();
    }

    private Stream<KnownVisit> earlierOfSamePatient(KnownVisit current) {
        return earlier(current).filter(current::isOfSamePatientAs);
    }

    private Stream<KnownVisit> earlier(KnownVisit current) {
        return visits.withPatientIdOf(current).stream()
                .filter(other -> other.dateTime().isBefore(current.dateTime()));
    }

    private Optional<KnownVisit> visitOf(StudyId study) {
        return policy.enabled() ? visits.find(study) : Optional.empty();
    }

    private Optional<PriorQueryTable.Query> queryOf(StudyId study) {
        return !policy.retrieves() ? Optional.empty() : queries.find(study);
    }

    private static boolean isDated(KnownVisit visit) {
        return !visit.dateTime().date().isEmpty();
    }
}
