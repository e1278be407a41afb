package org.lesionnode.node.prior;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.JobFactory;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PriorLink;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.StudyDateTime;
import org.lesionnode.node.store.StudyMetadata;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the PACS for a patient's earlier studies, and fetches the latest that has a FLAIR, unless the node has it. */
public final class PriorRetriever {
    private static final Logger LOG = LoggerFactory.getLogger(PriorRetriever.class);

    /** Studies of the spine and the orbits may lie between two of the brain. */
    private static final int MOST_DOWNLOADS = 5;

    private final QueryClient client;
    private final StudyDownload download;
    private final JobFactory jobs;
    private final DataFolder data;
    private final VisitTable visits;
    private final PriorQueryTable queries;
    private final Metrics metrics;

    public PriorRetriever(
            QueryClient client,
            StudyDownload download,
            JobFactory jobs,
            DataFolder data,
            Catalogue catalogue,
            Metrics metrics) {
        this.client = client;
        this.download = download;
        this.jobs = jobs;
        this.data = data;
        this.visits = catalogue.visits();
        this.queries = catalogue.queries();
        this.metrics = metrics;
    }

    public List<PriorQueryTable.Query> dueQueries() {
        return queries.next();
    }

    public RetrievalResult retrieve(PriorQueryTable.Query query) {
        try {
            Job job = search(query);
            metrics.priorQuery(job == null ? Metrics.PriorQueryResult.NOTHING_NEW : Metrics.PriorQueryResult.RETRIEVED);
            return job == null ? new RetrievalResult.NothingNew() : new RetrievalResult.Retrieved(job);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            if (!(failure instanceof IOException)) {
                LOG.error(
                        "Study {}: the search for its prior failed at {}",
                        query.study(),
                        List.of(failure.getStackTrace()));
            }
            // Only our own messages are sure to name no patient.
            String cause = failure instanceof IOException
                    ? SafeNames.oneLine(Causes.of(failure))
                    : "The search failed (" + Causes.kindOf(failure) + ")";
            queries.failed(query, cause);
            metrics.priorQuery(Metrics.PriorQueryResult.FAILED);
            return new RetrievalResult.QueryFailed(query.study(), cause);
        }
    }

    public void markQueued(Job job) {
        queries.queued(job.study());
    }

    private @Nullable Job search(PriorQueryTable.Query query) throws IOException {
        // The job of an earlier attempt may never have reached the queue.
        if (!query.prior().isEmpty()) {
            visits.clearExpectation(new StudyId(query.prior()), false);
        }
        KnownVisit current = visits.find(query.study()).orElse(null);
        Examination header =
                StudyMetadata.examinationIn(data.images(query.study())).orElse(null);
        if (current == null || header == null) {
            queries.answered(query.study(), "The study's images have been deleted.");
            return null;
        }
        Optional<StudyDateTime> kept = visits.withPatientIdOf(current).stream()
                .filter(visit -> visit.kept() && visit.isOfSamePatientAs(current))
                .map(KnownVisit::dateTime)
                .filter(dateTime -> dateTime.isBefore(current.dateTime()))
                .findFirst();
        int downloads = 0;
        for (Examination match : earlierStudies(header.patient().id(), current)) {
            if (kept.isPresent() && !kept.get().isBefore(StudyDateTime.of(match))) {
                break;
            }
            KnownVisit known = visits.find(StudyId.of(match.studyUid())).orElse(null);
            if (match.studyUid().equals(current.uid()) || (known != null && !mayServe(known, current))) {
                continue;
            }
            if (known != null && (known.kept() || known.expected())) {
                queries.answered(query.study(), "The node already has the study of " + match.date() + ".");
                return null;
            }
            // From here on, a comparison with an older study says that this one exists.
            visits.noteInArchive(StudyId.of(match.studyUid()), match);
            if (downloads++ == MOST_DOWNLOADS) {
                break;
            }
            Job job = download(match, current, query);
            if (job != null) {
                return job;
            }
        }
        queries.answered(
                query.study(),
                kept.map(dateTime -> "Nothing usable was found since the kept visit of " + dateTime.date() + ".")
                        .orElse("No earlier study of this patient with a usable FLAIR was found."));
        return null;
    }

    private static boolean mayServe(KnownVisit known, KnownVisit current) {
        return !known.unusable() && !known.withdrawn() && known.isOfSamePatientAs(current);
    }

    /** A PACS may name an issuer that its images do not, or none: the images decide. */
    private List<Examination> earlierStudies(String patientId, KnownVisit current) throws IOException {
        return metrics.time("prior query", () -> client.mrStudiesOf(patientId)).stream()
                .filter(match -> match.patient().issuer().isEmpty()
                        || visits.keyOf(match.patient())
                                .conflictWith(current.patientKey())
                                .isEmpty())
                .filter(match -> StudyDateTime.of(match).isBefore(current.dateTime()))
                .sorted(Comparator.comparing(StudyDateTime::of, StudyDateTime.LATEST_FIRST))
                .toList();
    }

    private @Nullable Job download(Examination match, KnownVisit current, PriorQueryTable.Query query)
            throws IOException {
        try (ScratchFolder folder = data.scratch().subfolder()) {
            Optional<String> gap =
                    metrics.time("prior retrieval", () -> download.study(match.studyUid(), folder.folder()));
            // A series with a damaged image never comes whole, so a later attempt makes do with a FLAIR that has.
            if (gap.isPresent() && query.failures() == 0) {
                throw new IOException(gap.get());
            }
            // The patient may have been erased during the download.
            return data.withoutErasure(() -> Optional.ofNullable(
                            visits.find(current.study()).isEmpty()
                                    ? null
                                    : jobFor(match, current, folder.folder(), gap)))
                    .orElse(null);
        }
    }

    private @Nullable Job jobFor(Examination match, KnownVisit current, Path folder, Optional<String> gap)
            throws IOException {
        StudyId prior = StudyId.of(match.studyUid());
        ChosenSeries chosen = choose(prior, folder, gap);
        if (chosen == null) {
            return null;
        }
        visits.describe(prior, Examination.read(chosen.files().get(0)), Acquisition.ofFlair(chosen));
        KnownVisit fetched = visits.find(prior).orElseThrow();
        if (!fetched.isOfSamePatientAs(current) || !fetched.dateTime().isBefore(current.dateTime())) {
            visits.clearExpectation(prior, false);
            return null;
        }
        queries.retrieved(current.study(), prior, "The study of " + match.date() + " was retrieved.");
        visits.sentForAnalysis(prior, PriorLink.NONE);
        LOG.info("Study {}: retrieved its prior, {}", current.study(), prior);
        return jobs.forRecord(prior, jobs.usual(), chosen, fetched.dateTime().date());
    }

    private @Nullable ChosenSeries choose(StudyId prior, Path folder, Optional<String> gap) throws IOException {
        try {
            return jobs.usual().read(folder).choose();
        } catch (UnusableInputException noFlair) {
            if (gap.isPresent()) {
                throw new IOException(gap.get(), noFlair);
            }
            LOG.info(
                    "Study {}: cannot serve as a prior: {}",
                    prior,
                    SafeNames.oneLine(String.valueOf(noFlair.getMessage())));
            StudyMetadata.examinationIn(folder).ifPresent(header -> visits.describe(prior, header, null));
            visits.clearExpectation(prior, true);
            return null;
        }
    }
}
