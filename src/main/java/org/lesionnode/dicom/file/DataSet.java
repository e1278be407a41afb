package org.lesionnode.dicom.file;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.aoju.bus.image.galaxy.data.Sequence;
import org.aoju.bus.image.galaxy.data.VR;

/** Builds a data set. Value representations come from the dictionary, and values are made to fit them. */
public final class DataSet {
    private static final Map<VR, Integer> LONGEST = Map.of(VR.SH, 16, VR.LO, 64, VR.ST, 1024);

    private final Attributes attributes = new Attributes();

    /** Without values, the attribute is present and empty. Text is reduced to ASCII, which every character set holds. */
    public DataSet text(int tag, String... values) {
        VR vr = vrOf(tag);
        attributes.setString(
                tag, vr, Arrays.stream(values).map(value -> fitted(value, vr)).toArray(String[]::new));
        return this;
    }

    public DataSet integers(int tag, int... values) {
        attributes.setInt(tag, vrOf(tag), values);
        return this;
    }

    public DataSet numbers(int tag, double... values) {
        if (vrOf(tag) == VR.DS) {
            return text(
                    tag, Arrays.stream(values).mapToObj(DataSet::decimalString).toArray(String[]::new));
        }
        attributes.setDouble(tag, vrOf(tag), values);
        return this;
    }

    public DataSet bytes(int tag, VR vr, byte[] value) {
        attributes.setBytes(tag, vr, value);
        return this;
    }

    /** The Image Pixel module, for unsigned grey samples. */
    public DataSet pixels(int columns, int rows, int bitsAllocated, int bitsStored, byte[] samples) {
        return integers(Tag.Columns, columns)
                .integers(Tag.Rows, rows)
                .integers(Tag.SamplesPerPixel, 1)
                .text(Tag.PhotometricInterpretation, "MONOCHROME2")
                .integers(Tag.BitsAllocated, bitsAllocated)
                .integers(Tag.BitsStored, bitsStored)
                .integers(Tag.HighBit, bitsStored - 1)
                .integers(Tag.PixelRepresentation, 0)
                .bytes(Tag.PixelData, bitsAllocated > Byte.SIZE ? VR.OW : VR.OB, samples);
    }

    public DataSet items(int tag, DataSet... items) {
        return items(tag, List.of(items));
    }

    /** Each item can be added only once, to one data set. */
    public DataSet items(int tag, List<DataSet> items) {
        Sequence sequence = attributes.newSequence(tag, items.size());
        items.forEach(item -> sequence.add(item.attributes));
        return this;
    }

    Attributes attributes() {
        return attributes;
    }

    public static VR vrOf(int tag) {
        return ElementDictionary.vrOf(tag, null);
    }

    private static String fitted(String text, VR vr) {
        String ascii = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replace("\u00B0", " degrees")
                .replaceAll("\\p{Pd}", "-")
                .replaceAll("\\s", " ")
                .replace('\\', '/')
                .replaceAll("[^ -~]", "?");
        return ascii.substring(0, Math.min(ascii.length(), LONGEST.getOrDefault(vr, Integer.MAX_VALUE)));
    }

    // A Decimal String has at most 16 characters.
    private static String decimalString(double value) {
        return BigDecimal.valueOf(value)
                .setScale(12, RoundingMode.HALF_EVEN)
                .round(new MathContext(13))
                .stripTrailingZeros()
                .toPlainString();
    }
}
