package org.lesionnode.dicom;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.volume.Vec3;

/** A Secondary Capture image, placed by its own header alone, as a viewer does. */
record Captured(Attributes header) {
    static List<Captured> overlayIn(Map<String, Path> files) throws IOException {
        List<Captured> images = new ArrayList<>();
        for (var file : files.entrySet()) {
            if (file.getKey().startsWith("overlay")) {
                images.add(new Captured(Scan.read(file.getValue())));
            }
        }
        return images;
    }

    /** In LPS, the pixels of exactly this colour, leaving out the legend below the slice's height. */
    List<Vec3> pointsOf(Color colour, double heightMm) {
        byte[] samples = header.getSafeBytes(Tag.PixelData);
        int columns = header.getInt(Tag.Columns, 0);
        double[] spacing = header.getDoubles(Tag.PixelSpacing);
        Vec3 first = vector(Tag.ImagePositionPatient, 0);
        Vec3 across = vector(Tag.ImageOrientationPatient, 0).times(spacing[1]);
        Vec3 down = vector(Tag.ImageOrientationPatient, 3).times(spacing[0]);
        return IntStream.range(0, columns * (int) Math.round(heightMm / spacing[0]))
                .filter(at -> (samples[3 * at] & 0xFF) == colour.getRed()
                        && (samples[3 * at + 1] & 0xFF) == colour.getGreen()
                        && (samples[3 * at + 2] & 0xFF) == colour.getBlue())
                .mapToObj(at -> first.plus(across.times(at % columns)).plus(down.times(Math.floorDiv(at, columns))))
                .toList();
    }

    private Vec3 vector(int tag, int from) {
        double[] values = header.getDoubles(tag);
        return new Vec3(values[from], values[from + 1], values[from + 2]);
    }
}
