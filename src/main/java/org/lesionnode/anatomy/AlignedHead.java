package org.lesionnode.anatomy;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.inference.Channel;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * A head carried rigidly into MNI space. Its images keep their own voxels, so each later step interpolates only once.
 *
 * @param t1 absent when there was none, or it could not be used
 * @param flairToMni from the scanner's world to MNI space
 * @param templateToHead the stretch and shear, within MNI space, that fit the template to this head
 */
public record AlignedHead(
        Volume flair,
        @Nullable Volume t1,
        Affine flairToMni,
        Affine templateToHead,
        List<String> warnings,
        @Nullable Volume t2) {
    public AlignedHead {
        warnings = List.copyOf(warnings);
    }

    @Deprecated
    public AlignedHead(
            Volume flair, @Nullable Volume t1, Affine flairToMni, Affine templateToHead, List<String> warnings) {
        this(flair, t1, flairToMni, templateToHead, warnings, null);
    }

    /** From the world of the T1 as it was scanned; absent if no T1 was used. */
    public @Nullable Affine t1ToMni(@Nullable Volume scanned) {
        return scanned == null || t1 == null
                ? null
                : scanned.grid().toWorld().inverse().then(t1.grid().toWorld());
    }

    /** Only such a T1 shows the cortex well. */
    boolean hasThinT1() {
        return t1 != null && t1.grid().hasThinSlices();
    }

    /** The images that it has. */
    public Map<Channel, Volume> images() {
        return ImageChannels.byChannel(flair, t1, t2);
    }

    /** Reads a volume in MNI space at the centres of the FLAIR's voxels. */
    public Volume toFlairGrid(Volume inMni, Grid flairGrid) {
        return new Volume(flairGrid, Resampling.linear(inMni, flair.grid()).values());
    }
}
