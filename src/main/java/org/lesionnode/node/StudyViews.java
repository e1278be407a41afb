package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.SeriesVerdict;

/** What the node says of its studies. The records are the JSON of the API, and all that the pages show. */
final class StudyViews {
    /**
     * One line of the list.
     *
     * @param headline the detail without the figures' warnings
     * @param figures absent until it is analysed, and for a study of release 0.1.0
     */
    record Row(
            String id,
            String uid,
            String sender,
            Instant lastSeen,
            String stage,
            String detail,
            String headline,
            String studyDate,
            String accessionNumber,
            String description,
            @Nullable Figures figures,
            boolean canRetry) {}

    /** @param next the offset of the next page; 0 when there is none */
    record Listing(List<Row> studies, int next) {}

    /** @param patient read from the images, and absent once they are deleted */
    record Whole(
            Row study,
            Examination.@Nullable Patient patient,
            List<SeriesVerdict> series,
            String priorQuery,
            List<Sent> deliveries,
            boolean hasFiles,
            boolean canResend,
            Pictures pictures) {}

    record Sent(String kind, String series, String destination, String state, String detail) {}

    /** Names under the study's {@code files/}; empty when there is none. */
    record Pictures(String reportPdf, String reportImage, List<String> slices) {
        static Pictures among(List<String> names) {
            return new Pictures(
                    names.contains("report.pdf") ? "report.pdf" : "",
                    names.contains("report.png") ? "report.png" : "",
                    names.stream().filter(name -> name.startsWith("slice")).toList());
        }
    }

    private static final int BATCH = 500;

    private final DataFolder data;
    private final Records records;
    private final Priors priors;

    StudyViews(DataFolder data, Records records, Priors priors) {
        this.data = data;
        this.records = records;
        this.priors = priors;
    }

    List<StudyStatus> latest(int count) {
        return records.studies().latest(count).stream().map(this::statusOf).toList();
    }

    Listing search(String text, boolean troubled, int offset, int count) {
        List<StudyRecord> found = records.studies().search(text, troubled, offset, count + 1);
        return new Listing(
                found.stream().limit(count).map(this::rowOf).toList(), found.size() > count ? offset + count : 0);
    }

    /** Read a few at a time, so that intake never waits long for the catalogue. */
    Stream<Row> all() {
        Catalogue studies = records.studies();
        return Stream.iterate(
                        studies.after("", BATCH),
                        batch -> !batch.isEmpty(),
                        batch -> studies.after(batch.get(batch.size() - 1).id().text(), BATCH))
                .flatMap(List::stream)
                .map(this::rowOf);
    }

    Optional<StudyRecord> find(String id) {
        return records.studies().find(new StudyId(id));
    }

    Whole whole(StudyRecord study) throws IOException {
        StudyId id = study.id();
        return new Whole(
                rowOf(study),
                About.examinationIn(data.images(id)).map(Examination::patient).orElse(null),
                records.details().about(id).series(),
                records.queries().find(id).map(PriorQueries.Query::detail).orElse(""),
                records.deliveries().of(id).stream()
                        .map(entry -> new Sent(
                                ResultStore.kindOf(entry.series()),
                                entry.series(),
                                entry.destination(),
                                word(entry.state()),
                                entry.detail()))
                        .toList(),
                study.hasFiles(),
                !DataFolder.namesIn(data.results(id, "")).isEmpty(),
                Pictures.among(DataFolder.namesIn(data.previews(id))));
    }

    Optional<Path> picture(StudyRecord study, String name) throws IOException {
        Path folder = data.previews(study.id());
        return DataFolder.namesIn(folder).stream()
                .filter(name::equals)
                .findFirst()
                .map(folder::resolve);
    }

    Row rowOf(StudyRecord study) {
        StudyStatus status = statusOf(study);
        About about = records.details().about(study.id());
        Optional<Figures> figures =
                records.details().figures(study.id()).filter(unused -> study.state() == StudyRecord.State.ANALYSED);
        List<DeliveryLedger.Entry> unsent = records.deliveries().unsent(study.id());
        boolean priorFailed = records.queries().hasFailed(study.id());
        boolean givenUp = status.stage() == StudyStatus.Stage.FAILED || status.stage() == StudyStatus.Stage.REFUSED;
        boolean deadLetter = unsent.stream().anyMatch(entry -> entry.state() == DeliveryLedger.State.FAILED);
        return new Row(
                status.id(),
                status.uid(),
                status.sender(),
                status.lastSeen(),
                word(status.stage()),
                status.detail(),
                StudyStatus.withObstacles(figures.map(Figures::headline).orElse(study.detail()), unsent),
                about.date(),
                about.accessionNumber(),
                about.description(),
                figures.orElse(null),
                study.hasFiles() && (givenUp || deadLetter || priorFailed));
    }

    private StudyStatus statusOf(StudyRecord study) {
        return StudyStatus.of(study, records.deliveries().unsent(study.id()), priors.holds(study.id()));
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
