package org.lesionnode.dicom;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.lesionnode.volume.Vec3;

/** A small MR series to bend and break. It is laid out in DICOM's own terms, and shares no code with the product. */
final class Scan {
    /** In LPS, centred on the origin. A negative step numbers the slices against the normal. */
    record Layout(
            Vec3 alongRow,
            Vec3 alongColumn,
            int columns,
            int rows,
            int slices,
            double betweenColumns,
            double betweenRows,
            double step) {
        static final Layout AXIAL = new Layout(new Vec3(1, 0, 0), new Vec3(0, 1, 0), 13, 11, 7, 1, 1.5, 3);

        Layout turnedTo(Vec3 row, Vec3 column) {
            return new Layout(row, column, columns, rows, slices, betweenColumns, betweenRows, step);
        }

        Layout withSlices(int count, double apart) {
            return new Layout(alongRow, alongColumn, columns, rows, count, betweenColumns, betweenRows, apart);
        }

        Vec3 position(int column, int row, int slice) {
            return alongRow.times((column - (columns - 1) / 2.0) * betweenColumns)
                    .plus(alongColumn.times((row - (rows - 1) / 2.0) * betweenRows))
                    .plus(alongRow.cross(alongColumn).times((slice - (slices - 1) / 2.0) * step));
        }
    }

    final List<Attributes> images = new ArrayList<>();
    private final int number;

    /** A FLAIR whose pixels are a function of their place in LPS. */
    Scan(int number, Layout layout, ToIntFunction<Vec3> signal) {
        this.number = number;
        for (int slice = 0; slice < layout.slices(); slice++) {
            images.add(image(layout, slice, signal));
        }
        set("SOPClassUID", UID.MRImageStorage).set("Modality", "MR").set("ImageType", "ORIGINAL", "PRIMARY", "M");
        set("StudyInstanceUID", "2.25.1")
                .set("FrameOfReferenceUID", "2.25.2")
                .set("SeriesInstanceUID", "2.25.3" + number);
        set("PatientName", "Test^Patient").set("PatientID", "ID-4711").set("SeriesNumber", "" + number);
        set("StudyDate", "20200101").set("StudyTime", "080000").set("StudyID", "1");
        set("PhotometricInterpretation", "MONOCHROME2")
                .set("SamplesPerPixel", "1")
                .set("PixelRepresentation", "0");
        set("BitsAllocated", "16").set("BitsStored", "12").set("HighBit", "11");
        set("ScanningSequence", "SE", "IR").timing(9000, 120, 2500, 90);
    }

    static Scan flair(int number, Layout layout) {
        return new Scan(number, layout, Scan::ramp);
    }

    static Scan flair(int number) {
        return flair(number, Layout.AXIAL);
    }

    static Scan t1(int number) {
        return flair(number).set("ScanningSequence", "GR", "IR").timing(2300, 3, 900, 9);
    }

    /** Differs along every axis, so that any mirroring or swap shows. */
    static int ramp(Vec3 lps) {
        return (int) Math.round(2000 + 3 * lps.x() + 7 * lps.y() + 13 * lps.z());
    }

    static Vec3 lps(Vec3 ras) {
        return new Vec3(-ras.x(), -ras.y(), ras.z());
    }

    Scan timing(double tr, double te, double ti, double flip) {
        return set("RepetitionTime", "" + tr)
                .set("EchoTime", "" + te)
                .set("InversionTime", "" + ti)
                .set("FlipAngle", "" + flip);
    }

    Scan set(String keyword, String... values) {
        return each(image -> set(image, keyword, values));
    }

    Scan each(Consumer<Attributes> edit) {
        images.forEach(edit);
        return this;
    }

    Scan at(int slice, Consumer<Attributes> edit) {
        edit.accept(images.get(slice));
        return this;
    }

    Scan without(int slice) {
        images.remove(slice);
        return this;
    }

    /** Takes the other's images into this series, as instances of their own. */
    Scan and(Scan other) {
        images.addAll(other.set("SeriesInstanceUID", "2.25.3" + number).set("SeriesNumber", "" + number).images);
        return this;
    }

