package org.lesionnode.anatomy;

import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * What a reader checks a comparison by. All three lie on the box of the current FLAIR's grid that holds the brain, and
 * are zero outside the brain.
 *
 * @param current as {@link ScannedBrain#flair}
 * @param prior in its place and on its scale, with its bias field
 * @param difference current less prior, in parts of grey matter's mean; zero where the visits were not compared
 */
@Internal
public record MatchedFlairs(Volume current, Volume prior, Volume difference) {
    public static MatchedFlairs of(BrainPair pair, Subtraction subtraction) {
        Volume current = pair.later().brain().scanned().flair();
        Volume corrected = pair.later().brain().flair();
        // Interpolated once, unlike the subtraction's copy: in a blurred prior, a small old lesion would look new.
        Volume moved =
                Resampling.linear(pair.earlier().flair(), pair.later().flair().grid());
        Volume prior = Volume.of(
                current.grid(), at -> corrected.get(at) > 0 ? moved.get(at) * current.get(at) / corrected.get(at) : 0);
        return new MatchedFlairs(current, prior, subtraction.laterLessEarlier());
    }

    /** The factor from this scale to that of the FLAIR  as it was scanned. */
    public double scaleTo(Volume scanned) {
        return meanIn(new Crop(scanned.grid(), current.grid()), scanned)
                / meanIn(new Crop(current.grid(), current.grid()), current);
    }

    private double meanIn(Crop crop, Volume image) {
        return IntStream.iterate(0, at -> at < current.grid().voxelCount(), at -> at + 101)
                .filter(at -> current.get(at) > 0)
                .mapToDouble(at -> image.get(crop.inWhole(at)))
                .average()
                .orElse(1);
    }
}
