package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;
import static org.lesionnode.dicom.result.Relation.INFERRED_FROM;

import java.util.ArrayList;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.Blob;
import org.lesionnode.volume.Grid;

/** The three shapes of a measurement group, and the items that they share. */
record Groups(Sources sources, Algorithm algorithm) {
    private static final String PLANAR_TEMPLATE = "1410";
    private static final String VOLUMETRIC_TEMPLATE = "1411";
    private static final String PLAIN_TEMPLATE = "1501";

    DataSet plain(String label, String trackingUid, boolean ofLesions, List<DataSet> items) {
        return group(PLAIN_TEMPLATE, label, trackingUid, ofLesions, items);
    }

    DataSet ofSegment(Segmentation seg, Segment segment, List<DataSet> items) {
        return group(
                VOLUMETRIC_TEMPLATE,
                segment.label(),
                segment.trackingUid(),
                true,
                items,
                CONTAINS.image(
                        Code.REFERENCED_SEGMENT,
                        References.to(UID.SegmentationStorage, seg.uid())
                                .integers(Tag.ReferencedSegmentNumber, segment.number())),
                CONTAINS.uid(Code.SOURCE_SERIES, sources.firstOfFlair().seriesUid()));
    }

    /** A group can refer to one whole segment only, so a lesion's group points at the FLAIR instead. */
    DataSet pointingAt(Blob blob, String label, String trackingUid, List<DataSet> items) {
        Grid grid = blob.grid();
        int marker = blob.markerVoxel();
        Slice slice = sources.flair().slices().get(grid.z(marker));
        return group(
                PLANAR_TEMPLATE,
                label,
                trackingUid,
                true,
                items,
                CONTAINS.point(Code.IMAGE_REGION, grid.x(marker), grid.y(marker), References.to(slice)));
    }

    static DataSet site(Code site, List<DataSet> modifiers) {
        DataSet item = HAS_CONCEPT_MOD.code(Code.FINDING_SITE, site);
        return modifiers.isEmpty() ? item : item.items(Tag.ContentSequence, modifiers);
    }

    static DataSet modifier(Code place) {
        return HAS_CONCEPT_MOD.code(Code.TOPOGRAPHICAL_MODIFIER, place);
    }

    static DataSet volume(Code name, double volumeMm3) {
        return number(name, volumeMm3, Code.CUBIC_MILLIMETRE, true, List.of());
    }

    static DataSet number(Code name, double value, Code unit, boolean ofLesions, List<DataSet> sources) {
        List<DataSet> qualifiers = new ArrayList<>();
        if (ofLesions && unit.equals(Code.CUBIC_MILLIMETRE)) {
            qualifiers.add(HAS_CONCEPT_MOD.code(Code.MEASUREMENT_METHOD, Code.SUM_OF_VOXELS));
        }
        qualifiers.addAll(sources);
        DataSet item = CONTAINS.number(name, value, unit);
        return qualifiers.isEmpty() ? item : item.items(Tag.ContentSequence, qualifiers);
    }

    /** OHIF 3.13 shows nothing of a report in which any group lacks coordinates. On the first slice they hide no lesion. */
    DataSet fieldOfView() {
        Grid grid = sources.flair().grid();
        return INFERRED_FROM.wholeImage(
                Code.SOURCE_OF_MEASUREMENT,
                grid.nx(),
                grid.ny(),
                References.to(sources.flair().slices().get(0)));
    }

    private DataSet group(
            String template,
            String label,
            String trackingUid,
            boolean ofLesions,
            List<DataSet> content,
            DataSet... last) {
        List<DataSet> items = new ArrayList<>(List.of(
                HAS_OBS_CONTEXT.text(Code.TRACKING_ID, label), HAS_OBS_CONTEXT.uid(Code.TRACKING_UID, trackingUid)));
        if (ofLesions) {
            items.add(CONTAINS.code(Code.FINDING, Code.LESION));
        }
        items.add(HAS_CONCEPT_MOD.text(Code.ALGORITHM_NAME, algorithm.name()));
        items.add(HAS_CONCEPT_MOD.text(Code.ALGORITHM_VERSION, algorithm.version()));
        items.addAll(content);
        items.addAll(List.of(last));
        return SrDocument.following(template, CONTAINS.container(Code.MEASUREMENT_GROUP, items));
    }
}
