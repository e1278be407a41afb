package org.lesionnode.anatomy;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.inference.Channel;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** A brain without its skull, on a box of the MNI grid. The images are zero outside the mask. */
public record Brain(
        Mask mask,
        Volume flair,
        @Nullable Volume t1,
        Affine templateToBrain,
        @Nullable Volume t2) {
    @Deprecated
    public Brain(Mask mask, Volume flair, @Nullable Volume t1, Affine templateToBrain) {
        this(mask, flair, t1, templateToBrain, null);
    }

    public Grid grid() {
        return mask.grid();
    }

    /** All that a network can be shown of it. */
    public Map<Channel, Volume> channels(Atlas atlas) {
        Map<Channel, Volume> channels = ImageChannels.byChannel(flair, t1, t2);
        channels.put(Channel.WHITE_PRIOR, Resampling.linear(atlas.white().movedBy(templateToBrain), grid()));
        channels.put(Channel.GREY_PRIOR, Resampling.linear(atlas.grey().movedBy(templateToBrain), grid()));
        Volume bright = atlas.bright();
        if (bright != null) {
            channels.put(Channel.BRIGHT_PRIOR, Resampling.linear(bright.movedBy(templateToBrain), grid()));
        }
        return channels;
    }
}
