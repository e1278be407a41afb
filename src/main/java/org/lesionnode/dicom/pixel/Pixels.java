package org.lesionnode.dicom.pixel;

import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.PixelData;
import org.lesionnode.volume.UnusableInputException;

/** The frames of one image, each decoded when asked for. */
public final class Pixels {
    private final SampleFormat format;
    private final PixelData data;

    public Pixels(Attributes image, PixelData data) {
        this.format = SampleFormat.of(image);
        this.data = data;
        if (data.encapsulated() || image.getInt(Tag.NumberOfFrames, 1) < 1) {
            throw new UnusableInputException("it is compressed");
        }
    }

    public static List<String> transferSyntaxes() {
        return List.of(UID.ExplicitVRLittleEndian, UID.ImplicitVRLittleEndian, UID.DeflatedExplicitVRLittleEndian, UID.ExplicitVRBigEndianRetired);
    }

    public int[] frame(int index) {
        int[] values = new int[format.pixelCount()];
        byte[] bytes = data.parts().get(0);
        for (int pixel = 0; pixel < values.length; pixel++) {
            int at = (index * values.length + pixel) * format.bytesPerSample();
            values[pixel] = format.valueOf((bytes[at] & 0xFF) | (format.bytesPerSample() == 2 ? bytes[at + 1] << 8 : 0));
        }
        return values;
    }
}
