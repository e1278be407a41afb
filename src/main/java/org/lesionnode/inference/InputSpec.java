package org.lesionnode.inference;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * What a pack's networks expect, as one tensor of (1, channel, z, y, x) in MNI space.
 *
 * @param optional channels that are zero when the visit lacks them
 * @param box a fixed box, or none for the box around the brain
 * @param sizeMultiple what the sides of the brain's box are rounded up to
 */
public record InputSpec(
        List<Channel> channels,
        List<Channel> optional,
        double spacingMm,
        @Nullable Box box,
        int sizeMultiple,
        Normalisation normalisation) {

    /** Voxels along x, y and z, and the first one's MNI coordinates. */
    public record Box(List<Integer> size, List<Double> originMm) {
        public Box {
            if (size.size() != 3 || originMm.size() != 3) {
                throw new UnusableInputException("A box needs three sizes and three coordinates");
            }
        }
    }

    public InputSpec {
        channels = List.copyOf(channels);
        optional = List.copyOf(optional);
        if (channels.isEmpty() || !(spacingMm > 0) || sizeMultiple < 1) {
            throw new UnusableInputException(
                    "The input needs channels, a positive spacingMm and a positive sizeMultiple");
        }
    }

    public boolean needs(Channel channel) {
        return channels.contains(channel) && !optional.contains(channel);
    }

    InputSpec with(Normalisation other) {
        return new InputSpec(channels, optional, spacingMm, box, sizeMultiple, other);
    }

    /** Puts each volume on the networks' grid, and normalises the images by their values in the brain. */
    public Map<Channel, Volume> prepare(Map<Channel, Volume> volumes, Mask brain) {
        Grid grid = gridFor(brain);
        Mask brainThere = Resampling.mask(brain, grid);
        Map<Channel, Volume> prepared = new EnumMap<>(Channel.class);
        volumes.forEach((channel, volume) -> {
            Volume resampled = Resampling.smooth(volume, grid);
            prepared.put(channel, channel.isImage() ? normalisation.apply(resampled, brainThere) : resampled);
        });
        return prepared;
    }

    public Grid gridFor(Mask brain) {
        if (box != null) {
            Vec3 origin = new Vec3(box.originMm.get(0), box.originMm.get(1), box.originMm.get(2));
            return Grid.upright(box.size.get(0), box.size.get(1), box.size.get(2), spacingMm, origin);
        }
        Grid tight = Morphology.boundingBox(brain, 0);
        return Grid.upright(
                side(tight, 0),
                side(tight, 1),
                side(tight, 2),
                spacingMm,
                tight.toWorld().origin());
    }

    private int side(Grid tight, int axis) {
        return sizeMultiple * (int) Math.ceil(tight.size(axis) * tight.spacingMm(axis) / spacingMm / sizeMultiple);
    }
}
