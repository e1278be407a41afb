package org.lesionnode.dicom.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.lesion.SeriesReference;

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

    /** An item for each of the series' instances. */
    static List<DataSet> to(SeriesReference series) {
        return series.instanceUids().stream()
                .map(uid -> to(series.sopClassUid(), uid))
                .toList();
    }

    /** The Hierarchical SOP Instance Reference Macro (PS3.3 table C.17-3). */
    static DataSet inStudy(String studyUid, List<SeriesReference> series) {
        return new DataSet()
                .text(Tag.StudyInstanceUID, studyUid)
                .items(
                        Tag.ReferencedSeriesSequence,
                        series.stream().map(References::inSeries).toList());
    }

    static DataSet inSeries(SeriesReference series) {
        return new DataSet()
                .text(Tag.SeriesInstanceUID, series.seriesUid())
                .items(Tag.ReferencedSOPSequence, to(series));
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
