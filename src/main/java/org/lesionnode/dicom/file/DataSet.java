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
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.Internal;

/** Builds a data set. Value representations come from the dictionary, and values are made to fit them. */
public final class DataSet {
    private static final Map<VR, Integer> LONGEST = Map.of(VR.SH, 16, VR.LO, 64, VR.PN, 64, VR.ST, 1024);

    private final Attributes attributes = new Attributes();

    /** Bytes stay bytes, where the toolkit's own copy would decode a name and encode it anew. */
    public DataSet copy() {
        return copyOf(attributes);
    }

    @Internal
    public static DataSet copyOf(Attributes source) {
        DataSet copy = new DataSet();
        for (int tag : source.tags()) {
            if (source.getValue(tag) instanceof Sequence items) {
                copy.items(tag, items.stream().map(DataSet::copyOf).toList());
            } else {
                copy.attributes.setValue(tag, source.getVR(tag), source.getValue(tag));
            }
        }
        return copy;
    }

    /** Without values, the attribute is present and empty. Text is reduced to ASCII, which every character set holds. */
    public DataSet text(int tag, String... values) {
        VR vr = vrOf(tag);
        attributes.setString(
                tag, vr, Arrays.stream(values).map(value -> fitted(value, vr)).toArray(String[]::new));
        return this;
    }

    /** As {@link #text}, but it keeps every letter. The object must be {@link #ableToHold} them. */
    @Internal
    public DataSet unicode(int tag, String value) {
        VR vr = vrOf(tag);
        attributes.setString(
                tag,
                vr,
                StringUtils.left(value.replaceAll("[\\p{Cc}\\\\]", " "), LONGEST.getOrDefault(vr, Integer.MAX_VALUE)));
        return this;
    }

    /** Changes the object to UTF-8 if its character set lacks a letter of the text, and only then. */
    @Internal
    public DataSet ableToHold(String text) {
        CharacterSets.widen(attributes, text);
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

    /** The Image Pixel module, for pixels that hold red, green and blue in their three low bytes. */
    public DataSet colourPixels(int columns, int rows, int[] pixels) {
        byte[] samples = new byte[3 * pixels.length];
        for (int at = 0; at < pixels.length; at++) {
            samples[3 * at] = (byte) (pixels[at] >> 16);
            samples[3 * at + 1] = (byte) (pixels[at] >> 8);
            samples[3 * at + 2] = (byte) pixels[at];
        }
        return pixels(columns, rows, 8, 8, samples)
                .integers(Tag.SamplesPerPixel, 3)
                .text(Tag.PhotometricInterpretation, "RGB")
                .integers(Tag.PlanarConfiguration, 0);
    }

    /** Pixel Data of one compressed frame, after an empty offset table. */
    @Internal
    public DataSet encapsulated(byte[] frame) {
        var fragments = attributes.newFragments(Tag.PixelData, VR.OB, 2);
        fragments.add(new byte[0]);
        fragments.add(Arrays.copyOf(frame, frame.length + frame.length % 2));
        return this;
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
        String ascii = text.chars().allMatch(letter -> letter >= ' ' && letter <= '~' && letter != '\\')
                ? text
                : asciiOf(text);
        return ascii.substring(0, Math.min(ascii.length(), LONGEST.getOrDefault(vr, Integer.MAX_VALUE)));
    }

    private static String asciiOf(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replace("\u00B0", " degrees")
                .replaceAll("\\p{Pd}", "-")
                .replaceAll("\\s", " ")
                .replace('\\', '/')
                .replaceAll("[^ -~]", "?");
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
