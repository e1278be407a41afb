package org.lesionnode.dicom.result;

import java.util.List;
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

    /** The instances of one series, listed in the sequence {@code listTag}. */
    static DataSet toSeries(List<Instance> instances, int listTag) {
        return new DataSet()
                .text(Tag.SeriesInstanceUID, instances.get(0).seriesUid())
                .items(listTag, instances.stream().map(References::to).toList());
    }
}
