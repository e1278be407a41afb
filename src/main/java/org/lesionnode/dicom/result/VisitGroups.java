package org.lesionnode.dicom.result;

import java.util.ArrayList;
import java.util.List;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;

/** The visit's own totals: a group for all lesions, and one for each location. */
record VisitGroups(Groups groups, Findings findings, Segmentation seg) {
    List<DataSet> all() {
        List<DataSet> all = new ArrayList<>();
        all.add(groups.plain(
                "All lesions",
                Uids.of(seg.uid(), "all"),
                amount(Groups.brain(), findings.lesions(), findings.volumeMm3())));
        for (Location location : Location.values()) {
            all.add(groups.ofSegment(
                    seg,
                    Segment.labelOf(location),
                    location.name(),
                    amount(Groups.site(location), findings.in(location), findings.volumeMm3(location))));
        }
        return all;
    }

    private List<DataSet> amount(DataSet site, List<Lesion> lesions, double volumeMm3) {
        return List.of(
                site, groups.totalCount(Code.NUMBER_OF_LESIONS, lesions.size()), Groups.volume(Code.VOLUME, volumeMm3));
    }
}
