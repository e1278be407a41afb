package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Provenance;

/** What all our SRs share. They are of one SOP class, so a PACS that takes the report takes the refusal too. */
final class SrDocument {
    private SrDocument() {}

    static DataSet of(DataSet header, Code title, List<DataSet> body) {
        List<DataSet> content = new ArrayList<>(List.of(
                HAS_CONCEPT_MOD.code(Code.LANGUAGE, Code.ENGLISH),
                HAS_OBS_CONTEXT.code(Code.OBSERVER_TYPE, Code.DEVICE),
                HAS_OBS_CONTEXT.uid(Code.DEVICE_UID, Uids.of(Provenance.ALGORITHM_NAME, "device")),
                HAS_OBS_CONTEXT.text(Code.DEVICE_NAME, Provenance.ALGORITHM_NAME)));
        content.addAll(body);
        return header.text(Tag.Modality, "SR")
                .items(Tag.ReferencedPerformedProcedureStepSequence)
                .items(Tag.PerformedProcedureCodeSequence)
                .text(Tag.CompletionFlag, "COMPLETE")
                .text(Tag.VerificationFlag, "UNVERIFIED")
                .text(Tag.PreliminaryFlag, "PRELIMINARY")
                .text(Tag.ValueType, "CONTAINER")
                .items(Tag.ConceptNameCodeSequence, title.item())
                .text(Tag.ContinuityOfContent, "SEPARATE")
                .items(Tag.ContentSequence, content);
    }

    static DataSet following(String template, DataSet container) {
        return container.items(
                Tag.ContentTemplateSequence,
                new DataSet().text(Tag.MappingResource, "DCMR").text(Tag.TemplateIdentifier, template));
    }
}
