package org.lesionnode.dicom.series;

import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.jspecify.annotations.Nullable;

/**
 * One picture of an instance.
 *
 * @param index its place in the instance, from zero
 */
record Frame(
        int index,
        @Nullable Plane plane,
        double slope,
        double intercept,
        String echoTime,
        ComplexComponent component,
        List<String> variants) {
    static final Frame WITHOUT_PLANE = new Frame(0, null, 1, 0, "", ComplexComponent.MAGNITUDE, List.of());

    boolean magnitude() {
        return component == ComplexComponent.MAGNITUDE;
    }

    static Frame of(FrameAttributes frame) {
        Attributes rescale = frame.in(Tag.PixelValueTransformationSequence);
        double slope = rescale.getDouble(Tag.RescaleSlope, 1);
        return new Frame(
                frame.index(),
                Plane.of(frame),
                // Some writers put zero for "no scaling".
                slope == 0 ? 1 : slope,
                rescale.getDouble(Tag.RescaleIntercept, 0),
                frame.echoTime(),
                ComplexComponent.of(frame),
                frame.variants());
    }
}
