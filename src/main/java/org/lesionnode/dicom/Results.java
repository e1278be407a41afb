package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.result.ComparisonSeries;
import org.lesionnode.dicom.result.OverlaySeries;
import org.lesionnode.dicom.result.RefusalReport;
import org.lesionnode.dicom.result.ReportObjects;
import org.lesionnode.dicom.result.Segmentation;
import org.lesionnode.dicom.result.SeriesHeaders;
import org.lesionnode.dicom.result.Sources;
import org.lesionnode.dicom.result.StructuredReport;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.page.ReportPage;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.review.ReviewFiles;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.volume.Volume;

/**
 * Writes the objects that go back to the PACS. They join the source study, and the same input gives the same bytes.
 * Only what is asked for is drawn. Not for several threads.
 */
public final class Results {
    /** Whether a SEG has frames for the slices on which a segment has no voxel. Some viewers need them. */
    public enum EmptyFrames {
        KEEP,
        OMIT
    }

    static final String REFUSAL_FILE = "refusal.dcm";
    private static final int MOST_PREVIEWS = 12;

    private final ChosenSeries chosen;
    private final Sources sources;
    private final Supplier<Volume> flair;
    private final OutlinedResult outlined;
    private final @Nullable SeriesReference priorFlair;
    private final EmptyFrames emptyFrames;
    private final SeriesHeaders headers;
    private final Segmentation lesions;
    private final Segmentation changes;
    private @Nullable Overlay overlay;
    private @Nullable ReportPage page;

    private Results(
            ChosenSeries chosen,
            Supplier<Volume> flair,
            OutlinedResult outlined,
            @Nullable SeriesReference priorFlair,
            EmptyFrames emptyFrames) {
        this.chosen = chosen;
        this.flair = flair;
        this.outlined = outlined;
        this.priorFlair = priorFlair;
        this.emptyFrames = emptyFrames;
        sources = chosen.sources();
        headers = new SeriesHeaders(sources, outlined.result());
        lesions = Segmentation.ofLesions(sources, outlined, emptyFrames == EmptyFrames.KEEP);
        changes = lesions.ofChange(outlined);
    }

    private static Results drawn(
            ChosenSeries chosen, Supplier<Volume> flair, Findings findings, Prior prior, EmptyFrames emptyFrames) {
        return drawn(
                chosen,
                flair,
                findings,
                prior,
                Review.none(findings, prior.change().orElse(null), visitKey(chosen, findings)),
                emptyFrames);
    }

    /** With a reader's decisions, if the review has any. */
    @Internal
    public static Results drawn(
            ChosenSeries chosen,
            Supplier<Volume> flair,
            Findings findings,
            Prior prior,
            Review review,
            EmptyFrames emptyFrames) {
        Sources sources = chosen.sources();
        if (!findings.grid().coincidesWith(sources.flair().grid())) {
            throw new IllegalArgumentException("The findings do not lie on the chosen FLAIR's grid");
        }
        Content content = new Content(findings, sources.titles(), chosen.checks(), sources.warnings(), prior);
        return new Results(
                chosen,
                flair,
                content.outlined(chosen.images(), review),
                prior.flair().orElse(null),
                emptyFrames);
    }

    /** What every object is drawn from. */
    @Internal
    public Result result() {
        return outlined.result();
    }

    /** The same objects as a version of the study's result, which must say the same as {@link #result}. */
    @Internal
    public Results issuedAs(Result version) {
        return new Results(chosen, flair, outlined.as(version), priorFlair, emptyFrames);
    }

    /** The volume holds the chosen FLAIR's pixels, as {@link ChosenSeries#visit} read them. */
    public static Results of(
            ChosenSeries chosen, Volume flair, Findings findings, Prior prior, EmptyFrames emptyFrames) {
        if (!flair.grid().coincidesWith(findings.grid())) {
            throw new IllegalArgumentException("The findings do not lie on this image's grid");
        }
        return drawn(chosen, () -> flair, findings, prior, emptyFrames);
    }

    /** The key to label this visit with, so that its lesions keep the tracking UIDs that its own SR gives them. */
    public static String visitKey(ChosenSeries chosen, Findings findings) {
        return chosen.sources().visitKey(findings);
    }

    /**
     * A SEG that would be empty is left out, unless it replaces an earlier version's.
     *
     * @return the files, in the order in which to send them
     */
    public List<ResultFile> write(Set<ResultKind> wanted, Path folder) throws IOException {
        List<ResultFile> files = new ArrayList<>();
        for (ResultKind kind : ResultKind.values()) {
            List<Supplier<DataSet>> objects = wanted.contains(kind) ? objectsOf(kind) : List.of();
            for (int at = 0; at < objects.size(); at++) {
                Path file = folder.resolve(kind.fileName(at + 1));
                files.add(new ResultFile(kind, DicomFile.write(objects.get(at).get(), file)));
            }
        }
        return List.copyOf(files);
    }

