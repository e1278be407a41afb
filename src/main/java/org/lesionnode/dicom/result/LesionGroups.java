package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.result.CodedTotals;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;

/**
 * A group for each lesion, under the tracking UID that it keeps from visit to visit. Both visits' volumes stand in that
 * one group, because OHIF merges groups that share a tracking UID.
 */
record LesionGroups(Groups groups, OutlinedResult outlined) {
    /** The largest leads, because OHIF opens a report on its first group's image. */
    List<DataSet> all() {
        Result result = outlined.result();
        return Stream.concat(result.present().stream(), result.with(ChangeStatus.RESOLVED).stream())
                .map(this::of)
                .toList();
    }

    private DataSet of(ResultLesion lesion) {
        List<DataSet> items = new ArrayList<>();
        items.add(Groups.site(
                Code.BRAIN,
                List.of(
                        HAS_CONCEPT_MOD.code(Code.LATERALITY, Code.of(lesion.side())),
                        Groups.modifier(Code.of(lesion.location())))));
        if (lesion.isPresent()) {
            items.add(Groups.volume(Code.VOLUME, lesion.volumeMm3()));
            items.add(CONTAINS.number(Code.LONG_AXIS, lesion.longAxisMm(), Code.MILLIMETRE));
        }
        Cortical cortical = lesion.cortical();
        if (cortical != null) {
            items.add(CONTAINS.code(Code.CORTEX, Code.of(cortical)));
        }
        if (lesion.locationUncertain()) {
            items.add(CONTAINS.code(Code.LOCATION_CERTAINTY, Code.UNCERTAIN));
        }
        confidence(Code.LESION_CONFIDENCE, lesion.confidence()).ifPresent(items::add);
        ChangeStatus status = lesion.status();
        if (status != null) {
            items.addAll(changeOf(lesion, status));
        }
        return groups.pointingAt(
                outlined.of(lesion).pointedAt(), "Lesion " + lesion.number(), uidOf(lesion.trackingId()), items);
    }

    private static List<DataSet> changeOf(ResultLesion lesion, ChangeStatus status) {
        ResultLesion.LesionChange course = lesion.course();
        List<DataSet> items = new ArrayList<>(List.of(
                Groups.volume(Code.of(CodedTotals.VOLUME_THEN), course.volumeThenMm3()),
                Groups.volume(Code.of(CodedTotals.VOLUME_NOW), lesion.volumeMm3()),
                Groups.volume(Code.of(CodedTotals.VOLUME_APPEARED), course.appearedMm3()),
                Groups.volume(Code.of(CodedTotals.VOLUME_GONE), course.disappearedMm3()),
                CONTAINS.code(Code.CHANGE_STATUS, Code.of(status)),
                CONTAINS.text(Code.REPORT_NUMBER, String.valueOf(lesion.number()))));
        confidence(Code.CHANGE_CONFIDENCE, course.confidence()).ifPresent(items::add);
        course.mergedIds().forEach(id -> items.add(HAS_OBS_CONTEXT.uid(Code.MERGED_UID, uidOf(id))));
        return items;
    }

    private static Optional<DataSet> confidence(Code name, @Nullable Double share) {
        return Optional.ofNullable(share)
                .map(known -> CONTAINS.number(name, (double) Math.round(100 * known), Code.of(Concept.PERCENT)));
    }

    private static String uidOf(TrackingId id) {
        return Uids.of(id.visit(), "lesion " + id.number());
    }
}
