package org.lesionnode.report.review;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.ThenAndNow;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.result.LesionOutline;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;
import org.lesionnode.volume.Grid;

/** Lists a result's marks, and writes the list with a close-up for each. */
public final class ReviewFiles {
    /**
     * A mark, and what its close-up shows.
     *
     * @param focus the part that changed, if any: a confluent lesion's largest slice may show none of it
     */
    private record Pictured(ReviewItem item, VoxelSet outlined, SortedMap<Integer, Patch> focus) {}

    private final OutlinedResult outlined;
    private final Result result;
    private final Overlay overlay;
    private final Grid grid;

    public ReviewFiles(OutlinedResult outlined, Overlay overlay) {
        this.outlined = outlined;
        this.overlay = overlay;
        result = outlined.result();
        grid = outlined.grid();
    }

    /** The spots that a reader has rejected are listed last, so that they can be taken back. */
    public List<Path> write(String flair, VoxelSet rejected, Path folder) throws IOException {
        List<Pictured> all = all(rejected);
        CloseUp closeUp = new CloseUp(
                grid,
                overlay.greys(),
                Optional.ofNullable(outlined.images()).map(ThenAndNow::new).orElse(null));
        List<byte[]> pictures = all.parallelStream()
                .map(each -> Raster.png(closeUp.of(each.outlined, each.focus)))
                .toList();
        List<Path> files = new ArrayList<>();
        for (byte[] picture : pictures) {
            files.add(Files.write(folder.resolve(ReviewList.pictureOf(files.size() + 1)), picture));
        }
        Upright turn = Upright.of(grid);
        ReviewList list = new ReviewList(
                result.id(),
                flair,
                result.inputs().priorUid(),
                outlined.images() != null,
                List.of(turn.sideways(overlay.view(0), -1), turn.sideways(overlay.view(0), 1)),
                all.stream().map(Pictured::item).toList());
        files.add(Files.write(folder.resolve(ReviewList.FILE), new ObjectMapper().writeValueAsBytes(list)));
        return files;
    }

    private List<Pictured> all(VoxelSet rejected) {
        List<Pictured> all = new ArrayList<>();
        (result.compared().isPresent() ? result.byStatus() : result.present())
                .stream()
                        .sorted(Comparator.comparing(lesion -> lesion.status() == ChangeStatus.STABLE))
                        .forEach(lesion -> all.add(of(lesion)));
        for (Blob spot : outlined.possibleChanges()) {
            all.add(ofSpot(ReviewItem.Origin.POSSIBLE_CHANGE, "Possible new lesion", spot, null, ChangeStatus.NEW));
        }
        for (int at = 0; at < result.possibleLesions().size(); at++) {
            all.add(ofSpot(
                    ReviewItem.Origin.POSSIBLE_LESION,
                    "Possible lesion",
                    outlined.possibleLesions().get(at),
                    result.possibleLesions().get(at).location(),
                    null));
        }
        if (!rejected.isEmpty()) {
            Blob.allIn(rejected.on(grid))
                    .forEach(spot -> all.add(ofSpot(ReviewItem.Origin.REJECTED, "Rejected earlier", spot, null, null)));
        }
        return all;
    }

    private Pictured of(ResultLesion lesion) {
        LesionOutline outline = outlined.of(lesion);
        boolean comparisonOnly = outline.visitsOwn().isEmpty();
        VoxelSet now = VoxelSet.of(outline.voxels());
        VoxelSet shown = lesion.isPresent() ? now : outline.disappeared();
        SortedMap<Integer, Patch> focus =
                Patch.bySlice(grid, (outline.changed().isEmpty() ? shown : outline.changed()).voxels());
        boolean changed = lesion.status() != null && lesion.status() != ChangeStatus.STABLE;
        String facts = Words.qualifiedPlace(lesion) + "; "
                + (changed ? Math.round(lesion.course().volumeThenMm3()) + " to " : "") + size(lesion.volumeMm3())
                + (comparisonOnly ? "; found by the comparison" : "");
        return new Pictured(
                new ReviewItem(
                        comparisonOnly ? ReviewItem.Origin.COMPARISON : ReviewItem.Origin.LESION,
                        "Lesion " + lesion.number(),
                        facts,
                        lesion.location(),
                        lesion.status(),
                        slicesAround(focus),
                        VoxelSet.of(
                                comparisonOnly
                                        ? outline.atEitherVisit()
                                        : outline.visitsOwn().stream().flatMapToInt(Blob::voxels)),
                        now),
                lesion.status() == ChangeStatus.SHRUNK ? VoxelSet.of(outline.atEitherVisit()) : shown,
                focus);
    }

    private Pictured ofSpot(
            ReviewItem.Origin origin,
            String title,
            Blob spot,
            @Nullable Location location,
            @Nullable ChangeStatus status) {
        VoxelSet voxels = VoxelSet.of(spot.voxels());
        SortedMap<Integer, Patch> focus = Patch.bySlice(grid, spot.voxels());
        String facts = (location == null ? "" : location.title() + "; ") + size(spot.volumeMm3()) + "; not counted";
        return new Pictured(
                new ReviewItem(origin, title, facts, location, status, slicesAround(focus), voxels, VoxelSet.EMPTY),
                voxels,
                focus);
    }

    private List<String> slicesAround(SortedMap<Integer, Patch> focus) {
        int z = Patch.widest(focus);
        return IntStream.rangeClosed(z - 1, z + 1)
                .mapToObj(at -> at < 0 || at >= grid.nz() ? "" : String.valueOf(overlay.numberOf(at)))
                .toList();
    }

    private static String size(double volumeMm3) {
        return Math.round(volumeMm3) + " mm³";
    }
}
