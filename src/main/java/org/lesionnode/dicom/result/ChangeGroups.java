package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackedLesion;

/** The comparison's totals: a group for all of it, one for each status, and one for each segment of the change SEG. */
record ChangeGroups(Groups groups, Change change, String priorStudyUid, Segmentation seg) {
    List<DataSet> all() {
        List<DataSet> all = new ArrayList<>();
        List<DataSet> whole = totalsOf(change.lesions());
        whole.add(Groups.volume(Code.PRIOR_OWN_VOLUME, change.prior().ownVolumeMm3()));
        all.add(groups.plain("All compared lesions", Uids.of(seg.uid(), "all"), whole));
        for (ChangeStatus status : ChangeStatus.values()) {
            String label = status.title() + " lesions";
            all.add(groups.plain(label, Uids.of(seg.uid(), label), totalsOf(change.with(status))));
        }
        for (ChangeSegment part : ChangeSegment.values()) {
            List<DataSet> items = context();
            items.add(groups.totalVolume(Code.SEGMENT_VOLUME, change.volumeMm3(part)));
            all.add(groups.ofSegment(seg, Segment.labelOf(part), part.name(), items));
        }
        return all;
    }

    static List<DataSet> volumesOf(List<TrackedLesion> lesions) {
        return List.of(
                sum(Code.VOLUME_THEN, lesions, TrackedLesion::volumeThenMm3),
                sum(Code.VOLUME_NOW, lesions, TrackedLesion::volumeNowMm3),
                sum(Code.VOLUME_APPEARED, lesions, TrackedLesion::appearedMm3),
                sum(Code.VOLUME_GONE, lesions, TrackedLesion::disappearedMm3));
    }

    private static DataSet sum(Code name, List<TrackedLesion> lesions, ToDoubleFunction<TrackedLesion> volume) {
        return Groups.volume(name, lesions.stream().mapToDouble(volume).sum());
    }

    private List<DataSet> totalsOf(List<TrackedLesion> lesions) {
        List<DataSet> items = context();
        items.add(groups.totalCount(Code.COMPARED_COUNT, lesions.size()));
        items.addAll(volumesOf(lesions));
        return items;
    }

    private List<DataSet> context() {
        List<DataSet> items = new ArrayList<>();
        LocalDate date = change.prior().visit().date();
        if (date != null) {
            items.add(HAS_OBS_CONTEXT.date(Code.PRIOR_DATE, date));
        }
        if (priorStudyUid.matches("[0-9.]{1,64}")) {
            items.add(HAS_OBS_CONTEXT.uid(Code.PRIOR_STUDY, priorStudyUid));
        }
        items.add(Groups.brain());
        return items;
    }
}
