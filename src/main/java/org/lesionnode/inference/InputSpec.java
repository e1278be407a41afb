package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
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
 * What a pack's networks expect, in MNI space. Without tiles or slices, they see the whole box at once.
 *
 * @param optional channels that are zero when the visit lacks them
 * @param box a fixed box, or none for the box around the brain
 * @param sizeMultiple what the sides of the brain's box are rounded up to
 * @param wholeHead whether the images keep their skull
 * @param biasCorrection whether the images' bias fields are removed first
 */
public record InputSpec(
        @JsonProperty(required = true) List<Channel> channels,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<Channel> optional,
        @JsonProperty(required = true) double spacingMm,
        @JsonSetter(nulls = Nulls.SET) @Nullable Box box,
        @JsonProperty(required = true) int sizeMultiple,
        @JsonProperty(required = true) Normalisation normalisation,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        Tiles tiles,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        Slices slices,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        boolean wholeHead,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        boolean biasCorrection) {

    /** Voxels along x, y and z, and the first one's MNI coordinates. */
    public record Box(
            @JsonProperty(required = true) List<Integer> size,
            @JsonProperty(required = true) List<Double> originMm) {
        public Box {
            if (size.size() != 3 || originMm.size() != 3) {
                throw new UnusableInputException("A box needs three sizes and three coordinates");
            }
        }

        Grid grid(double spacingMm) {
            Vec3 origin = new Vec3(originMm.get(0), originMm.get(1), originMm.get(2));
            return Grid.upright(size.get(0), size.get(1), size.get(2), spacingMm, origin);
        }
    }

    public InputSpec {
        channels = List.copyOf(channels);
        optional = List.copyOf(optional);
        if (channels.isEmpty() || !(spacingMm > 0) || sizeMultiple < 1) {
            throw new UnusableInputException(
                    "The input needs channels, a positive spacingMm and a positive sizeMultiple");
        }
        if (!channels.containsAll(optional) || optional.containsAll(channels)) {
            throw new UnusableInputException("The optional channels must be some of the channels, and not all");
        }
        if (tiles != null && (slices != null || box != null)) {
            throw new UnusableInputException("Tiles go with neither slices nor a box");
        }
        if (box != null && box.size.stream().anyMatch(side -> side % sizeMultiple != 0)) {
            throw new UnusableInputException("The box's sizes must be multiples of sizeMultiple");
        }
    }

    @Deprecated
    public InputSpec(
            List<Channel> channels,
            List<Channel> optional,
            double spacingMm,
            @Nullable Box box,
            int sizeMultiple,
            Normalisation normalisation) {
        this(channels, optional, spacingMm, box, sizeMultiple, normalisation, null, null, false);
    }

    @Deprecated
    public InputSpec(
            List<Channel> channels,
            List<Channel> optional,
            double spacingMm,
            @Nullable Box box,
            int sizeMultiple,
            Normalisation normalisation,
            @Nullable Tiles tiles,
            @Nullable Slices slices,
            boolean wholeHead) {
        this(channels, optional, spacingMm, box, sizeMultiple, normalisation, tiles, slices, wholeHead, false);
    }

    public boolean needs(Channel channel) {
        return channels.contains(channel) && !optional.contains(channel);
    }

    boolean isPatchOfTwoVisits() {
        return channels.equals(List.of(Channel.FLAIR, Channel.OTHER_FLAIR, Channel.DIFFERENCE))
                && spacingMm == 1
                && tiles == null
                && slices == null
                && box == null;
    }

    InputSpec with(Normalisation other) {
        return new InputSpec(
                channels, optional, spacingMm, box, sizeMultiple, other, tiles, slices, wholeHead, biasCorrection);
    }

    Layout layout() {
        return tiles != null ? tiles : slices != null ? slices : new WholeVolume(1);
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
            return box.grid(spacingMm);
        }
        Grid tight = Morphology.boundingBox(brain, 0);
        Grid grid = Grid.upright(
                side(tight, 0),
                side(tight, 1),
                side(tight, 2),
                spacingMm,
                tight.toWorld().origin());
        int margin = tiles == null ? 0 : tiles.margin();
        return grid.box(
                -margin, -margin, -margin, grid.nx() + 2 * margin, grid.ny() + 2 * margin, grid.nz() + 2 * margin);
    }

    private int side(Grid tight, int axis) {
        return sizeMultiple * (int) Math.ceil(tight.size(axis) * tight.spacingMm(axis) / spacingMm / sizeMultiple);
    }
}
