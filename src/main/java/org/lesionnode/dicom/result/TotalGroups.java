package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.result.Result;

/** An SR group for each group of a result's measurements. One that has a segment's label refers to that segment. */
record TotalGroups(Groups groups, Result result, List<Segmentation> segs) {
    List<DataSet> all() {
        return result.measurements().stream().map(this::of).toList();
    }

    private DataSet of(MeasurementGroup group) {
        List<DataSet> items = new ArrayList<>(group.topic() == MeasurementGroup.Topic.CHANGE ? prior() : List.of());
        items.add(Groups.site(
                Code.of(group.site()),
                Stream.ofNullable(group.siteModifier())
                        .map(Code::of)
                        .map(Groups::modifier)
                        .toList()));
        for (Measurement each : group.measurements()) {
            boolean first = each.equals(group.measurements().get(0));
            items.add(Groups.number(
                    Code.of(each.name()),
                    each.value(),
                    Code.of(each.unit()),
                    group.isOfLesions(),
                    first ? List.of(groups.fieldOfView()) : List.of()));
        }
        return segs.stream()
                .flatMap(seg ->
                        seg.segment(group.label()).map(segment -> groups.ofSegment(seg, segment, items)).stream())
                .findFirst()
                .orElseGet(() ->
                        groups.plain(group.label(), Uids.of(result.id(), group.label()), group.isOfLesions(), items));
    }

    private List<DataSet> prior() {
        List<DataSet> items = new ArrayList<>();
        String date = result.compared().orElseThrow().prior().date();
        if (date != null) {
            items.add(HAS_OBS_CONTEXT.date(Code.PRIOR_DATE, LocalDate.parse(date)));
        }
        priorStudyOf(result).ifPresent(uid -> items.add(HAS_OBS_CONTEXT.uid(Code.PRIOR_STUDY, uid)));
        return items;
    }

    /** Absent if it is not known, or is no valid UID. */
    static Optional<String> priorStudyOf(Result result) {
        return Optional.of(result.inputs().priorUid()).filter(uid -> uid.matches("[0-9.]{1,64}"));
    }
}
