package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.Study;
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
    private final Metrics metrics;
    private final NodeSettings.Studies settings;
    private final SelectionRules rules;
    private @Nullable Parcel lastParcel;

    Triage(DataFolder data, Inbox inbox, Catalogue catalogue, Metrics metrics, NodeSettings.Studies settings) {
        this.data = data;
        this.inbox = inbox;
        this.catalogue = catalogue;
        this.metrics = metrics;
        this.settings = settings;
        this.rules = settings.rules();
    }

    /** A {@link Job}, the {@link Outcome} of a study that cannot be analysed, or null when there is nothing new. */
    public @Nullable QueueMessage examine(StudyRecord study) throws IOException {
        long start = System.nanoTime();
        try {
            return job(study, Study.read(data.images(study.id()), rules).choose());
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
        catalogue.queued(message.study());
    }

    private @Nullable Job job(StudyRecord study, ChosenSeries chosen) throws IOException {
        String inputs = chosen.fingerprint();
        if (!isNews(study, study.hasOrAwaitsResults() && study.inputs().equals(inputs))) {
            return null;
        }
        // Sending closes a parcel. One that could not be sent would keep its disk space.
        IOUtils.close(lastParcel);
        Parcel images = Parcel.of(chosen.files(), data.scratch());
        lastParcel = images;
        catalogue.chosen(study, inputs);
        LOG.info("Study {}: chose {}", study.id(), Names.oneLine(String.join("; ", chosen.reasons())));
        return new Job(
                study.id(),
                inputs,
                settings.seriesRules(),
                settings.wanted(),
                chosen.warnings(),
                settings.emptyFrames(),
                images);
    }

    /** A stray series that comes after the images were deleted must not earn an analysed study a refusal. */
    private @Nullable Outcome verdict(StudyRecord study, Outcome outcome) {
        if (!isNews(study, study.hasOrAwaitsResults())) {
            return null;
        }
        catalogue.chosen(study, outcome.inputs());
        return outcome;
    }

    private boolean isNews(StudyRecord study, boolean alreadyAnswered) {
        if (!inbox.isUntouched(study)) {
            // What was read may be half a series. The study will be complete again later.
            return false;
        }
        if (alreadyAnswered) {
            catalogue.unchanged(study);
            LOG.info("Study {}: what came changes nothing", study.id());
        }
        return !alreadyAnswered;
    }
}
