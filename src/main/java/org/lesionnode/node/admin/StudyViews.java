package org.lesionnode.node.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.SeriesVerdict;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.KnownVisit;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.StudyMetadata;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyTable;

/** What the node says of its studies. The records are the JSON of the API, and all that the pages show. */
public final class StudyViews {
    /**
     * One line of the list.
     *
     * @param headline the detail without the figures' warnings
     * @param figures absent until it is analysed, and for a study from a catalogue of version 0
     * @param version that of its current result; 0 if it has none
     * @param outdated why that result would say something else now; empty if it would not
     * @param withdrawn whether an administrator has withdrawn its visit
     */
    public record StudyRow(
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
            @Nullable FindingsSummary figures,
            boolean canRetry,
            int version,
            String outdated,
            boolean withdrawn) {}

    /** @param next the offset of the next page; 0 when there is none */
    record Listing(List<StudyRow> studies, int next) {}

    /** @param patient read from the images, and absent once they are deleted */
    record StudyDetail(
            StudyRow study,
            Examination.@Nullable Patient patient,
            List<SeriesVerdict> series,
            String priorQuery,
            List<DeliveryView> deliveries,
            boolean hasFiles,
            boolean canResend,
            Pictures pictures,
            List<VersionView> versions) {}

    /**
     * One version of a study's result.
     *
     * @param issued absent if an earlier release issued it, which then kept no document either
     */
    record VersionView(int number, @Nullable Instant issued, String reason, String signedBy) {}

    /** @param more whether others match too */
    record Found(List<FoundStudy> studies, boolean more) {}

    record FoundStudy(StudyRow study, Examination.@Nullable Patient patient) {}

    record DeliveryView(String kind, String series, String destination, String state, String detail, int version) {}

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
    private final Catalogue catalogue;
    private final PriorSelector priors;

    public StudyViews(DataFolder data, Catalogue catalogue, PriorSelector priors) {
        this.data = data;
        this.catalogue = catalogue;
        this.priors = priors;
    }

    public List<StudyRow> latest(int count) {
        return catalogue.studies().latest(count).stream().map(this::rowOf).toList();
    }

    /** @param show "trouble" or "unsigned" for only those */
    Listing list(String text, String show, int offset, int count) {
        List<StudyRecord> found = show.equals("unsigned")
                ? catalogue.studies().unsigned(offset, count + 1)
                : catalogue.studies().search(text, show.equals("trouble"), offset, count + 1);
        return new Listing(
                found.stream().limit(count).map(this::rowOf).toList(), found.size() > count ? offset + count : 0);
    }

    /** By patient and date, as well as by all that {@link #list} takes. */
    Found search(String text, int count) {
        Stream<StudyRecord> byPatient =
                catalogue.patients().search(text).stream().flatMap(id -> catalogue.studies().find(id).stream());
        List<StudyRecord> found = Stream.concat(
                        byPatient, catalogue.studies().search(text, false, 0, count + 1).stream())
                .distinct()
                .sorted(Comparator.comparing(StudyRecord::lastSeen).reversed())
                .toList();
        return new Found(
                found.stream()
                        .limit(count)
                        .map(study -> new FoundStudy(rowOf(study), patientOf(study.id())))
                        .toList(),
                found.size() > count);
    }

    private Examination.@Nullable Patient patientOf(StudyId study) {
        return StudyMetadata.examinationIn(data.images(study))
                .map(Examination::patient)
                .orElse(null);
    }

    /** Read a few at a time, so that intake never waits long for the catalogue. */
    Stream<StudyRow> all() {
        StudyTable studies = catalogue.studies();
        return Stream.iterate(
                        studies.after("", BATCH),
                        batch -> !batch.isEmpty(),
                        batch -> studies.after(batch.get(batch.size() - 1).id().text(), BATCH))
                .flatMap(List::stream)
                .map(this::rowOf);
    }

    StudyDetail detailOf(StudyRecord study) throws IOException {
        StudyId id = study.id();
        return new StudyDetail(
                rowOf(study),
                patientOf(id),
                catalogue.details().metadata(id).series(),
                catalogue.queries().find(id).map(PriorQueryTable.Query::detail).orElse(""),
                catalogue.deliveries().of(id).stream()
                        .map(entry -> new DeliveryView(
                                SeriesNames.kindOf(entry.series()),
                                entry.series(),
                                entry.destination(),
                                word(entry.state()),
                                entry.detail(),
                                entry.version()))
                        .toList(),
                study.hasFiles(),
                !DataFolder.namesIn(data.results(id, "")).isEmpty(),
                Pictures.among(DataFolder.namesIn(data.previews(id))),
                catalogue.results().of(id).stream()
                        .map(result ->
                                new VersionView(result.version(), result.issued(), result.reason(), result.signer()))
                        .toList());
    }

    /** The current one for version 0. */
    Optional<IssuedResult> result(StudyRecord study, int version) {
        return version == 0
                ? catalogue.results().current(study.id())
                : catalogue.results().find(study.id(), version);
    }

    Optional<String> documentOf(IssuedResult result) {
        return catalogue.results().document(result);
    }

    List<String> otherMeasurementKeys() {
        return catalogue.results().otherMeasurementKeys();
    }

    Optional<Path> picture(StudyRecord study, String name) throws IOException {
        Path folder = data.previews(study.id());
        return DataFolder.namesIn(folder).stream()
                .filter(name::equals)
                .findFirst()
                .map(folder::resolve);
    }

    StudyRow rowOf(StudyRecord study) {

        StudyMetadata metadata = catalogue.details().metadata(study.id());
        Optional<IssuedResult> result = catalogue.results().current(study.id());
        Optional<FindingsSummary> figures = result.map(IssuedResult::figures);
        // An analysis that came to nothing has its cause as the detail.
        String headline = figures.map(known -> known.headline()
                        + (study.state() == StudyRecord.StudyState.ANALYSED ? "" : " " + study.detail()))
                .orElse(study.detail());
        List<DeliveryTable.DeliveryRow> unsent = catalogue.deliveries().unsent(study.id());
        boolean priorFailed = catalogue.queries().hasFailed(study.id());
        StudyStage stage = StudyStage.of(study, unsent, priors.holds(study.id()));
        boolean givenUp = stage == StudyStage.FAILED || stage == StudyStage.REFUSED;
        boolean deadLetter = unsent.stream().anyMatch(entry -> entry.state() == DeliveryTable.DeliveryState.FAILED);
        return new StudyRow(
                study.id().text(),
                study.uid(),
                study.sender(),
                study.lastSeen(),
                word(stage),
                withDeliveryErrors(study.detail(), unsent),
                withDeliveryErrors(headline, unsent),
                metadata.date(),
                metadata.accessionNumber(),
                metadata.description(),
                figures.orElse(null),
                study.hasFiles()
                        && (givenUp
                                || deadLetter
                                || priorFailed
                                || result.filter(IssuedResult::comparisonFailed).isPresent()),
                result.map(IssuedResult::version).orElse(0),
                result.map(IssuedResult::outdated).orElse(""),
                catalogue
                        .visits()
                        .find(study.id())
                        .filter(KnownVisit::withdrawn)
                        .isPresent());
    }

    private static String withDeliveryErrors(String text, List<DeliveryTable.DeliveryRow> unsent) {
        String errors = unsent.stream()
                .map(DeliveryTable.DeliveryRow::detail)
                .distinct()
                .collect(Collectors.joining(" "));
        return (text + " " + errors).strip();
    }

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
