package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.StudyRecord.State;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides from a complete study's headers what is to be done with it. */
final class Triage {
    private static final Logger LOG = LoggerFactory.getLogger(Triage.class);
    private static final String NO_INPUTS = "none";

    private final DataFolder data;
    private final Inbox inbox;
    private final Catalogue catalogue;
    private final Details details;
    private final Priors priors;
    private final Metrics metrics;
    private final Jobs jobs;
    private final Set<ResultKind> kinds;

    Triage(DataFolder data, Inbox inbox, Records records, Priors priors, Metrics metrics, NodeSettings settings) {
        this.data = data;
        this.inbox = inbox;
        this.catalogue = records.studies();
        this.details = records.details();
        this.priors = priors;
        this.metrics = metrics;
        this.jobs = new Jobs(data.scratch(), records.visits(), settings.studies());
        this.kinds = settings.delivery().kindsToMake();
    }

    /**
     * A {@link Job}, the {@link Outcome} of a study that cannot be analysed, or null when there is nothing new or the
     * study waits for its prior.
     */
    public @Nullable QueueMessage examine(StudyRecord study) throws IOException {
        long start = System.nanoTime();
        try {
            Study headers = jobs.read(data.images(study.id()));
            if (!study.hasOrAwaitsResults()) {
                About.examinationIn(data.images(study.id()))
                        .ifPresent(examination -> details.describe(study.id(), About.of(examination, headers)));
            }
            return job(study, headers);
        } catch (UnusableInputException unusable) {
            return verdict(study, Outcome.refused(study.id(), NO_INPUTS, unusable));
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: its headers could not be examined", study.id(), failure);
            String cause =
                    "The headers could not be examined (" + failure.getClass().getSimpleName() + ").";
            return verdict(study, Outcome.failed(study.id(), NO_INPUTS, cause));
        } finally {
            metrics.finished("series selection", Duration.ofNanos(System.nanoTime() - start));
        }
    }

    public void queued(QueueMessage message) {
        if (!(message instanceof Job job && job.servesAsPriorOnly())) {
            catalogue.queued(message.study());
        }
    }

    private @Nullable Job job(StudyRecord study, Study headers) throws IOException {
        StudyId id = study.id();
        ChosenSeries chosen = headers.choose();
        if (!inbox.isUntouched(study)) {
            // What was read may be half a series. The study will be complete again later.
            return null;
        }
        Examination examination = About.examinationIn(chosen.files().get(0)).orElse(null);
        if (examination != null && study.hasOrAwaitsResults()) {
            details.describe(id, About.of(examination, headers));
        }
        priors.describe(id, examination, chosen);
        boolean analysed = study.state() == State.ANALYSED;
        boolean sameImages = study.hasOrAwaitsResults() && study.inputs().equals(chosen.fingerprint());
        if (sameImages && !(analysed && priors.hasBetterPrior(id))) {
            unchanged(study);
            boolean wantedAsPrior = analysed && priors.lacksRecord(id);
            return wantedAsPrior && examination != null ? jobs.forRecord(id, chosen, examination.date()) : null;
        }
        if (priors.mustWait(id)) {
            return null;
        }
        Order order = priors.order(id, kinds);
        Job job = jobs.forResults(id, chosen, order);
        catalogue.chosen(study, job.inputs());
        priors.sentForAnalysis(id, order.prior());
        LOG.info("Study {}: chose {}", id, Names.oneLine(String.join("; ", chosen.reasons())));
        if (order.prior().study() != null) {
            LOG.info("Study {}: its prior is {}", id, order.prior().study());
        }
        return job;
    }

    /** A stray series that comes after the images were deleted must not earn an analysed study a refusal. */
    private @Nullable Outcome verdict(StudyRecord study, Outcome outcome) {
        if (!inbox.isUntouched(study)) {
            return null;
        }
        if (study.state() != State.QUEUED) {
            priors.expectNothing(study.id());
        }
        if (study.hasOrAwaitsResults()) {
            unchanged(study);
            return null;
        }
        catalogue.chosen(study, outcome.inputs());
        return outcome;
    }

    private void unchanged(StudyRecord study) {
        catalogue.unchanged(study);
        LOG.info("Study {}: what came changes nothing", study.id());
    }
}
