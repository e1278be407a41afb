package org.lesionnode.dicom.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Grid;

/** A binary SEG (PS3.3 A.51) whose frames lie exactly on the FLAIR's. A location without lesions has no segment. */
public final class Segmentation {
    private static final int SERIES_NUMBER = 9001;

    private final Sources sources;
    private final Findings findings;
    private final boolean keepEmptyFrames;
    private final Algorithm algorithm;
    private final String uid;
    private final List<Segment> segments = new ArrayList<>();

    public Segmentation(Sources sources, Findings findings, boolean keepEmptyFrames) {
        this.sources = sources;
        this.findings = findings;
        this.keepEmptyFrames = keepEmptyFrames;
        algorithm = new Algorithm(findings.provenance());
        uid = algorithm.uidOf(keepEmptyFrames ? "SEG" : "SEG without empty frames", sources);
        for (Location location : Location.values()) {
            if (!findings.in(location).isEmpty()) {
                segments.add(new Segment(segments.size() + 1, location, Uids.of(uid, location.name())));
            }
        }
    }

    public String uid() {
        return uid;
    }

    List<Segment> segments() {
        return segments;
    }

    public DataSet dataSet() {
        DataSet seg = ResultHeader.joining(sources.firstOfFlair(), UID.SegmentationStorage, uid)
                .text(Tag.Modality, "SEG")
                .integers(Tag.SeriesNumber, SERIES_NUMBER)
                .text(
                        Tag.SeriesDescription,
                        "MS lesions (research use only" + (isDoubtful() ? ", see warnings in SR)" : ")"))
                .text(Tag.ContentLabel, "MS_LESIONS")
                .text(Tag.ContentDescription, Findings.DISCLAIMER)
                .text(Tag.ContentCreatorName)
                .text(Tag.FrameOfReferenceUID, frameOfReferenceUid())
                .text(Tag.PositionReferenceIndicator)
                .text(Tag.ImageType, "DERIVED", "PRIMARY")
                .text(Tag.SegmentationType, "BINARY")
                .text(Tag.SegmentsOverlap, "NO")
                .text(Tag.LossyImageCompression, sources.instances().stream().anyMatch(Instance::isLossy) ? "01" : "00")
                .items(
                        Tag.SegmentSequence,
                        segments.stream()
                                .map(segment -> segment.description(algorithm))
                                .toList())
                .items(
                        Tag.ReferencedSeriesSequence,
                        References.toSeries(sources.flair().instances(), Tag.ReferencedInstanceSequence))
                .items(Tag.SharedFunctionalGroupsSequence, sharedGroups());
        addDimensions(seg);
        addFrames(seg);
        return seg;
    }

    private boolean isDoubtful() {
        return !findings.warnings().isEmpty() || !sources.warnings().isEmpty();
    }

    // A SEG must have one, though anonymisers strip it from images.
    private String frameOfReferenceUid() {
        Instance first = sources.firstOfFlair();
        return DicomFile.readHeader(
                first.file(),
                (header, syntax) ->
                        header.getString(Tag.FrameOfReferenceUID, Uids.of(first.seriesUid(), "frame of reference")));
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
        Grid grid = findings.grid();
        int pixelsPerFrame = grid.stride(2);
        BitSet levels = levelsOf(
                findings.lesions().stream().flatMapToInt(lesion -> lesion.blob().voxels()));
        BitSet bits = new BitSet();
        List<DataSet> frames = new ArrayList<>();
        for (Segment segment : segments) {
            BitSet ownLevels = levelsOf(voxelsOf(segment));
            int[] frameAt = new int[grid.nz()];
            for (int z : ownLevels.stream().toArray()) {
                frameAt[z] = frames.size();
                frames.add(frameGroups(
                        segment,
                        sources.flair().slices().get(z),
                        levels.get(0, z + 1).cardinality()));
            }
            voxelsOf(segment)
                    .forEach(voxel -> bits.set(frameAt[grid.z(voxel)] * pixelsPerFrame + voxel % pixelsPerFrame));
        }
        int evenByteCount = (frames.size() * pixelsPerFrame + 15) / 16 * 2;
        seg.items(Tag.PerFrameFunctionalGroupsSequence, frames)
                .integers(Tag.NumberOfFrames, frames.size())
                .pixels(grid.nx(), grid.ny(), 1, 1, Arrays.copyOf(bits.toByteArray(), evenByteCount));
    }

    private IntStream voxelsOf(Segment segment) {
        return findings.in(segment.location()).stream()
                .flatMapToInt(lesion -> lesion.blob().voxels());
    }

    /** The slices that get a frame for these voxels. */
    private BitSet levelsOf(IntStream voxels) {
        Grid grid = findings.grid();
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
