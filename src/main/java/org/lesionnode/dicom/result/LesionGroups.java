package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.report.content.Content;

/**
 * A group for each lesion, under the tracking UID that it keeps from visit to visit. Both visits' volumes stand in that
 * one group, because OHIF merges groups that share a tracking UID.
 */
record LesionGroups(Groups groups, Content content) {
    List<DataSet> all() {
        String visitKey = new ResultUids(groups.sources(), content.findings()).ofSeg(true);
        return Stream.concat(
                        content.findings().lesions().stream().map(lesion -> ofOwn(lesion, visitKey)),
                        content.onlyInComparison().stream().map(this::ofCompared))
                .toList();
    }

    private DataSet ofOwn(Lesion lesion, String visitKey) {
        List<DataSet> items = new ArrayList<>(List.of(
                Groups.site(lesion.location(), lesion.side()),
                Groups.volume(Code.VOLUME, lesion.volumeMm3()),
                CONTAINS.number(Code.LONG_AXIS, lesion.longAxisMm(), Code.MILLIMETRE)));
        Cortical cortical = lesion.cortical();
        if (cortical != null) {
            items.add(CONTAINS.code(Code.CORTEX, Code.of(cortical)));
        }
        if (lesion.locationUncertain()) {
            items.add(uncertainLocation());
        }
        String uid = uidOf(new TrackingId(visitKey, lesion.number()));
        TrackedLesion tracked =
                content.change().flatMap(change -> change.of(lesion)).orElse(null);
        if (tracked != null && tracked.lesionNumbers().get(0) == lesion.number()) {
            uid = uidOf(tracked.id());
            items.addAll(changeOf(tracked));
        } else if (tracked != null) {
            uid = Uids.of(uid, "part");
            items.add(CONTAINS.text(
                    Code.CHANGE,
                    "Compared as a part of lesion " + tracked.lesionNumbers().get(0) + "."));
        }
        return groups.pointingAt(lesion.blob(), "Lesion " + lesion.number(), uid, items);
    }

    private DataSet ofCompared(TrackedLesion lesion) {
        List<DataSet> items = new ArrayList<>(List.of(Groups.site(lesion.location(), lesion.side())));
        if (lesion.locationUncertain()) {
            items.add(uncertainLocation());
        }
        items.addAll(changeOf(lesion));
        return groups.pointingAt(
                lesion.pieces().get(0), "Lesion " + content.labelOf(lesion), uidOf(lesion.id()), items);
    }

    private List<DataSet> changeOf(TrackedLesion lesion) {
        List<DataSet> items = new ArrayList<>(ChangeGroups.volumesOf(List.of(lesion)));
        items.add(CONTAINS.code(Code.CHANGE_STATUS, Code.of(lesion.status())));
        items.add(CONTAINS.text(Code.REPORT_NUMBER, content.numberOf(lesion)));
        lesion.mergedIds().forEach(id -> items.add(HAS_OBS_CONTEXT.uid(Code.MERGED_UID, uidOf(id))));
        return items;
    }

    private static DataSet uncertainLocation() {
        return CONTAINS.code(Code.LOCATION_CERTAINTY, Code.UNCERTAIN);
    }

    private static String uidOf(TrackingId id) {
        return Uids.of(id.visit(), "lesion " + id.number());
    }
}
