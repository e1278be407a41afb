package org.lesionnode.dicom.result;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.CodedTotals;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Signature;
import org.lesionnode.volume.Grid;

/** A binary SEG (PS3.3 A.51) whose frames lie exactly on the FLAIR's. */
public final class Segmentation {
    /**
     * What differs between the two SEGs of a result.
     *
     * @param doubt how its description says that there are warnings
     */
    private record SeriesLabels(int number, String label, String subject, String doubt) {}

    private static final SeriesLabels LESIONS =
            new SeriesLabels(SeriesNumbers.SEG, "MS_LESIONS", "MS lesions", "see warnings in SR");
    private static final SeriesLabels CHANGE =
            new SeriesLabels(SeriesNumbers.CHANGE_SEG, "MS_CHANGE", "MS lesion change", "with warnings");
    private static final String NO_LESIONS = "No lesions";

    private final Sources sources;
    private final SeriesHeaders headers;
    private final boolean keepEmptyFrames;
    private final String uid;
    private final SeriesLabels series;
    private final List<Segment> segments = new ArrayList<>();

    @Deprecated
    public Segmentation(Sources sources, Findings findings, boolean keepEmptyFrames) {
        this(sources, sources.resultOf(findings), keepEmptyFrames, LESIONS);
    }

    private Segmentation(Sources sources, OutlinedResult outlined, boolean keepEmptyFrames, SeriesLabels series) {
        Result result = outlined.result();
        this.sources = sources;
        this.keepEmptyFrames = keepEmptyFrames;
        this.series = series;
        headers = new SeriesHeaders(sources, result);
        uid = headers.orderedUidOf(series.label() + (keepEmptyFrames ? "" : " without empty frames"));
        if (series.equals(LESIONS)) {
            result.locations().stream()
                    .filter(place -> place.lesionCount() > 0)
                    .forEach(place -> add(place.location(), outlined));
        } else if (result.compared().isPresent()) {
            Stream.of(ChangeSegment.values())
                    .filter(part -> outlined.voxelsOf(part).findAny().isPresent())
                    .forEach(part -> add(part, outlined));
        } else {
            return;
        }
        // Without a SEG of its own, an earlier version's would stay the newest in the PACS.
        if (segments.isEmpty() && result.version().number() > 1) {
            add(
                    NO_LESIONS,
                    "This version has no lesion, and replaces the earlier ones",
                    null,
                    Palette.MUTED,
                    IntStream::empty);
        }
    }

    /** The result's lesions, by location. */
    @Internal
    public static Segmentation ofLesions(Sources sources, OutlinedResult outlined, boolean keepEmptyFrames) {
        return new Segmentation(sources, outlined, keepEmptyFrames, LESIONS);
    }

    /** The change on the same frames. It has no segments when there is no comparison. */
    @Internal
    public Segmentation ofChange(OutlinedResult outlined) {
        return new Segmentation(sources, outlined, keepEmptyFrames, CHANGE);
    }

    @Deprecated
    public Segmentation ofChange(Content content) {
        return ofChange(sources.resultOf(content));
    }

    private void add(Location location, OutlinedResult outlined) {
        List<Integer> numbers = outlined.result().lesions().stream()
                .filter(lesion -> lesion.isPresent() && lesion.location() == location)
                .map(ResultLesion::number)
                .toList();
        String meaning = (numbers.size() == 1 ? "Lesion " : "Lesions ") + StringUtils.join(numbers, ", ");
        add(CodedTotals.labelOf(location), meaning, location, Palette.of(location), () -> outlined.voxelsIn(location));
    }

    private void add(ChangeSegment part, OutlinedResult outlined) {
        String since = outlined.result().compared().orElseThrow().prior().dateInWords();
        add(
                CodedTotals.labelOf(part),
                "By the comparison with the study of " + since,
                null,
                Palette.of(part),
                () -> outlined.voxelsOf(part));
    }

    private void add(
            String label, String meaning, @Nullable Location location, Color colour, Supplier<IntStream> voxels) {
        segments.add(new Segment(segments.size() + 1, label, meaning, location, Uids.of(uid, label), colour, voxels));
    }

    public String uid() {
        return uid;
    }

    public boolean isEmpty() {
        return segments.isEmpty();
    }

    Optional<Segment> segment(String label) {
        return segments.stream()
                .filter(segment -> segment.label().equals(label))
                .findFirst();
    }

    public DataSet dataSet() {
        String subject = ResultSentences.marked(series.subject(), headers.result())
                + (segment(NO_LESIONS).isPresent() ? ": none" : "");
        DataSet seg = headers.signed(headers.of(UID.SegmentationStorage, uid, series.number(), subject, series.doubt()))
                .text(Tag.Modality, "SEG")
                .text(Tag.ContentLabel, series.label())
                .text(Tag.ContentDescription, Findings.DISCLAIMER)
                .unicode(
                        Tag.ContentCreatorName,
                        headers.signature().map(Signature::personName).orElse(""))
                .text(Tag.FrameOfReferenceUID, ResultHeader.frameOfReferenceUidOf(sources.firstOfFlair()))
                .text(Tag.PositionReferenceIndicator)
                .text(Tag.ImageType, "DERIVED", "PRIMARY")
                .text(Tag.SegmentationType, "BINARY")
                .text(Tag.SegmentsOverlap, "NO")
                .text(Tag.LossyImageCompression, sources.lossyCompression())
                .items(
                        Tag.SegmentSequence,
                        segments.stream()
                                .map(segment -> segment.description(headers.result()))
                                .toList())
                .items(
                        Tag.ReferencedSeriesSequence,
                        References.bySeries(sources.flair().instances(), Tag.ReferencedInstanceSequence))
                .items(Tag.SharedFunctionalGroupsSequence, sharedGroups());
        addDimensions(seg);
        addFrames(seg);
        return seg;
    }

