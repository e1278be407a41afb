package org.lesionnode.lesion.change;

import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/** Decides what is lesion at one visit and not at the other. */
public interface ChangeMethod {
    /**
     * All lie on the visit's grid.
     *
     * @param other the other visit's lesions, carried there
     * @param percent the lesion networks' probability; absent if only the visit's own lesions are in question
     */
    record LesionMaps(Mask own, Mask other, @Nullable Volume percent) {}

    /** At the later visit the gains have appeared; at the earlier, they have disappeared since. */
    VisitGains gainsOf(VisitOfPair visit, Subtraction subtraction, LesionMaps maps);

    /** The level of the voxel test. */
    double alpha();

    /** As a result names it. */
    String title();

    /** What it is measured to miss and to mark falsely, in sentences; empty if the lesion pack says that. */
    String knownErrors();
}
