package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.SeriesReference;

/** Asks a PACS to hide replaced results: a Key Object Selection (PS3.16 TID 2010), as IHE's IOCM profile uses it. */
@Internal
public final class RejectionNote {
    public static final String SOP_CLASS = UID.KeyObjectSelectionDocumentStorage;

    private static final List<String> DOCUMENTS = List.of(UID.ComprehensiveSRStorage, UID.EncapsulatedPDFStorage);

    private RejectionNote() {}

    /** The successor is any instance of the version that replaces them. */
    public static Path write(List<SeriesReference> replaced, Path successor, int version, Path file)
            throws IOException {
        List<String> ingredients = new ArrayList<>(List.of("rejection note"));
        List<DataSet> content = new ArrayList<>();
        content.add(CONTAINS.text(
                Code.KEY_OBJECT_DESCRIPTION, "Replaced by version " + version + " of the MS lesion results."));
        for (SeriesReference series : replaced) {
            ingredients.addAll(series.instanceUids());
            References.to(series)
                    .forEach(instance ->
                            content.add(CONTAINS.listed(!DOCUMENTS.contains(series.sopClassUid()), instance)));
        }
        ingredients.add(DicomFile.skim(successor, (header, syntax) -> header.getString(Tag.SOPInstanceUID)));
        String studyUid = DicomFile.skim(successor, (header, syntax) -> header.getString(Tag.StudyInstanceUID));
        DataSet note = ResultHeader.issuedAt(
                        Instant.now(), ResultHeader.joining(successor, SOP_CLASS, Uids.of(ingredients)), successor)
                .text(Tag.Modality, "KO")
                .integers(Tag.SeriesNumber, SeriesNumbers.REJECTION_NOTE)
                .text(
                        Tag.SeriesDescription,
                        "v" + version + " MS lesions: rejects earlier versions (research use only)")
                .items(Tag.ReferencedPerformedProcedureStepSequence)
                .items(Tag.CurrentRequestedProcedureEvidenceSequence, References.inStudy(studyUid, replaced))
                .text(Tag.ValueType, "CONTAINER")
                .items(Tag.ConceptNameCodeSequence, Code.REJECTED_FOR_QUALITY.item())
                .text(Tag.ContinuityOfContent, "SEPARATE")
                .items(Tag.ContentSequence, content);
        return DicomFile.write(SrDocument.following("2010", note), file);
    }
}
