package org.lesionnode.node.worker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.DecidedRecord;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Phantom;
import org.lesionnode.analysis.Phantom.Place;
import org.lesionnode.analysis.Phantom.Spot;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.ThresholdPipeline;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.store.Json;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.review.ReviewChoice;
import org.lesionnode.report.review.ReviewChoice.ReviewField;
import org.lesionnode.report.review.ReviewItem;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.report.review.SliceLayout;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.volume.Grid;

/** A follow-up of the phantom by the real comparison. Each sign-off goes through JSON, and is laid over it as by a worker. */
final class ReviewedPhantom {
    private static final Map<Long, ReviewedPhantom> MADE = new ConcurrentHashMap<>();

    final Findings findings;
    private final Prior prior;
    private final VisitRecord record;

    /** A version of the result, with its list. */
    record Issued(ReviewedPhantom of, OutlinedResult outlined, ReviewList list, Supplier<VisitRecord> kept) {
        VisitRecord record() {
            return VisitRecord.fromBytes(kept.get().toBytes());
        }

        Result result() {
            return outlined.result();
        }

        Issued signed(String reader, List<ReviewChoice> choices) {
            return of.issued(correction(reader, author -> list.with(choices, author)));
        }

        Issued signed(int item, ReviewField field, String value) {
            return signed("Reader", List.of(new ReviewChoice(item, field, value)));
        }

        Issued drawn(VoxelSet mask) {
            return of.issued(correction("Reader", author -> list.drawnAs(mask, author)));
        }

        private Correction correction(String reader, Function<Decided.Author, ReviewList> decide) {
            Decided.Author author = new Decided.Author(reader, UUID.randomUUID().toString());
            return Correction.of(
                    author,
                    reader,
                    "flair",
                    list.priorUid(),
                    decide.apply(author).candidates());
        }

        /** Absent if the item does not count. */
        Optional<ResultLesion> lesionOf(int item) {
            int number = list.decided().leadOf(item - 1).number();
            return result().lesions().stream()
                    .filter(lesion -> lesion.number() == number)
                    .findFirst();
        }

        VoxelSet voxels() {
            return VoxelSet.of(result().lesions().stream()
                    .flatMapToInt(lesion -> outlined.of(lesion).voxels()));
        }
    }

    /** The seed gives each place a course, such as new, resolved, or faint at both visits. */
    static ReviewedPhantom of(long seed) {
        return MADE.computeIfAbsent(seed, unused -> {
            SplittableRandom random = new SplittableRandom(seed);
            List<Spot> then = new ArrayList<>();
            List<Spot> now = new ArrayList<>();
            for (Place place : Place.values()) {
                List<Spot> looks = Arrays.asList(
                        null, place.faint(), place.bright(), place.bright().large());
                Stream.of(then, now)
                        .forEach(visit -> Optional.ofNullable(looks.get(random.nextInt(looks.size())))
                                .ifPresent(visit::add));
            }
            return new ReviewedPhantom(Phantom.scan(2 * seed, then), Phantom.scan(2 * seed + 1, now), true);
        });
    }

    /** Without a first visit, the second is a first scan. */
    ReviewedPhantom(Visit first, Visit second, boolean possibleLesions) {
        ThresholdPipeline pipeline = new ThresholdPipeline();
        pipeline.listsPossibleLesions = possibleLesions;
        Examined examined = pipeline.examine(second, StageListener.SILENT);
        findings = examined.findings();
        if (first == null) {
            prior = Prior.NONE;
            record = examined.record();
        } else {
            var done = (Compared.Done) pipeline.compare(
                    pipeline.examine(first, StageListener.SILENT).record(), examined.record(), StageListener.SILENT);
            prior = Prior.compared(done.change(), "prior", List.of()).showing(done.images());
            record = done.current();
        }
    }

    Issued issued(Correction correction) {
        Review review = new ReviewStep(Json.parse(Json.text(correction), Correction.class), List.of())
                .of(findings, prior, record, record.label().key());
        Grid grid = findings.grid();
        var layout = new SliceLayout(
                grid.nx(),
                grid.ny(),
                IntStream.range(0, grid.nz()).boxed().toList(),
                List.of(),
                grid.voxelVolumeMm3(),
                Upright.of(grid),
                List.of());
        var list = new ReviewList(
                "",
                "flair",
                prior.studyUid(),
                true,
                List.of(),
                review.decided().candidates().stream()
                        .map(each -> new ReviewItem("Item", "", List.of(), 0, each))
                        .toList(),
                layout,
                0);
        return new Issued(
                this,
                Content.of(findings, prior).outlined(Inputs.InputImages.titled(List.of("FLAIR")), review),
                Json.parse(Json.text(list), ReviewList.class),
                () -> correction == null ? record : DecidedRecord.of(record, review.decided()));
    }
}
