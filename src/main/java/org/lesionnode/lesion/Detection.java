package org.lesionnode.lesion;

import java.util.List;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * What counts as a lesion. One threshold cannot serve twice: at a level that draws true outlines well, the networks
 * also mark many specks of which they are nowhere sure.
 *
 * @param threshold a lesion's outline lies at this probability
 * @param peakThreshold one of its voxels must exceed this
 */
public record Detection(double threshold, double peakThreshold, double smallestMm3) {
    /** Allows for a voxel size that a file has rounded. */
    private static final double ROUNDING_MM3 = 1e-4;

    public List<Blob> lesionsIn(Volume probability) {
        return lesionsIn(probability.above(threshold)).stream()
                .filter(blob -> blob.voxels().anyMatch(index -> probability.get(index) > peakThreshold))
                .toList();
    }

    public List<Blob> lesionsIn(Mask mask) {
        return Blob.allIn(mask).stream()
                .filter(blob -> blob.volumeMm3() >= smallestMm3 - ROUNDING_MM3)
                .toList();
    }
}
