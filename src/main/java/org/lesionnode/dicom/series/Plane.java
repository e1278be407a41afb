package org.lesionnode.dicom.series;

import java.util.Arrays;
import org.aoju.bus.image.Tag;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.volume.Vec3;

/**
 * Where a frame lies in the world (PS3.3 C.7.6.2).
 *
 * @param position the centre of the first pixel
 * @param alongRow the direction in which the column number grows
 * @param thicknessMm zero when the header does not give it
 */
public record Plane(
        Vec3 position,
        Vec3 alongRow,
        Vec3 alongColumn,
        double betweenColumnsMm,
        double betweenRowsMm,
        double thicknessMm) {
    private static final double ROUNDED_COSINE = 0.01;

    /** Null when the frame has no valid position, orientation or pixel spacing. */
    static @Nullable Plane of(FrameAttributes frame) {
        double[] position = frame.in(Tag.PlanePositionSequence).getDoubles(Tag.ImagePositionPatient);
        double[] cosines = frame.in(Tag.PlaneOrientationSequence).getDoubles(Tag.ImageOrientationPatient);
        double[] spacing = frame.in(Tag.PixelMeasuresSequence).getDoubles(Tag.PixelSpacing);
        if (!areFinite(position, 3) || !areFinite(cosines, 6) || !areFinite(spacing, 2)) {
            return null;
        }
        Plane plane = new Plane(
                Lps.toWorld(position, 0),
                Lps.toWorld(cosines, 0),
                Lps.toWorld(cosines, 3),
                // Pixel Spacing gives the distance between rows first.
                spacing[1],
                spacing[0],
                frame.in(Tag.PixelMeasuresSequence).getDouble(Tag.SliceThickness, 0));
        return plane.isValid() ? plane : null;
    }

    Vec3 normal() {
        return alongRow.cross(alongColumn).unit();
    }

    @Internal
    public Vec3 columnStep() {
        return alongRow.unit().times(betweenColumnsMm);
    }

    @Internal
    public Vec3 rowStep() {
        return alongColumn.unit().times(betweenRowsMm);
    }

    private boolean isValid() {
        return betweenColumnsMm > 0
                && betweenRowsMm > 0
                && Math.abs(alongRow.length() - 1) < ROUNDED_COSINE
                && Math.abs(alongColumn.length() - 1) < ROUNDED_COSINE
                && Math.abs(alongRow.dot(alongColumn)) < ROUNDED_COSINE;
    }

    private static boolean areFinite(double @Nullable [] values, int count) {
        return values != null && values.length == count && Arrays.stream(values).allMatch(Double::isFinite);
    }
}
