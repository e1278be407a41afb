package org.lesionnode.report.review;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.review.Certainty;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.LesionSite;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.ThenAndNow;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.Words;
import org.lesionnode.volume.Grid;

/** Writes the list of a result's candidates, a close-up of each, and the slices. */
public final class ReviewFiles {
    private final Result result;
    private final Overlay overlay;
    private final Grid grid;

    /** Now and, after a comparison, the prior and the subtraction. */
    private final List<Function<View, BufferedImage>> images;

    public ReviewFiles(OutlinedResult outlined, Overlay overlay) {
        this.overlay = overlay;
        result = outlined.result();
        grid = outlined.grid();
        ThenAndNow compared =
                Optional.ofNullable(outlined.images()).map(ThenAndNow::new).orElse(null);
        images = compared == null
                ? List.of(overlay.greys()::of)
                : List.of(compared::now, compared::then, compared::subtracted);
    }

    /** The last number is the highest that any of the patient's lesions has had. */
    public List<Path> write(String flair, DecidedLesions decided, int lastNumber, Path folder) throws IOException {
        List<ReviewItem> items = itemsOf(decided.candidates());
        CloseUp closeUp = new CloseUp(grid, overlay.greys(), images);
        List<Path> files = new ArrayList<>();
        for (byte[] picture : items.parallelStream()
                .map(item -> Raster.png(closeUp.of(item.candidate().outline(), focusOf(item.candidate()))))
                .toList()) {
            files.add(Files.write(folder.resolve(ReviewList.pictureOf(files.size() + 1)), picture));
        }
        files.add(ReviewSlices.write(grid, images, folder));
        Upright turn = Upright.of(grid);
        ReviewList list = new ReviewList(
                result.id(),
                flair,
                result.inputs().priorUid(),
                images.size() > 1,
                List.of(turn.sideways(overlay.view(0), -1), turn.sideways(overlay.view(0), 1)),
                items,
                SliceLayout.of(grid, overlay),
                lastNumber);
        files.add(Files.write(folder.resolve(ReviewList.FILE), new ObjectMapper().writeValueAsBytes(list)));
        return files;
    }

    /** Changes come first. The order is the analysis's, so no decision moves a row. */
    private List<ReviewItem> itemsOf(List<LesionCandidate> candidates) {
        Map<CandidateOrigin, Integer> seen = new EnumMap<>(CandidateOrigin.class);
        List<ReviewItem> items = new ArrayList<>();
        for (LesionCandidate each : candidates.stream()
                .sorted(Comparator.comparing(
                                (LesionCandidate one) -> one.origin().counts() ? CandidateOrigin.LESION : one.origin())
                        .thenComparing(one -> one.origin().counts() && one.status() == ChangeStatus.STABLE))
                .toList()) {
            int z = Patch.widest(focusOf(each));
            List<String> slices = IntStream.rangeClosed(z - 1, z + 1)
                    .mapToObj(at -> at < 0 || at >= grid.nz() ? "" : String.valueOf(overlay.numberOf(at)))
                    .toList();
            items.add(new ReviewItem(
                    titleOf(each.origin()) + " " + seen.merge(each.origin(), 1, Integer::sum),
                    factsOf(each),
                    slices,
                    z,
                    each));
        }
        return items;
    }

    /** The part that changed, if any: a confluent lesion's largest slice may show none of it. */
    private SortedMap<Integer, Patch> focusOf(LesionCandidate candidate) {
        LesionExtent extent = candidate.extent();
        VoxelSet changed =
                extent.appeared().size() >= extent.disappeared().size() ? extent.appeared() : extent.disappeared();
        // What it has lost may lie on slices that no longer hold its outline.
        Set<Integer> outlined = candidate.outline().voxels().mapToObj(grid::z).collect(Collectors.toSet());
        SortedMap<Integer, Patch> focus =
                Patch.bySlice(grid, changed.voxels().filter(at -> outlined.contains(grid.z(at))));
        return focus.isEmpty() ? Patch.bySlice(grid, candidate.outline().voxels()) : focus;
    }

    private static String titleOf(CandidateOrigin origin) {
        return switch (origin) {
            case LESION, COMPARISON -> "Lesion";
            case POSSIBLE_CHANGE -> "Possible new lesion";
            case POSSIBLE_LESION -> "Possible lesion";
            case REJECTED -> "Rejected spot";
            case READER -> "Added lesion";
        };
    }

    private String factsOf(LesionCandidate candidate) {
        LesionSite site = Objects.requireNonNull(candidate.site());
        LesionExtent extent = candidate.extent();
        boolean changed =
                candidate.origin().counts() && candidate.status() != null && candidate.status() != ChangeStatus.STABLE;
        return Words.qualifiedPlace(site) + "; "
                + (changed
                        ? Words.of(Objects.requireNonNull(candidate.status())) + ", " + mm3(extent.then()) + " to "
                        : "")
                + mm3(extent.now()) + " mm³"
                + switch (candidate.origin()) {
                    case LESION -> "";
                    case COMPARISON -> "; found by the comparison";
                    case POSSIBLE_CHANGE, POSSIBLE_LESION -> "; too faint or too small to count";
                    case REJECTED -> "; a reader has rejected it before";
                    case READER -> "; the analysis did not find it";
                }
                + (!candidate.origin().counts() && candidate.status() == ChangeStatus.NEW ? "; new if accepted" : "")
                + confidenceOf(candidate.certainty());
    }

    private static String confidenceOf(Certainty certainty) {
        Double change = certainty.change();
        Double lesion = certainty.lesion();
        if (change != null) {
            return "; change confidence " + Words.percent(change);
        }
        return lesion == null ? "" : "; lesion confidence " + Words.percent(lesion);
    }

    private long mm3(VoxelSet voxels) {
        return Math.round(voxels.size() * grid.voxelVolumeMm3());
    }
}
