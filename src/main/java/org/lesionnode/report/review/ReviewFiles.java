package org.lesionnode.report.review;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.ThenAndNow;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.volume.Grid;

/** Lists a study's marks, and writes the list with a close-up for each. */
public final class ReviewFiles {
    /** The focus is the part that changed, if any: a confluent lesion's largest slice may show none of it. */
    private record Pictured(ReviewItem item, SortedMap<Integer, Patch> focus) {}

    private final Content content;
    private final Overlay overlay;
    private final Grid grid;

    public ReviewFiles(Content content, Overlay overlay) {
        this.content = content;
        this.overlay = overlay;
        grid = content.findings().grid();
    }

    /** The spots that a reader has rejected are listed last so that they can be taken back */
    public List<Path> write(String flair, VoxelSet rejected, Path folder) throws IOException {
        List<Pictured> all = all(rejected);
        CloseUp closeUp = new CloseUp(
                grid,
                overlay.greys(),
                content.prior().images().map(ThenAndNow::new).orElse(null));
        List<byte[]> pictures = all.parallelStream()
                .map(each -> Raster.png(closeUp.of(each.item.voxels(), each.focus)))
                .toList();
        List<Path> files = new ArrayList<>();
        for (byte[] picture : pictures) {
            files.add(Files.write(folder.resolve(ReviewList.pictureOf(files.size() + 1)), picture));
        }
        Upright turn = Upright.of(grid);
        ReviewList list = new ReviewList(
                flair,
                content.prior().studyUid(),
                content.prior().images().isPresent(),
                List.of(turn.sideways(overlay.view(0), -1), turn.sideways(overlay.view(0), 1)),
                all.stream().map(Pictured::item).toList());
        files.add(Files.write(folder.resolve(ReviewList.FILE), new ObjectMapper().writeValueAsBytes(list)));
        return files;
    }

    private List<Pictured> all(VoxelSet rejected) {
        Stream<Pictured> counted = Stream.concat(
                        content.findings().lesions().stream().map(this::ofOwn),
                        content.onlyInComparison().stream().map(this::ofCompared))
                .sorted(Comparator.comparing(each ->
                        Objects.requireNonNullElse(each.item.status(), ChangeStatus.STABLE) == ChangeStatus.STABLE));
        return Stream.of(
                        counted,
                        content.change().stream()
                                .flatMap(change -> change.possible().stream())
                                .map(spot -> ofSpot(
                                        ReviewItem.Origin.POSSIBLE_CHANGE,
                                        "Possible new lesion",
                                        spot,
                                        null,
                                        ChangeStatus.NEW)),
                        content.possibleLesions().stream()
                                .map(lesion -> ofSpot(
                                        ReviewItem.Origin.POSSIBLE_LESION,
                                        "Possible lesion",
                                        lesion.blob(),
                                        lesion.location(),
                                        null)),
                        (rejected.isEmpty() ? Stream.<Blob>empty() : Blob.allIn(rejected.on(grid)).stream())
                                .map(spot -> ofSpot(ReviewItem.Origin.REJECTED, "Rejected earlier", spot, null, null)))
                .flatMap(Function.identity())
                .toList();
    }

    private Pictured ofOwn(Lesion lesion) {
        TrackedLesion tracked =
                content.change().flatMap(change -> change.of(lesion)).orElse(null);
        String facts = Sentences.place(lesion.location(), lesion.side(), lesion.locationUncertain()) + "; "
                + (tracked == null ? size(lesion.volumeMm3()) : sizes(tracked));
        return pictured(
                ReviewItem.Origin.LESION,
                "Lesion " + content.numberOf(lesion),
                facts,
                lesion.location(),
                tracked,
                null,
                VoxelSet.of(lesion.blob().voxels()));
    }

    private Pictured ofCompared(TrackedLesion lesion) {
        return pictured(
                ReviewItem.Origin.COMPARISON,
                "Lesion " + content.numberOf(lesion),
                Sentences.place(lesion.location(), lesion.side(), lesion.locationUncertain()) + "; " + sizes(lesion)
                        + "; found by the comparison",
                lesion.location(),
                lesion,
                null,
                VoxelSet.of(lesion.voxels()));
    }

    private Pictured ofSpot(
            ReviewItem.Origin origin,
            String title,
            Blob spot,
            @Nullable Location location,
            @Nullable ChangeStatus status) {
        return pictured(
                origin,
                title,
                (location == null ? "" : location.title() + "; ") + size(spot.volumeMm3()) + "; not counted",
                location,
                null,
                status,
                VoxelSet.of(spot.voxels()));
    }

    private Pictured pictured(
            ReviewItem.Origin origin,
            String title,
            String facts,
            @Nullable Location location,
            @Nullable TrackedLesion tracked,
            @Nullable ChangeStatus status,
            VoxelSet voxels) {
        SortedMap<Integer, Patch> focus = Patch.bySlice(grid, tracked == null ? IntStream.empty() : changedOf(tracked));
        if (focus.isEmpty()) {
            focus = Patch.bySlice(grid, voxels.voxels());
        }
        int z = Patch.widest(focus);
        List<String> slices = IntStream.rangeClosed(z - 1, z + 1)
                .mapToObj(at -> at < 0 || at >= grid.nz() ? "" : String.valueOf(overlay.numberOf(at)))
                .toList();
        return new Pictured(
                new ReviewItem(
                        origin, title, facts, location, tracked == null ? status : tracked.status(), slices, voxels),
                focus);
    }

    private IntStream changedOf(TrackedLesion lesion) {
        Change change = content.change().orElseThrow();
        return lesion.voxels()
                .filter(
                        lesion.appearedMm3() >= lesion.disappearedMm3()
                                ? change.appeared()::get
                                : change.disappeared()::get);
    }

    private static String sizes(TrackedLesion lesion) {
        return (lesion.status() == ChangeStatus.STABLE ? "" : Math.round(lesion.volumeThenMm3()) + " to ")
                + size(lesion.volumeNowMm3());
    }

    private static String size(double volumeMm3) {
        return Math.round(volumeMm3) + " mm³";
    }
}
