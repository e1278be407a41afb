package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.lesionnode.analysis.Phantom;
import org.lesionnode.dicom.Pages;
import org.lesionnode.dicom.result.SeriesNumbers;

/** An instance that a PACS has stored, as a viewer reads it. */
record PacsObject(Path file, Attributes dataSet) {
    static final int REJECTION_NOTE = 9009;

    private static final Pattern VERSION = Pattern.compile("v(\\d+) .*");

    static PacsObject read(Path file) {
        try (ImageInputStream in = new ImageInputStream(file.toFile())) {
            return new PacsObject(file, in.readDataset(-1, -1));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    String uid() {
        return dataSet.getString(Tag.SOPInstanceUID);
    }

    int seriesNumber() {
        return dataSet.getInt(Tag.SeriesNumber, 0);
    }

    String description() {
        return dataSet.getString(Tag.SeriesDescription, "");
    }

    /** Series Date and Time, which sort as text. */
    String seriesTime() {
        return dataSet.getString(Tag.SeriesDate) + dataSet.getString(Tag.SeriesTime);
    }

    /** By the Series Description; 0 if that gives none. */
    int version() {
        Matcher match = VERSION.matcher(description());
        return match.matches() ? Integer.parseInt(match.group(1)) : 0;
    }

    boolean isRejectionNote() {
        return seriesNumber() == REJECTION_NOTE;
    }

    /** Whether it is part of a result, as neither a refusal nor a rejection note is. */
    boolean isResult() {
        return seriesNumber() != SeriesNumbers.REFUSAL && !isRejectionNote();
    }

    /** Of a SEG of the phantom. */
    double markedMm3() {
        return BitSet.valueOf(dataSet.getSafeBytes(Tag.PixelData)).cardinality() * Math.pow(Phantom.VOXEL_MM, 3);
    }

    /** Whether the words are in any attribute, or on a page of a PDF. */
    boolean says(String words) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1).contains(words)
                    || (seriesNumber() == SeriesNumbers.PDF && pdfText().contains(Pages.squeezed(words)[0]));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Without white space. */
    String pdfText() throws IOException {
        return String.join("", Pages.of(file));
    }

    /** The instances that a sequence refers to, at any depth. */
    List<String> instancesIn(int sequence) {
        return itemsOf(dataSet, sequence)
                .flatMap(item -> valuesIn(item, Tag.ReferencedSOPInstanceUID))
                .toList();
    }

    /** Those that a rejection note lists. */
    List<String> rejected() {
        return instancesIn(Tag.CurrentRequestedProcedureEvidenceSequence);
    }

    /** Such as "DCM 113001". */
    List<String> codesIn(int sequence) {
        return itemsOf(dataSet, sequence)
                .map(code -> code.getString(Tag.CodingSchemeDesignator) + " " + code.getString(Tag.CodeValue))
                .toList();
    }

    /** An attribute's values at any depth. */
    List<String> valuesOf(int tag) {
        return valuesIn(dataSet, tag).toList();
    }

    private static Stream<String> valuesIn(Attributes parent, int tag) {
        Stream<String> nested = Arrays.stream(parent.tags())
                .boxed()
                .flatMap(each -> itemsOf(parent, each))
                .flatMap(item -> valuesIn(item, tag));
        return Stream.concat(Stream.ofNullable(parent.getString(tag)), nested);
    }

    private static Stream<Attributes> itemsOf(Attributes parent, int tag) {
        return parent.getValue(tag) instanceof List<?> items
                ? items.stream().filter(Attributes.class::isInstance).map(Attributes.class::cast)
                : Stream.of();
    }

    @Override
    public String toString() {
        return seriesNumber() + " " + description();
    }
}