    /** One Enhanced MR object, with its frames shuffled. */
    Scan enhanced() {
        Collections.shuffle(images, new Random(1));
        Attributes object = new Attributes(images.get(0));
        var perFrame = object.newSequence(Tag.PerFrameFunctionalGroupsSequence, images.size());
        ByteBuffer pixels = ByteBuffer.allocate(images.size() * object.getSafeBytes(Tag.PixelData).length);
        for (Attributes image : images) {
            Attributes groups = new Attributes();
            move(image, object, groups, Tag.PlanePositionSequence, Tag.ImagePositionPatient);
            move(image, object, groups, Tag.PixelValueTransformationSequence, Tag.RescaleIntercept, Tag.RescaleSlope);
            set(item(groups, Tag.MREchoSequence), "EffectiveEchoTime", image.getString(Tag.EchoTime));
            perFrame.add(groups);
            pixels.put(image.getSafeBytes(Tag.PixelData));
        }
        Attributes first = images.get(0);
        Attributes shared = item(object, Tag.SharedFunctionalGroupsSequence);
        move(first, object, shared, Tag.PlaneOrientationSequence, Tag.ImageOrientationPatient);
        move(first, object, shared, Tag.PixelMeasuresSequence, Tag.SliceThickness, Tag.PixelSpacing);
        move(first, object, shared, Tag.MRTimingAndRelatedParametersSequence, Tag.RepetitionTime, Tag.FlipAngle);
        set(item(shared, Tag.MRModifierSequence), "InversionTimes", first.getString(Tag.InversionTime));
        List.of(Tag.EchoTime, Tag.InversionTime, Tag.ScanningSequence).forEach(object::remove);
        object.setBytes(Tag.PixelData, VR.OW, pixels.array());
        String frames = "" + images.size();
        images.clear();
        images.add(object);
        return set("SOPClassUID", UID.EnhancedMRImageStorage).set("NumberOfFrames", frames);
    }

    Path writeTo(Path folder) {
        return writeTo(folder, UID.ExplicitVRLittleEndian);
    }

    Path writeTo(Path folder, String transferSyntax) {
        for (int at = 0; at < images.size(); at++) {
            try (var out = new ImageOutputStream(
                    Files.newOutputStream(Files.createDirectories(folder).resolve(number + "-" + at + ".dcm")),
                    UID.ExplicitVRLittleEndian)) {
                out.writeDataset(
                        Attributes.createFileMetaInformation("2.25.9", UID.MRImageStorage, transferSyntax),
                        images.get(at));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return folder;
    }

    static Attributes read(Path file) throws IOException {
        try (var in = new ImageInputStream(file.toFile())) {
            return in.readDataset(-1, -1);
        }
    }

    static void set(Attributes image, String keyword, String... values) {
        int tag = ElementDictionary.tagForKeyword(keyword, null);
        image.setString(tag, ElementDictionary.vrOf(tag, null), values);
    }

    static void shift(Attributes image, double x, double y, double z) {
        double[] at = image.getDoubles(Tag.ImagePositionPatient);
        set(image, "ImagePositionPatient", decimals(at[0] + x, at[1] + y, at[2] + z));
    }

    private Attributes image(Layout layout, int slice, ToIntFunction<Vec3> signal) {
        Attributes image = new Attributes();
        Vec3 corner = layout.position(0, 0, slice);
        Vec3 row = layout.alongRow();
        Vec3 column = layout.alongColumn();
        set(image, "SOPInstanceUID", "2.25." + (1000 * number + slice));
        set(image, "InstanceNumber", "" + (slice + 1));
        set(image, "ImagePositionPatient", decimals(corner.x(), corner.y(), corner.z()));
        set(image, "ImageOrientationPatient", decimals(row.x(), row.y(), row.z(), column.x(), column.y(), column.z()));
        set(image, "PixelSpacing", decimals(layout.betweenRows(), layout.betweenColumns()));
        set(image, "SliceThickness", decimals(0.8 * Math.abs(layout.step())));
        set(image, "Rows", "" + layout.rows());
        set(image, "Columns", "" + layout.columns());
        ByteBuffer pixels =
                ByteBuffer.allocate(2 * layout.rows() * layout.columns()).order(ByteOrder.LITTLE_ENDIAN);
        for (int pixel = 0; pixels.hasRemaining(); pixel++) {
            pixels.putShort((short)
                    signal.applyAsInt(layout.position(pixel % layout.columns(), pixel / layout.columns(), slice)));
        }
        image.setBytes(Tag.PixelData, VR.OW, pixels.array());
        return image;
    }

    private static void move(Attributes image, Attributes object, Attributes groups, int group, int... ascendingTags) {
        item(groups, group).addSelected(image, ascendingTags);
        for (int tag : ascendingTags) {
            object.remove(tag);
        }
    }

    private static Attributes item(Attributes parent, int sequence) {
        Attributes item = new Attributes();
        parent.newSequence(sequence, 1).add(item);
        return item;
    }

    private static String[] decimals(double... values) {
        return DoubleStream.of(values)
                .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
                .toArray(String[]::new);
    }
}
