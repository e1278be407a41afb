package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;

/**
 * A result as a TID 1500 SR. The words come before the numbers, so that no warning hides below a long list.
 *
 * @param priorFlair absent without a comparison, and for a visit that an earlier release kept
 */
@Internal
public record StructuredReport(
        Sources sources,
        OutlinedResult outlined,
        List<Segmentation> segs,
        @Nullable SeriesReference priorFlair) {
    public DataSet dataSet() {
        Result result = outlined.result();
        SeriesHeaders headers = new SeriesHeaders(sources, result);
        List<DataSet> body = new ArrayList<>();
        headers.signature().ifPresent(signed -> {
            body.add(HAS_OBS_CONTEXT.code(Code.OBSERVER_TYPE, Code.PERSON));
            body.add(HAS_OBS_CONTEXT.person(Code.PERSON_NAME, signed.personName()));
        });
        body.addAll(List.of(
                HAS_CONCEPT_MOD.code(Code.PROCEDURE_REPORTED, Code.BRAIN_MRI),
                CONTAINS.container(Code.QUALITATIVE_EVALUATIONS, evaluations(result)),
                CONTAINS.container(Code.IMAGING_MEASUREMENTS, groups(result)),
                imageLibrary()));
        DataSet header = headers.signed(headers.of(
                UID.ComprehensiveSRStorage, headers.uidOf("SR"), SeriesNumbers.SR, ResultSentences.title(result)));
        headers.signature().ifPresent(signed -> header.ableToHold(result.impression()));
        DataSet report = SrDocument.following("1500", SrDocument.of(header, Code.MEASUREMENT_REPORT, body))
                .items(Tag.CurrentRequestedProcedureEvidenceSequence, evidence());
        if (priorFlair != null) {
            TotalGroups.priorStudyOf(result)
                    .ifPresent(study -> report.items(
                            Tag.PertinentOtherEvidenceSequence, References.inStudy(study, List.of(priorFlair))));
        }
        return headers.succeeding(UID.ComprehensiveSRStorage, report);
    }

    // Some viewers leave volumes that are tied to a SEG out of their panels; every viewer shows text.
    private static List<DataSet> evaluations(Result result) {
        List<DataSet> items = new ArrayList<>();
        items.add(CONTAINS.text(Code.NOTICE, result.disclaimer()));
        ResultSentences.version(result).ifPresent(text -> items.add(CONTAINS.text(Code.VERSION, text)));
        result.warnings().forEach(warning -> items.add(CONTAINS.text(Code.WARNING, warning)));
        items.add(CONTAINS.text(Code.SUMMARY, ResultSentences.summary(result)));
        // Only a reader's name is worth another character set.
        items.add(
                result.signature() == null
                        ? CONTAINS.text(Code.IMPRESSION, result.impression())
                        : CONTAINS.unicode(Code.IMPRESSION, result.impression()));
        ResultSentences.review(result).ifPresent(text -> items.add(CONTAINS.unicode(Code.REVIEW, text)));
        ResultSentences.cortical(result).ifPresent(kinds -> items.add(CONTAINS.text(Code.CORTEX, kinds)));
        result.compared().ifPresent(change -> {
            items.add(CONTAINS.text(Code.CHANGE, ResultSentences.change(change)));
            items.add(CONTAINS.text(Code.CHANGE_NOTE, ResultSentences.basisOfVolumes(change)));
        });
        ResultSentences.notCompared(result).ifPresent(reason -> items.add(CONTAINS.text(Code.CHANGE, reason)));
        ResultSentences.possible(result).ifPresent(text -> items.add(CONTAINS.text(Code.POSSIBLE, text)));
        items.add(CONTAINS.text(Code.MISSES, result.knownMisses()));
        result.mcDonaldAreas().forEach(area -> items.add(CONTAINS.code(Code.MCDONALD_AREA, Code.of(area.location()))));
        if (result.assessesMcDonald()) {
            items.add(CONTAINS.text(Code.MCDONALD_NOTE, ResultSentences.mcDonald(result)));
        }
        items.add(CONTAINS.text(Code.QUALITY, ResultSentences.qualityVerdict(result) + "."));
        result.checks().forEach(check -> items.add(CONTAINS.text(Code.QUALITY_CHECK, ResultSentences.of(check))));
        items.add(CONTAINS.text(Code.SEQUENCES, ResultSentences.sequences(result)));
        items.add(CONTAINS.text(Code.ALGORITHM_PARAMETERS, new Algorithm(result.inputs()).parameters()));
        return items;
    }

    private List<DataSet> groups(Result result) {
        Groups groups = new Groups(sources, new Algorithm(result.inputs()));
        return Stream.concat(
                        new LesionGroups(groups, outlined).all().stream(),
                        new TotalGroups(groups, result, segs).all().stream())
                .toList();
    }

    private DataSet imageLibrary() {
        List<DataSet> images = sources.flair().instances().stream()
                .map(instance -> CONTAINS.image(Code.SOURCE, References.to(instance)))
                .toList();
        return CONTAINS.container(Code.IMAGE_LIBRARY, List.of(CONTAINS.container(Code.IMAGE_LIBRARY_GROUP, images)));
    }

    private DataSet evidence() {
        List<DataSet> series = new ArrayList<>(References.bySeries(sources.instances(), Tag.ReferencedSOPSequence));
        segs.stream()
                .filter(seg -> !seg.isEmpty())
                .forEach(seg -> series.add(References.inSeries(new SeriesReference(
                        ResultHeader.seriesUidOf(seg.uid()), UID.SegmentationStorage, List.of(seg.uid())))));
        return new DataSet()
                .text(Tag.StudyInstanceUID, sources.firstOfFlair().studyUid())
                .items(Tag.ReferencedSeriesSequence, series);
    }
}
