package org.lesionnode.anatomy;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lesionnode.Internal;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * How much of the brain an image shows. A part may lie outside its field of view, or have been blanked, as by defacing.
 *
 * @param isFull false if 3 % or more lies outside the field of view, or if any part has been blanked
 * @param missingPart where most of the rest lies, in words
 */
@Internal
public record Coverage(double share, boolean isFull, String missingPart) {
    private static final double FULL = 0.97;

    /** Blocks of this size are blank only outside the head, never in CSF or bone. */
    private static final double BLOCK_MM = 4;

    /** In voxels of the template's mask. A brain whose skull is off ends up to this far inside the template's outline. */
    private static final int OUTLINE_ERROR = 2;

    /** Of the brain's core. Whole brains, with or without their skull, stay under 0.06 %. */
    private static final double MOST_BLANK = 0.003;

    /** The mask is the template's brain, in voxels of 2 mm. */
    static Coverage of(Volume image, Mask brain, Affine templateToImage) {
        Grid grid = brain.grid().movedBy(templateToImage);
        Mask inView = Resampling.coverage(image.grid(), grid);
        Volume blocks = Resampling.shrink(image, BLOCK_MM);
        Volume values = Resampling.nearest(blocks, grid);
        Mask blank = Resampling.coverage(blocks.grid(), grid).and(Mask.of(grid, at -> values.get(at) == 0));
        Mask core = Morphology.erode(brain, OUTLINE_ERROR);
        Mask blankCore = core.and(blank);
        boolean blanked = blankCore.count() > MOST_BLANK * core.count();
        Mask near = Morphology.dilate(blankCore, OUTLINE_ERROR + 1);
        Mask missing = Mask.of(
                brain.grid(), at -> brain.get(at) && (!inView.get(at) || (blanked && near.get(at) && blank.get(at))));
        double share = 1 - (double) missing.count() / brain.count();
        return new Coverage(share, share >= FULL && !blanked, partOf(missing));
    }

    private static String partOf(Mask missing) {
        Map<String, Long> counts = missing.voxels()
                .mapToObj(at -> sideOf(missing.grid().position(at).minus(Alignment.BRAIN_CENTRE)))
                .collect(Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
    }

    private static String sideOf(Vec3 offset) {
        double x = Math.abs(offset.x());
        double y = Math.abs(offset.y());
        double z = Math.abs(offset.z());
        if (y >= x && y >= z) {
            return offset.y() > 0 ? "the frontal poles" : "the occipital poles";
        }
        if (z >= x) {
            return offset.z() > 0 ? "the vertex" : "the posterior fossa";
        }
        return offset.x() > 0 ? "the right side" : "the left side";
    }

    String finding(String sequence) {
        return "The " + sequence + " covers only " + (int) (100 * share) + " % of the brain";
    }

    /** Empty if it is full. */
    public Optional<String> warning(String sequence) {
        return isFull()
                ? Optional.empty()
                : Optional.of(
                        finding(sequence) + ": it is cut off at " + missingPart + ", where lesions may be missed.");
    }
}
