package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the PACS for a patient's earlier studies, and fetches the latest that has a FLAIR, unless the node has it. */
final class Retriever {
    private static final Logger LOG = LoggerFactory.getLogger(Retriever.class);

    /** Studies of the spine and the orbits may lie between two of the brain. */
    private static final int MOST_DOWNLOADS = 5;

    private final QueryClient client;
    private final Download download;
    private final Jobs jobs;
    private final DataFolder data;
    private final Visits visits;
    private final PriorQueries queries;
    private final Metrics metrics;

    Retriever(QueryClient client, Download download, Jobs jobs, DataFolder data, Records records, Metrics metrics) {
        this.client = client;
        this.download = download;
        this.jobs = jobs;
        this.data = data;
        this.visits = records.visits();
        this.queries = records.queries();
        this.metrics = metrics;
    }

    public List<PriorQueries.Query> due() {
        return queries.next();
    }

    /** The job that makes the prior's record and no results, or null when there is nothing to analyse. */
    public @Nullable Job fetch(PriorQueries.Query query) {
        try {
            Job job = search(query);
            metrics.priorQuery(job == null ? Metrics.Asked.NOTHING_NEW : Metrics.Asked.RETRIEVED);
            return job;
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            // Only our own messages are sure to name no patient.
            String cause = failure instanceof IOException
                    ? Names.oneLine(String.valueOf(failure.getMessage()))
                    : "The search failed (" + failure.getClass().getSimpleName() + ")";
            LOG.warn("Study {}: no prior from the PACS: {}", query.study(), cause);
            queries.failed(query, cause);
            metrics.priorQuery(Metrics.Asked.FAILED);
            return null;
        }
    }

    public void queued(Job job) {
        queries.queued(job.study());
    }

    private @Nullable Job search(PriorQueries.Query query) throws IOException {
        KnownVisit current = visits.find(query.study()).orElse(null);
        Examination header = About.examinationIn(data.images(query.study())).orElse(null);
        if (current == null || header == null) {
            queries.answered(query.study(), "The study's own images are gone.");
            return null;
        }
        Optional<Moment> kept = visits.underIdOf(current).stream()
                .filter(visit -> visit.kept() && visit.isOfSamePersonAs(current))
                .map(KnownVisit::moment)
                .filter(moment -> moment.isBefore(current.moment()))
                .findFirst();
        int downloads = 0;
        for (Examination match : earlierStudies(header.patient(), current.moment())) {
            if (kept.isPresent() && !kept.get().isBefore(Moment.of(match))) {
                break;
            }
            KnownVisit known = visits.find(StudyId.of(match.studyUid())).orElse(null);
            if (match.studyUid().equals(current.uid()) || (known != null && !mayServe(known, current))) {
                continue;
            }
            // What this very query left expected may never have reached the queue.
            if (known != null
                    && (known.kept()
                            || (known.expected()
                                    && !query.prior().equals(known.study().text())))) {
                queries.answered(query.study(), "The node already has the study of " + match.date() + ".");
                return null;
            }
            if (downloads++ == MOST_DOWNLOADS) {
                break;
            }
            Job job = retrieve(match, current, query);
            if (job != null) {
                return job;
            }
        }
        queries.answered(
                query.study(),
                kept.map(moment -> "Nothing usable was found since the kept visit of " + moment.date() + ".")
                        .orElse("No earlier study of this person with a usable FLAIR was found."));
        return null;
    }

    private static boolean mayServe(KnownVisit known, KnownVisit current) {
        return !known.unusable() && known.isOfSamePersonAs(current);
    }

    /** A PACS may name an issuer that its images do not, or none: the images decide. */
    private List<Examination> earlierStudies(Examination.Patient patient, Moment now) throws IOException {
        return metrics.time("prior query", () -> client.mrStudiesOf(patient.id())).stream()
                .filter(match -> !Person.contradict(match.patient().issuer(), patient.issuer()))
                .filter(match -> Moment.of(match).isBefore(now))
                .sorted(Comparator.comparing(Moment::of, Moment.LATEST_FIRST))
                .toList();
    }

    private @Nullable Job retrieve(Examination match, KnownVisit current, PriorQueries.Query query) throws IOException {
        StudyId prior = StudyId.of(match.studyUid());
        try (Scratch folder = data.scratch().subfolder()) {
            metrics.time("prior retrieval", () -> {
                download.study(match.studyUid(), folder.folder(), query.failures() > 0);
                return folder;
            });
            ChosenSeries chosen = choose(prior, match, folder.folder());
            if (chosen == null) {
                return null;
            }
            visits.describe(prior, Examination.read(chosen.files().get(0)), Acquisition.ofFlair(chosen));
            KnownVisit fetched = visits.find(prior).orElseThrow();
            if (!fetched.isOfSamePersonAs(current) || !fetched.moment().isBefore(current.moment())) {
                visits.expectNothing(prior, false);
                return null;
            }
            queries.retrieved(query.study(), prior, "The study of " + match.date() + " was retrieved.");
            visits.sentForAnalysis(prior, PriorChoice.NONE);
            LOG.info("Study {}: retrieved its prior, {}", query.study(), prior);
            return jobs.forRecord(prior, chosen, fetched.moment().date());
        }
    }

    private @Nullable ChosenSeries choose(StudyId prior, Examination match, Path folder) {
        try {
            return jobs.read(folder).choose();
        } catch (UnusableInputException noFlair) {
            LOG.info(
                    "Study {}: cannot serve as a prior: {}",
                    prior,
                    Names.oneLine(String.valueOf(noFlair.getMessage())));
            visits.announce(prior, About.examinationIn(folder).orElse(match));
            visits.expectNothing(prior, true);
            return null;
        }
    }
}