    /** Writes the report as {@code report.pdf}. */
    public Path writePdf(Path folder) throws IOException {
        return Files.write(Files.createDirectories(folder).resolve("report.pdf"), page().pdf());
    }

    /** For a browser: {@code report.pdf}, {@code report.png}, and {@code slice-0042.png} for the slices to see first. */
    public List<Path> writePreviews(Path folder) throws IOException {
        List<Path> files = new ArrayList<>(List.of(writePdf(folder)));
        files.add(Files.write(folder.resolve("report.png"), Raster.png(page().image())));
        for (int z : overlay().keySlices(MOST_PREVIEWS)) {
            Path file = folder.resolve(
                    String.format(Locale.ROOT, "slice-%04d.png", overlay().numberOf(z)));
            files.add(Files.write(file, Raster.png(overlay().picture(z))));
        }
        return List.copyOf(files);
    }

    /** For the review page: the list of candidates, a close-up of each, and the slices. */
    @Internal
    public List<Path> writeReview(DecidedLesions decided, int lastNumber, Path folder) throws IOException {
        return new ReviewFiles(outlined, overlay()).write(chosen.flairFingerprint(), decided, lastNumber, folder);
    }

    public static List<Path> write(ChosenSeries chosen, Findings findings, Path folder) throws IOException {
        return write(chosen, findings, folder, EmptyFrames.KEEP);
    }

    /**
     * Writes {@code seg.dcm}, unless there is no lesion, and {@code sr.dcm}.
     *
     * @return the files, in the order in which to send them
     */
    public static List<Path> write(ChosenSeries chosen, Findings findings, Path folder, EmptyFrames emptyFrames)
            throws IOException {
        return drawn(chosen, chosen.sources().flair()::read, findings, Prior.NONE, emptyFrames)
                .write(EnumSet.of(ResultKind.SEG, ResultKind.SR), folder)
                .stream()
                .map(ResultFile::file)
                .toList();
    }

    /** Writes {@code refusal.dcm}, a short SR that says why the study was not analysed. */
    public static Path writeRefusal(Study study, String reason, Path folder) throws IOException {
        return DicomFile.write(RefusalReport.of(study.representative(), reason), folder.resolve(REFUSAL_FILE));
    }

    @Internal
    public static Path writeRefusal(Study study, String reason, Path folder, Instant issued, String salt)
            throws IOException {
        return DicomFile.write(
                RefusalReport.of(study.representative(), reason, issued, salt), folder.resolve(REFUSAL_FILE));
    }

    // Made one at a time, since a whole overlay series can take hundreds of megabytes.
    private List<Supplier<DataSet>> objectsOf(ResultKind kind) {
        return switch (kind) {
            case SEG -> lesions.isEmpty() ? List.of() : List.of(lesions::dataSet);
            case CHANGE_SEG -> changes.isEmpty() ? List.of() : List.of(changes::dataSet);
            case SR -> List.of(new StructuredReport(sources, outlined, List.of(lesions, changes), priorFlair)::dataSet);
            case PDF -> List.of(new ReportObjects(headers, page())::pdf);
            case REPORT_IMAGE ->
                IntStream.range(0, page().pageCount())
                        .<Supplier<DataSet>>mapToObj(at -> () -> new ReportObjects(headers, page()).image(at))
                        .toList();
            case REGISTERED_PRIOR ->
                slicesOf(images -> ComparisonSeries.registeredPrior(headers, priorFlair, images, flair.get()));
            case SUBTRACTION -> slicesOf(images -> ComparisonSeries.subtraction(headers, priorFlair, images));
            case OVERLAY -> {
                OverlaySeries series = new OverlaySeries(headers, overlay());
                yield series.order().stream()
                        .<Supplier<DataSet>>map(z -> () -> series.image(z))
                        .toList();
            }
        };
    }

    private List<Supplier<DataSet>> slicesOf(Function<MatchedFlairs, ComparisonSeries> kind) {
        List<Integer> numbers = sources.flair().sliceNumbers();
        return Optional.ofNullable(outlined.images()).map(kind).stream()
                .flatMap(series -> sources.sliceOrder().stream()
                        .<Supplier<DataSet>>map(z -> () -> series.image(z, numbers.get(z))))
                .toList();
    }

    private Overlay overlay() {
        if (overlay == null) {
            overlay = new Overlay(outlined, flair.get(), sources.flair().sliceNumbers());
        }
        return overlay;
    }

    private ReportPage page() {
        if (page == null) {
            page = new ReportPage(chosen.subject(), outlined, overlay());
        }
        return page;
    }
}
