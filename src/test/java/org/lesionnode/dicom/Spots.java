package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.Side;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Two bright spots, and an analysis that finds them by their brightness. */
final class Spots {
    static final Provenance PROVENANCE = new Provenance("spots", "1", "abc", List.of("FLAIR"));
    static final Scan.Layout LAYOUT = new Scan.Layout(new Vec3(1, 0, 0), new Vec3(0, 1, 0), 45, 31, 19, 1.1, 1.6, 2.5);
    /** In LPS, where x grows to the patient's left. */
    static final Vec3 LARGE_ON_THE_LEFT = new Vec3(12, -7, 5);

    static final Vec3 SMALL_ON_THE_RIGHT = new Vec3(-10, 9, -8);

    private Spots() {}

    static Scan scan(Scan.Layout layout) {
        return new Scan(
                3,
                layout,
                lps -> lps.distanceTo(LARGE_ON_THE_LEFT) < 5
                        ? 1000
                        : lps.distanceTo(SMALL_ON_THE_RIGHT) < 3 ? 500 : 10);
    }

    /** The brighter spot is called periventricular, the other infratentorial. */
    static Findings find(Volume flair, String... warnings) {
        return findings(
                flair.above(100),
                blob -> flair.get(blob.markerVoxel()) > 700 ? Location.PERIVENTRICULAR : Location.INFRATENTORIAL,
                warnings);
    }

    /** Writes every kind of result for a visit, and returns the files by their names. */
    static Map<String, Path> writeAll(ChosenSeries chosen, Findings findings, Prior prior, Path folder)
            throws IOException {
        return Results.of(chosen, chosen.visit().flair(), findings, prior, Results.EmptyFrames.KEEP)
                .write(EnumSet.allOf(ResultKind.class), folder)
                .stream()
                .map(ResultFile::file)
                .collect(Collectors.toMap(
                        file -> file.getFileName().toString(), file -> file, (a, b) -> a, LinkedHashMap::new));
    }

    static Findings findings(Mask mask, Function<Blob, Location> locate, String... warnings) {
        List<Lesion> lesions = new ArrayList<>();
        for (Blob blob : Blob.allIn(mask)) {
            lesions.add(new Lesion(
                    lesions.size() + 1, blob, locate.apply(blob), blob.centre().x() < 0 ? Side.LEFT : Side.RIGHT));
        }
        return new Findings(mask.grid(), lesions, PROVENANCE, List.of(warnings));
    }
}
