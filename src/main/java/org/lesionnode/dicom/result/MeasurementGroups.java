package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Grid;

/** The report's numbers: a group for the total, one for each location, and one for each lesion. */
record MeasurementGroups(Sources sources, Findings findings, Segmentation segmentation) {
    private static final String PLANAR_TEMPLATE = "1410";
    private static final String VOLUMETRIC_TEMPLATE = "1411";
    private static final String PLAIN_TEMPLATE = "1501";

    List<DataSet> all() {
        List<DataSet> groups = new ArrayList<>();
        groups.add(total());
        for (Location location : Location.values()) {
            groups.add(segmentation.segments().stream()
                    .filter(segment -> segment.location() == location)
                    .findFirst()
                    .map(this::ofSegment)
                    .orElseGet(() -> ofEmpty(location)));
        }
        findings.lesions().forEach(lesion -> groups.add(ofLesion(lesion)));
        return groups;
    }

    private DataSet total() {
        return group(
                PLAIN_TEMPLATE,
                "All lesions",
                Uids.of(segmentation.uid(), "all"),
                HAS_CONCEPT_MOD.code(Code.FINDING_SITE, Code.BRAIN),
                count(findings.lesions()),
                volume(findings.volumeMm3()));
    }

    private DataSet ofSegment(Segment segment) {
        Location location = segment.location();
        DataSet reference = References.to(UID.SegmentationStorage, segmentation.uid())
                .integers(Tag.ReferencedSegmentNumber, segment.number());
        return group(
                VOLUMETRIC_TEMPLATE,
                Segment.labelOf(location),
                segment.trackingUid(),
                site(modifier(location)),
                count(findings.in(location)),
                volume(findings.volumeMm3(location)),
                CONTAINS.image(Code.REFERENCED_SEGMENT, reference),
                CONTAINS.uid(Code.SOURCE_SERIES, sources.firstOfFlair().seriesUid()));
    }

    private DataSet ofEmpty(Location location) {
        return group(
                PLAIN_TEMPLATE,
                Segment.labelOf(location),
                Uids.of(segmentation.uid(), location.name()),
                site(modifier(location)),
                count(List.of()),
                volume(0));
    }

    // A group can refer to one whole segment only, so a lesion's group points at the FLAIR instead.
    private DataSet ofLesion(Lesion lesion) {
        Grid grid = findings.grid();
        int marker = lesion.blob().markerVoxel();
        Slice slice = sources.flair().slices().get(grid.z(marker));
        return group(
                PLANAR_TEMPLATE,
                "Lesion " + lesion.number(),
                Uids.of(segmentation.uid(), "lesion " + lesion.number()),
                site(HAS_CONCEPT_MOD.code(Code.LATERALITY, Code.of(lesion.side())), modifier(lesion.location())),
                volume(lesion.volumeMm3()),
                CONTAINS.number(Code.LONG_AXIS, lesion.longAxisMm(), Code.MILLIMETRE),
                CONTAINS.point(Code.IMAGE_REGION, grid.x(marker), grid.y(marker), References.to(slice)));
    }

    private DataSet group(String template, String label, String trackingUid, DataSet... content) {
        Algorithm algorithm = new Algorithm(findings.provenance());
        List<DataSet> items = new ArrayList<>(List.of(
                HAS_OBS_CONTEXT.text(Code.TRACKING_ID, label),
                HAS_OBS_CONTEXT.uid(Code.TRACKING_UID, trackingUid),
                CONTAINS.code(Code.FINDING, Code.LESION),
                HAS_CONCEPT_MOD.text(Code.ALGORITHM_NAME, algorithm.name()),
                HAS_CONCEPT_MOD.text(Code.ALGORITHM_VERSION, algorithm.version())));
        items.addAll(List.of(content));
        return SrDocument.following(template, CONTAINS.container(Code.MEASUREMENT_GROUP, items));
    }

    private static DataSet site(DataSet... modifiers) {
        return HAS_CONCEPT_MOD.code(Code.FINDING_SITE, Code.BRAIN).items(Tag.ContentSequence, modifiers);
    }

    private static DataSet modifier(Location location) {
        return HAS_CONCEPT_MOD.code(Code.TOPOGRAPHICAL_MODIFIER, Code.of(location));
    }

    private static DataSet count(List<Lesion> lesions) {
        return CONTAINS.number(Code.NUMBER_OF_LESIONS, lesions.size(), Code.NO_UNITS);
    }

    private static DataSet volume(double volumeMm3) {
        return CONTAINS.number(Code.VOLUME, volumeMm3, Code.CUBIC_MILLIMETRE)
                .items(Tag.ContentSequence, HAS_CONCEPT_MOD.code(Code.MEASUREMENT_METHOD, Code.SUM_OF_VOXELS));
    }
}
