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
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.volume.Grid;

/** The three shapes of a measurement group, and the items that they share. */
record Groups(Sources sources, Algorithm algorithm) {
    private static final String PLANAR_TEMPLATE = "1410";
    private static final String VOLUMETRIC_TEMPLATE = "1411";
    private static final String PLAIN_TEMPLATE = "1501";

    DataSet plain(String label, String trackingUid, List<DataSet> items) {
        return group(PLAIN_TEMPLATE, label, trackingUid, items);
    }

    /** Refers to the segment of this label. Without one, the group is plain, and the key makes its tracking UID. */
    DataSet ofSegment(Segmentation seg, String label, String key, List<DataSet> items) {
        return seg.segment(label)
                .map(segment -> group(
                        VOLUMETRIC_TEMPLATE,
                        label,
                        segment.trackingUid(),
                        items,
                        CONTAINS.image(
                                Code.REFERENCED_SEGMENT,
                                References.to(UID.SegmentationStorage, seg.uid())
                                        .integers(Tag.ReferencedSegmentNumber, segment.number())),
                        CONTAINS.uid(Code.SOURCE_SERIES, sources.firstOfFlair().seriesUid())))
                .orElseGet(() -> plain(label, Uids.of(seg.uid(), key), items));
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
                items,
                CONTAINS.point(Code.IMAGE_REGION, grid.x(marker), grid.y(marker), References.to(slice)));
    }

    static DataSet brain() {
        return HAS_CONCEPT_MOD.code(Code.FINDING_SITE, Code.BRAIN);
    }

    static DataSet site(Location location) {
        return brain().items(Tag.ContentSequence, modifier(location));
    }

    static DataSet site(Location location, Side side) {
        return brain().items(
                        Tag.ContentSequence, HAS_CONCEPT_MOD.code(Code.LATERALITY, Code.of(side)), modifier(location));
    }

    static DataSet volume(Code name, double volumeMm3) {
        return CONTAINS.number(name, volumeMm3, Code.CUBIC_MILLIMETRE).items(Tag.ContentSequence, method());
    }

    /** A group that points at no lesion needs this or {@link #totalVolume}. */
    DataSet totalCount(Code name, int count) {
        return CONTAINS.number(name, count, Code.NO_UNITS).items(Tag.ContentSequence, fieldOfView());
    }

    DataSet totalVolume(Code name, double volumeMm3) {
        return volume(name, volumeMm3).items(Tag.ContentSequence, method(), fieldOfView());
    }

    // OHIF 3.13 shows nothing of a report in which any group lacks coordinates. On the first slice they hide no lesion.
    private DataSet fieldOfView() {
        Grid grid = sources.flair().grid();
        return INFERRED_FROM.wholeImage(
                Code.SOURCE_OF_MEASUREMENT,
                grid.nx(),
                grid.ny(),
                References.to(sources.flair().slices().get(0)));
    }

    private static DataSet method() {
        return HAS_CONCEPT_MOD.code(Code.MEASUREMENT_METHOD, Code.SUM_OF_VOXELS);
    }

    private static DataSet modifier(Location location) {
        return HAS_CONCEPT_MOD.code(Code.TOPOGRAPHICAL_MODIFIER, Code.of(location));
    }

    private DataSet group(String template, String label, String trackingUid, List<DataSet> content, DataSet... last) {
        List<DataSet> items = new ArrayList<>(List.of(
                HAS_OBS_CONTEXT.text(Code.TRACKING_ID, label),
                HAS_OBS_CONTEXT.uid(Code.TRACKING_UID, trackingUid),
                CONTAINS.code(Code.FINDING, Code.LESION),
                HAS_CONCEPT_MOD.text(Code.ALGORITHM_NAME, algorithm.name()),
                HAS_CONCEPT_MOD.text(Code.ALGORITHM_VERSION, algorithm.version())));
        items.addAll(content);
        items.addAll(List.of(last));
        return SrDocument.following(template, CONTAINS.container(Code.MEASUREMENT_GROUP, items));
    }
}
