package org.lesionnode.dicom.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Slice;

/** Items that point at other objects. */
final class References {
    private References() {}

    static DataSet to(String classUid, String instanceUid) {
        return new DataSet().text(Tag.ReferencedSOPClassUID, classUid).text(Tag.ReferencedSOPInstanceUID, instanceUid);
    }

    static DataSet to(Instance instance) {
        return to(instance.classUid(), instance.uid());
    }

    static DataSet to(Slice slice) {
        DataSet reference = to(slice.instance());
        return slice.instance().isMultiFrame()
                ? reference.integers(Tag.ReferencedFrameNumber, slice.frameNumber())
                : reference;
    }

    /** An item for each series, with its instances in the sequence {@code listTag}. */
    static List<DataSet> bySeries(List<Instance> instances, int listTag) {
        return instances.stream()
                .collect(Collectors.groupingBy(Instance::seriesUid, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(series -> new DataSet()
                        .text(Tag.SeriesInstanceUID, series.get(0).seriesUid())
                        .items(listTag, series.stream().map(References::to).toList()))
                .toList();
    }
}