    private DataSet sharedGroups() {
        Plane plane = sources.flair().slices().get(0).plane();
        double betweenSlicesMm = sources.flair().grid().spacingMm(2);
        return new DataSet()
                .items(
                        Tag.PlaneOrientationSequence,
                        new DataSet()
                                .numbers(
                                        Tag.ImageOrientationPatient,
                                        Lps.fromWorld(plane.alongRow(), plane.alongColumn())))
                .items(
                        Tag.PixelMeasuresSequence,
                        new DataSet()
                                .numbers(Tag.PixelSpacing, plane.betweenRowsMm(), plane.betweenColumnsMm())
                                // A voxel stands for the gap between slices too. With the FLAIR's own thickness, a
                                // viewer that multiplies by it would show other volumes than the SR.
                                .numbers(Tag.SliceThickness, betweenSlicesMm)
                                .numbers(Tag.SpacingBetweenSlices, betweenSlicesMm));
    }

    private void addDimensions(DataSet seg) {
        String organisation = Uids.of(uid, "dimensions");
        seg.items(Tag.DimensionOrganizationSequence, new DataSet().text(Tag.DimensionOrganizationUID, organisation))
                .items(
                        Tag.DimensionIndexSequence,
                        dimension(organisation, Tag.SegmentIdentificationSequence, Tag.ReferencedSegmentNumber),
                        dimension(organisation, Tag.PlanePositionSequence, Tag.ImagePositionPatient));
    }

    private static DataSet dimension(String organisation, int functionalGroup, int attribute) {
        return new DataSet()
                .text(Tag.DimensionOrganizationUID, organisation)
                .integers(Tag.DimensionIndexPointer, attribute)
                .integers(Tag.FunctionalGroupPointer, functionalGroup);
    }

    // One unbroken stream of bits, the first pixel in the lowest bit: frames do not begin on whole bytes (PS3.5 8.1.1).
    private void addFrames(DataSet seg) {
        Grid grid = sources.flair().grid();
        int pixelsPerFrame = grid.stride(2);
        BitSet levels = levelsOf(
                segments.stream().flatMapToInt(segment -> segment.voxels().get()));
        BitSet bits = new BitSet();
        List<DataSet> frames = new ArrayList<>();
        for (Segment segment : segments) {
            BitSet ownLevels = levelsOf(segment.voxels().get());
            int[] frameAt = new int[grid.nz()];
            for (int z : ownLevels.stream().toArray()) {
                frameAt[z] = frames.size();
                frames.add(frameGroups(
                        segment,
                        sources.flair().slices().get(z),
                        levels.get(0, z + 1).cardinality()));
            }
            segment.voxels()
                    .get()
                    .forEach(voxel -> bits.set(frameAt[grid.z(voxel)] * pixelsPerFrame + voxel % pixelsPerFrame));
        }
        int evenByteCount = (frames.size() * pixelsPerFrame + 15) / 16 * 2;
        seg.items(Tag.PerFrameFunctionalGroupsSequence, frames)
                .integers(Tag.NumberOfFrames, frames.size())
                .pixels(grid.nx(), grid.ny(), 1, 1, Arrays.copyOf(bits.toByteArray(), evenByteCount));
    }

    /** The slices that get a frame for these voxels. */
    private BitSet levelsOf(IntStream voxels) {
        Grid grid = sources.flair().grid();
        BitSet levels = new BitSet();
        (keepEmptyFrames ? IntStream.range(0, grid.nz()) : voxels.map(grid::z)).forEach(levels::set);
        // A SEG needs a frame.
        levels.set(0, levels.get(0) || levels.isEmpty());
        return levels;
    }

    private static DataSet frameGroups(Segment segment, Slice slice, int positionIndex) {
        DataSet source = References.to(slice)
                .items(Tag.PurposeOfReferenceCodeSequence, Code.SOURCE_IMAGE.item())
                .text(Tag.SpatialLocationsPreserved, "YES");
        return new DataSet()
                .items(
                        Tag.DerivationImageSequence,
                        new DataSet()
                                .items(Tag.SourceImageSequence, source)
                                .items(Tag.DerivationCodeSequence, Code.SEGMENTATION.item()))
                .items(
                        Tag.FrameContentSequence,
                        new DataSet().integers(Tag.DimensionIndexValues, segment.number(), positionIndex))
                .items(
                        Tag.PlanePositionSequence,
                        new DataSet()
                                .numbers(
                                        Tag.ImagePositionPatient,
                                        Lps.fromWorld(slice.plane().position())))
                .items(
                        Tag.SegmentIdentificationSequence,
                        new DataSet().integers(Tag.ReferencedSegmentNumber, segment.number()));
    }
}
