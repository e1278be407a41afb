package org.lesionnode.dicom.result;

import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.DataSet;

/** The orders that a scan was made for, by which a PACS or a reporting system files its results. */
final class Requests {
    /** Present in a Referenced Request even when empty (PS3.3 C.17.2). */
    private static final List<Integer> REQUIRED_TEXTS = List.of(
            Tag.AccessionNumber,
            Tag.PlacerOrderNumberImagingServiceRequest,
            Tag.FillerOrderNumberImagingServiceRequest,
            Tag.RequestedProcedureID,
            Tag.RequestedProcedureDescription);

    private static final List<Integer> REQUIRED_SEQUENCES =
            List.of(Tag.ReferencedStudySequence, Tag.RequestedProcedureCodeSequence);

    private Requests() {}

    static DataSet addTo(DataSet result, Attributes source, String classUid) {
        if (!List.of(UID.ComprehensiveSRStorage, UID.KeyObjectSelectionDocumentStorage)
                .contains(classUid)) {
            ResultHeader.copy(Tag.RequestAttributesSequence, source, result);
            return result;
        }
        List<Attributes> requests = source.containsValue(Tag.RequestAttributesSequence)
                ? source.getSequence(Tag.RequestAttributesSequence)
                : source.containsValue(Tag.AccessionNumber) ? List.of(source) : List.of();
        return requests.isEmpty()
                ? result
                : result.items(
                        Tag.ReferencedRequestSequence,
                        requests.stream()
                                .map(request -> referenceTo(request, source))
                                .toList());
    }

    private static DataSet referenceTo(Attributes request, Attributes source) {
        DataSet item = new DataSet();
        REQUIRED_TEXTS.forEach(item::text);
        REQUIRED_SEQUENCES.forEach(item::items);
        for (Attributes from : List.of(source, request)) {
            Stream.of(REQUIRED_TEXTS, REQUIRED_SEQUENCES, List.of(Tag.IssuerOfAccessionNumberSequence))
                    .flatMap(List::stream)
                    .forEach(tag -> ResultHeader.copy(tag, from, item));
        }
        ResultHeader.copy(Tag.StudyInstanceUID, source, item);
        return item;
    }
}
