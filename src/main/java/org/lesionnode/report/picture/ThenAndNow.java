package org.lesionnode.report.picture;

import java.awt.image.BufferedImage;
import java.util.function.Function;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** A view of the current FLAIR's slice in the prior, in the current FLAIR and in their subtraction. */
@Internal
public record ThenAndNow(MatchedFlairs images) {
    public BufferedImage then(View view) {
        return show(images.prior(), view, Greys::ofMatched);
    }

    public BufferedImage now(View view) {
        return show(images.current(), view, Greys::ofMatched);
    }

    public BufferedImage subtracted(View view) {
        return show(images.difference(), view, Greys::ofDifference);
    }

    /** The slice is put back on the whole grid, whose voxels the view counts. */
    private static BufferedImage show(Volume box, View view, Function<Volume, Greys> window) {
        Grid whole = view.grid();
        Crop crop = new Crop(whole, box.grid());
        Grid slice = whole.box(0, 0, view.z(), whole.nx(), whole.ny(), 1);
        Volume values = Volume.of(slice, at -> {
            int inBox = crop.inBox(whole.index(0, 0, view.z()) + at);
            return inBox < 0 ? 0 : box.get(inBox);
        });
        return window.apply(values)
                .of(new View(
                        slice, 0, view.left(), view.top(), view.across(), view.down(), view.columns(), view.rows()));
    }
}
