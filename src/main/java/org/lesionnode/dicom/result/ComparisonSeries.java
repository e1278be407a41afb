package org.lesionnode.dicom.result;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.report.picture.Greys;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** The registered prior or the subtraction, as derived MR images (PS3.3 A.4) on the current FLAIR's own slices. */
@Internal
public final class ComparisonSeries {
    /** A stored value of the subtraction is a thousandth of grey matter's mean. */
    private static final int PER_MILLE = 1000;

    /** Outside this range of the brain's median, whole numbers of 16 bits cannot hold the scanner's scale. */
    private static final double LEAST_MEDIAN = 50;

    private static final double MOST_MEDIAN = 8000;

    private final Sources sources;
    private final @Nullable SeriesReference priorFlair;
    private final boolean subtracts;
    private final Volume values;
    private final Crop crop;
    private final double scale;
    private final String uid;
    private final DataSet header;

    /** The prior's FLAIR is absent for a visit that an earlier release kept. */
    private ComparisonSeries(
            SeriesHeaders headers,
            @Nullable SeriesReference priorFlair,
            int seriesNumber,
            Volume values,
            double scale) {
        this.sources = headers.sources();
        this.priorFlair = priorFlair;
        this.values = values;
        this.scale = scale;
        subtracts = seriesNumber == SeriesNumbers.SUBTRACTION;
        crop = new Crop(sources.flair().grid(), values.grid());
        String subject = subtracts ? "Subtraction" : "Registered prior";
        uid = headers.uidOf(subject);
        String date = headers.result().compared().orElseThrow().prior().dateInWords();
        // No timings, so that no hanging protocol or analysis takes it for a FLAIR.
        header = headers.of(UID.MRImageStorage, uid, seriesNumber, subject + " " + date)
                .text(Tag.Modality, "MR")
                .text(Tag.BodyPartExamined, "BRAIN")
                .text(Tag.PatientPosition)
                .text(Tag.ImageComments, Findings.DISCLAIMER)
                .text(Tag.BurnedInAnnotation, "NO")
                .text(Tag.LossyImageCompression, sources.lossyCompression())
                .text(Tag.FrameOfReferenceUID, ResultHeader.frameOfReferenceUidOf(sources.firstOfFlair()))
                .text(Tag.PositionReferenceIndicator)
                .text(Tag.ScanningSequence, "RM")
                .text(Tag.SequenceVariant, "NONE")
                .text(Tag.ScanOptions)
                .text(Tag.MRAcquisitionType)
                .text(Tag.RepetitionTime)
                .text(Tag.EchoTime)
                .text(Tag.EchoTrainLength);
    }

    /** On the current FLAIR's scale, so that one window suits both. */
    public static ComparisonSeries registeredPrior(
            SeriesHeaders headers, @Nullable SeriesReference priorFlair, MatchedFlairs images, Volume flair) {
        double scanned = images.scaleTo(flair) * ScannedBrain.MEDIAN;
        double median = scanned >= LEAST_MEDIAN && scanned <= MOST_MEDIAN ? scanned : ScannedBrain.MEDIAN;
        var series = new ComparisonSeries(
                headers, priorFlair, SeriesNumbers.REGISTERED_PRIOR, images.prior(), median / ScannedBrain.MEDIAN);
        series.header
                .items(Tag.DerivationCodeSequence, Code.SPATIAL_RESAMPLING.item())
                .text(Tag.ImageType, "DERIVED", "SECONDARY", "MPR")
                .text(
                        Tag.DerivationDescription,
                        "The prior FLAIR's brain, registered rigidly and matched in brightness")
                .numbers(Tag.WindowCenter, Math.round(Greys.WHITE_OVER_BRAIN * median) / 2.0)
                .numbers(Tag.WindowWidth, Math.rint(Greys.WHITE_OVER_BRAIN * median));
        return series;
    }

    public static ComparisonSeries subtraction(
            SeriesHeaders headers, @Nullable SeriesReference priorFlair, MatchedFlairs images) {
        var series =
                new ComparisonSeries(headers, priorFlair, SeriesNumbers.SUBTRACTION, images.difference(), PER_MILLE);
        series.header
                .items(Tag.DerivationCodeSequence, Code.SPATIAL_RESAMPLING.item(), Code.SUBTRACTION.item())
                .text(Tag.ImageType, "DERIVED", "SECONDARY", "OTHER", "SUBTRACTION")
                .text(Tag.DerivationDescription, "Current less prior FLAIR, in thousandths of grey matter's mean")
                .numbers(Tag.WindowCenter, 0)
                .numbers(Tag.WindowWidth, 2 * Greys.WHITE_DIFFERENCE * PER_MILLE);
        return series;
    }

    public DataSet image(int z, int instanceNumber) {
        Slice slice = sources.flair().slices().get(z);
        Plane plane = slice.plane();
        Grid grid = sources.flair().grid();
        ByteBuffer pixels = ByteBuffer.allocate(Short.BYTES * grid.stride(2)).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = grid.index(0, 0, z); pixels.hasRemaining(); at++) {
            int inBox = crop.inBox(at);
            long value = inBox < 0 ? 0 : Math.round(values.get(inBox) * scale);
            pixels.putShort((short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, value)));
        }
        // Any of the prior's slices may cross this one.
        List<DataSet> derivedFrom = Stream.concat(
                        subtracts ? Stream.of(References.to(slice)) : Stream.empty(),
                        Stream.ofNullable(priorFlair).flatMap(series -> References.to(series).stream()))
                .map(source -> source.items(Tag.PurposeOfReferenceCodeSequence, Code.SOURCE_IMAGE.item()))
                .toList();
        return (derivedFrom.isEmpty() ? header.copy() : header.copy().items(Tag.SourceImageSequence, derivedFrom))
                .text(Tag.SOPInstanceUID, Uids.of(uid, "slice " + z))
                .integers(Tag.InstanceNumber, instanceNumber)
                .numbers(Tag.ImagePositionPatient, Lps.fromWorld(plane.position()))
                .numbers(Tag.ImageOrientationPatient, Lps.fromWorld(plane.alongRow(), plane.alongColumn()))
                .numbers(Tag.PixelSpacing, plane.betweenRowsMm(), plane.betweenColumnsMm())
                .numbers(Tag.SliceThickness, plane.thicknessMm() > 0 ? plane.thicknessMm() : grid.spacingMm(2))
                .pixels(grid.nx(), grid.ny(), Short.SIZE, Short.SIZE, pixels.array())
                .integers(Tag.PixelRepresentation, 1);
    }
}
