package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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
import org.lesionnode.node.StudyRecord.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says which visit is a study's prior: the same person's latest earlier one, by study date. */
final class Priors {
    private static final Logger LOG = LoggerFactory.getLogger(Priors.class);

    private final Visits visits;
    private final PriorQueries queries;
    private final Catalogue catalogue;
    private final Metrics metrics;
    private final FollowUpSettings settings;
    private final Map<StudyId, Instant> waitingSince = new ConcurrentHashMap<>();

    Priors(Records records, Metrics metrics, FollowUpSettings settings) {
        this.visits = records.visits();
        this.queries = records.queries();
        this.catalogue = records.studies();
        this.metrics = metrics;
        this.settings = settings;
    }

    /** From its first image on, a study is waited for by later ones that are complete before it. */
    void arriving(StudyId study, Path image) {
        if (settings.enabled()) {
            About.examinationIn(image)
                    .filter(examination -> !examination.patient().id().isEmpty())
                    .ifPresent(examination -> visits.announce(study, examination));
        }
    }

    /** A study without a readable patient ID is nobody's visit. */
    void describe(StudyId study, @Nullable Examination examination, ChosenSeries chosen) throws IOException {
        if (examination == null || examination.patient().id().isEmpty()) {
            visits.forget(study);
        } else if (settings.enabled()) {
            visits.describe(study, examination, Acquisition.ofFlair(chosen));
        }
    }

    /** Has the PACS asked, and says whether the study is to wait in the inbox for now. */
    boolean mustWait(StudyId study) {
        if (settings.archive() != null && visitOf(study).filter(Priors::isDated).isPresent()) {
            queries.askOnce(study);
        }
        if (awaitsPrior(study) && waitingSince.putIfAbsent(study, Instant.now()) == null) {
            LOG.info("Study {}: waits for its prior", study);
        }
        if (holds(study)) {
            return true;
        }
        Instant since = waitingSince.remove(study);
        if (since != null) {
            metrics.finished("prior wait", Duration.between(since, Instant.now()));
        }
        return false;
    }

    boolean holds(StudyId study) {
        Instant since = waitingSince.get(study);
        return since != null && Instant.now().isBefore(since.plus(settings.longestWait())) && awaitsPrior(study);
    }

    long countWaiting() {
        return waitingSince.keySet().stream().filter(this::holds).count();
    }

    private boolean awaitsPrior(StudyId study) {
        return isBeingAsked(study) || visitOf(study).filter(this::expectsPrior).isPresent();
    }

    private boolean isBeingAsked(StudyId study) {
        return queryOf(study)
                .filter(query -> query.state() == PriorQueries.State.ASKING)
                .isPresent();
    }

    private boolean expectsPrior(KnownVisit current) {
        return earlierOfSamePerson(current)
                .filter(visit -> visit.kept() || visit.expected())
                .findFirst()
                .filter(KnownVisit::expected)
                .isPresent();
    }

    /** What the study's job is to ask for. */
    Order order(StudyId study, Set<ResultKind> kinds) {
        return visitOf(study)
                .map(visit -> new Order(kinds, isDated(visit), visit.moment().date(), choose(visit)))
                .orElse(new Order(kinds, false, "", PriorChoice.NONE));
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
        earlierOfSamePerson(current)
                .filter(visit ->
                        !visit.kept() && visit.expected() && prior.moment().isBefore(visit.moment()))
                .findFirst()
                .ifPresent(late -> warnings.add(
                        notInTime("The more recent study of " + late.moment().date())));
        return PriorChoice.of(prior, warnings);
    }

    private String whyNone(KnownVisit current) {
        if (!isDated(current)) {
            return visits.underIdOf(current).size() > 1
                    ? "This study has no date, so no other is known to be earlier."
                    : "";
        }
        if (expectsPrior(current)) {
            return notInTime("The earlier study");
        }
        if (isBeingAsked(current.study())) {
            return "The PACS gave no earlier study in time. If one comes, a second report follows.";
        }
        if (queryOf(current.study()).filter(PriorQueries.Query::hasFailed).isPresent()) {
            return "The PACS could not be asked for an earlier study, or did not send it.";
        }
        return earlier(current)
                .filter(other -> !other.unusable())
                .flatMap(other -> current.person().conflictWith(other.person()).stream())
                .findFirst()
                .map(what -> "An earlier study has the same patient ID, but the " + what
                        + " differs: it may be another person's.")
                .orElse("");
    }

    private static String notInTime(String study) {
        return study + " was not ready in time. If it can be used, a second report follows.";
    }

    void sentForAnalysis(StudyId study, PriorChoice prior) {
        visits.sentForAnalysis(study, prior);
    }

    /** Whether a later prior is kept now than the study was analysed with. */
    boolean hasBetterPrior(StudyId study) {
        return visitOf(study).filter(this::hasBetterPrior).isPresent();
    }

    private boolean hasBetterPrior(KnownVisit visit) {
        return keptPriorOf(visit)
                .filter(prior -> prior.moment().toString().compareTo(visit.priorMoment()) > 0)
                .isPresent();
    }

    /** True of a study that was analysed before visits were kept, or whose visit has expired. */
    boolean lacksRecord(StudyId study) {
        return visitOf(study)
                .filter(visit -> isDated(visit) && !visit.kept() && !visit.unusable())
                .isPresent();
    }

    /** No record of the study is on its way any more. */
    void expectNothing(StudyId study) {
        waitingSince.remove(study);
        visits.expectNothing(study, false);
    }

    /** Keeps the record that an outcome has brought, if any. */
    void file(Outcome outcome, Path folder) throws IOException {
        StudyId study = outcome.study();
        Path record = folder.resolve(Visits.fileName(study));
        // One that was made for a report carries tracking ids, and must not give way to a bare one.
        boolean superfluous = outcome.servesAsPriorOnly() && Files.exists(visits.recordOf(study));
        if (Files.exists(record) && !superfluous) {
            visits.keep(study, record);
            return;
        }
        boolean unusable = outcome.servesAsPriorOnly()
                ? !superfluous && outcome.state() != State.FAILED
                : outcome.state() == State.ANALYSED;
        visits.expectNothing(study, unusable);
        if (outcome.servesAsPriorOnly() && unusable) {
            queries.askForAnotherThan(study);
        }
    }

    /** Has every study of this one's patient analysed again that was reported without its true prior. */
    void reconsiderAround(StudyId study) {
        visitOf(study).stream()
                .flatMap(visit -> visits.underIdOf(visit).stream())
                .filter(this::hasBetterPrior)
                .forEach(visit -> catalogue.reopenIfAnalysed(visit.study()));
    }

    private Optional<KnownVisit> keptPriorOf(KnownVisit current) {
        return earlierOfSamePerson(current).filter(KnownVisit::kept).findFirst();
    }

    private Stream<KnownVisit> earlierOfSamePerson(KnownVisit current) {
        return earlier(current).filter(current::isOfSamePersonAs);
    }

    private Stream<KnownVisit> earlier(KnownVisit current) {
        return visits.underIdOf(current).stream().filter(other -> other.moment().isBefore(current.moment()));
    }

    private Optional<KnownVisit> visitOf(StudyId study) {
        return settings.enabled() ? visits.find(study) : Optional.empty();
    }

    private Optional<PriorQueries.Query> queryOf(StudyId study) {
        return settings.archive() == null ? Optional.empty() : queries.find(study);
    }

    private static boolean isDated(KnownVisit visit) {
        return !visit.moment().date().isEmpty();
    }
}
