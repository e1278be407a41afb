package org.lesionnode.node.prior;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
import org.lesionnode.node.store.PriorLink;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.VisitTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the visits up to date, has a study wait for its prior, and has it compared again when that changes. */
public final class PriorSelector {
    private static final Logger LOG = LoggerFactory.getLogger(PriorSelector.class);

    /** With {@code retrieves}, the PACS is asked for priors. */
    public record Policy(boolean enabled, boolean retrieves, Duration longestWait) {}

    private final VisitTable visits;
    private final PriorQueryTable queries;
    private final EarlierVisits earlier;
    private final OutdatedResults outdated;
    private final Metrics metrics;
    private final Policy policy;
    /** By {@link System#nanoTime}, which a change of the clock does not move. */
    private final Map<StudyId, Long> waitingSince = new ConcurrentHashMap<>();

    public PriorSelector(Catalogue catalogue, Metrics metrics, Policy policy) {
        this.visits = catalogue.visits();
        this.queries = catalogue.queries();
        this.metrics = metrics;
        this.policy = policy;
        earlier = new EarlierVisits(visits, catalogue.results(), queries, policy.retrieves());
        outdated = new OutdatedResults(catalogue, earlier);
    }

    /** From its first image on, a study with a patient ID is waited for by later ones that are complete before it. */
    public void arriving(StudyId study, Examination examination) {
        if (policy.enabled()) {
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
        if (policy.retrieves() && visitOf(study).filter(EarlierVisits::isDated).isPresent()) {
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
        return visit.filter(EarlierVisits::hasChosenPrior).isEmpty()
                && (earlier.isBeingAsked(study)
                        || visit.filter(earlier::expectsPrior).isPresent());
    }

    /** What the study's job is to ask for. */
    public AnalysisRequest requestFor(StudyId study, Set<ResultKind> kinds) {
        return visitOf(study)
                .map(visit -> new AnalysisRequest(
                        kinds, EarlierVisits.isDated(visit), visit.dateTime().date(), earlier.choose(visit)))
                .orElse(new AnalysisRequest(kinds, false, "", PriorChoice.NONE));
    }

    /** The prior that the study would be compared with now. */
    public PriorLink linkOf(StudyId study) {
        return visitOf(study).map(outdated::linkNow).orElse(PriorLink.NONE);
    }

    /** Whether the prior is another, or has another record, than when the study was last sent for analysis. */
    public boolean hasNewPrior(StudyId study) {
        return visitOf(study)
                .flatMap(visit -> outdated.changeOf(visit.lastPrior(), visit))
                .isPresent();
    }

    /** True of a study that was analysed before visits were kept, or whose visit has expired. */
    public boolean lacksRecord(StudyId study) {
        return visitOf(study)
                .filter(visit ->
                        EarlierVisits.isDated(visit) && !visit.kept() && !visit.unusable() && !visit.withdrawn())
                .isPresent();
    }

    /** No record of the study is on its way any more. */
    public void clearExpectation(StudyId study) {
        waitingSince.remove(study);
        visits.clearExpectation(study, false);
    }

    /** A study that is skipped is no visit, unless it is kept or was retrieved, and no report is to call it a more recent one. */
    public void skipped(StudyId study) throws IOException {
        waitingSince.remove(study);
        Optional<KnownVisit> visit = visits.find(study).filter(known -> known.kept() || queries.hasRetrieved(study));
        if (visit.isPresent()) {
            visits.clearExpectation(study, visit.get().unusable());
        } else {
            visits.forget(study);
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

    /** Marks the results of this study's patient that no longer follow from their priors, and has them made again. */
    public void reconsiderAround(StudyId study) {
        visitOf(study).ifPresent(outdated::reconsiderAround);
    }

    /** Those among which an administrator may choose, the latest first. */
    public List<KnownVisit> keptPriorsOf(StudyId study) {
        return visitOf(study).stream()
                .flatMap(earlier::earlierOfSamePatient)
                .filter(KnownVisit::kept)
                .toList();
    }

    private Optional<KnownVisit> visitOf(StudyId study) {
        return policy.enabled() ? visits.find(study) : Optional.empty();
    }
}
