package org.lesionnode.lesion.change;

import java.util.List;
import java.util.Map;
import org.lesionnode.volume.Carry;

/**
 * A connected region that the network of change has marked.
 *
 * @param voxels those of its voxels that pass the voxel test
 * @param peak its highest probability
 * @param volumeMm3 its voxels' volumes, each times its probability
 * @param confidence the chance that the change is real
 */
public record JudgedMark(List<Integer> voxels, double peak, double volumeMm3, double confidence) {
    public JudgedMark carried(Carry toOtherGrid) {
        Map<Integer, Double> covered = toOtherGrid.coverage(voxels.stream().mapToInt(Integer::intValue));
        return new JudgedMark(List.copyOf(covered.keySet()), peak, volumeMm3, confidence);
    }
}
