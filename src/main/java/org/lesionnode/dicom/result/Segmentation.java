package org.lesionnode.dicom.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.volume.Grid;

/** A binary SEG (PS3.3 A.51) whose frames lie exactly on the FLAIR's. It has no empty segment. */
public final class Segmentation {
    private record SeriesLabels(int number, String label, String description) {}

    private final Sources sources;
    private final Algorithm algorithm;
    private final boolean keepEmptyFrames;
    private final String uid;
    private final SeriesLabels series;
    private final List<Segment> segments = new ArrayList<>();

    private Segmentation(
            Sources sources, Algorithm algorithm, boolean keepEmptyFrames, String uid, SeriesLabels series) {
        this.sources = sources;
        this.algorithm = algorithm;
        this.keepEmptyFrames = keepEmptyFrames;
        this.uid = uid;
        this.series = series;
    }

    /** The visit's own lesions, by location. It is the same with and without a prior. */
    public Segmentation(Sources sources, Findings findings, boolean keepEmptyFrames) {
        boolean doubtful = !findings.warnings().isEmpty() || !sources.warnings().isEmpty();
        this.sources = sources;
        this.keepEmptyFrames = keepEmptyFrames;
        algorithm = new Algorithm(findings.provenance());
        uid = new ResultUids(sources, findings).ofSeg(keepEmptyFrames);
        series = new SeriesLabels(
                SeriesNumbers.SEG,
                "MS_LESIONS",
                Impression.marked("MS lesions", findings) + " (research use only"
                        + (doubtful ? ", see warnings in SR)" : ")"));
        for (Location location : Location.values()) {
            List<Lesion> lesions = findings.in(location);
            if (!lesions.isEmpty()) {
                segments.add(new Segment(
                        segments.size() + 1,
                        Segment.labelOf(location),
                        algorithm.reader().isPresent() ? "Checked by a reader" : "By this visit's own analysis",
                        location,
                        Uids.of(uid, location.name()),
                        Palette.of(location),
                        () -> lesions.stream()
                                .flatMapToInt(lesion -> lesion.blob().voxels())));
            }
        }
    }

    /** The change on the same frames. It has no segments when there is no comparison. */
    public Segmentation ofChange(Content content) {
        String since =
                content.change().map(change -> Sentences.dateOf(change.prior())).orElse("");
        Segmentation seg = new Segmentation(
                sources,
                algorithm,
                keepEmptyFrames,
                Uids.of(uid, "change", content.fingerprint()),
                new SeriesLabels(
                        SeriesNumbers.CHANGE_SEG,
                        "MS_CHANGE",
                        ResultHeader.description(
                                Impression.marked("MS lesion change", content.findings()), content.isDoubtful())));
        content.change().ifPresent(change -> {
            for (ChangeSegment part : ChangeSegment.values()) {
                if (change.volumeMm3(part) > 0) {
                    seg.segments.add(new Segment(
                            seg.segments.size() + 1,
                            Segment.labelOf(part),
                            "By the comparison with the study of " + since,
                            null,
                            Uids.of(seg.uid, part.name()),
                            Palette.of(part),
                            () -> change.voxelsOf(part)));
                }
            }
        });
        return seg;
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
        DataSet seg = ResultHeader.joining(sources.firstOfFlair(), UID.SegmentationStorage, uid)
                .text(Tag.Modality, "SEG")
                .integers(Tag.SeriesNumber, series.number())
                .text(Tag.SeriesDescription, series.description())
                .text(Tag.ContentLabel, series.label())
                .text(Tag.ContentDescription, Findings.DISCLAIMER)
                .text(Tag.ContentCreatorName, algorithm.reader().stream().toArray(String[]::new))
                .text(Tag.FrameOfReferenceUID, ResultHeader.frameOfReferenceUidOf(sources.firstOfFlair()))
                .text(Tag.PositionReferenceIndicator)
                .text(Tag.ImageType, "DERIVED", "PRIMARY")
                .text(Tag.SegmentationType, "BINARY")
                .text(Tag.SegmentsOverlap, "NO")
                .text(Tag.LossyImageCompression, sources.lossyCompression())
                .items(
                        Tag.SegmentSequence,
                        segments.stream()
                                .map(segment -> segment.description(algorithm))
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
