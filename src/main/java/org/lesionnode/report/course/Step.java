package org.lesionnode.report.course;

import org.lesionnode.lesion.Change;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.picture.ChangePlot;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Volume;

/**
 * All that is shown of the time from one visit to the next.
 *
 * @param earlier like {@code later}, a FLAIR in the world of the change that is zero outside the brain
 */
public record Step(Change change, Volume earlier, Volume later, Affine laterToMni) {
    @Deprecated
    public byte[] plotPng() {
        return ChangePlot.png(Content.resultOf(change));
    }

    public byte[] projectionsPng() {
        return Raster.png(Projections.of(change, later, laterToMni));
    }
}
