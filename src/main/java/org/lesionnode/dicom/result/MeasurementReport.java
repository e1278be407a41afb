package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;
import static org.lesionnode.dicom.result.Relation.HAS_OBS_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.content.Sentences;

/** The findings as a TID 1500 SR. The words come before the numbers, so that no warning hides below a long list. */
public record MeasurementReport(Sources sources, Content content, Segmentation segmentation, Segmentation changes) {
    /** Of a visit without a prior. */
    public MeasurementReport(Sources sources, Findings findings, Segmentation segmentation) {
        this(sources, new Content(findings, sources.titles(), List.of(), sources.warnings(), Prior.NONE), segmentation);
    }

    private MeasurementReport(Sources sources, Content content, Segmentation segmentation) {
        this(sources, content, segmentation, segmentation.ofChange(content));
    }

    public Findings findings() {
        return content.findings();
    }

    public DataSet dataSet() {
        List<DataSet> body = new ArrayList<>();
        new Algorithm(findings().provenance()).reader().ifPresent(reader -> {
            body.add(HAS_OBS_CONTEXT.code(Code.OBSERVER_TYPE, Code.PERSON));
            body.add(HAS_OBS_CONTEXT.person(Code.PERSON_NAME, reader));
        });
        body.addAll(List.of(
                HAS_CONCEPT_MOD.code(Code.PROCEDURE_REPORTED, Code.BRAIN_MRI),
                CONTAINS.container(Code.QUALITATIVE_EVALUATIONS, evaluations()),
                CONTAINS.container(Code.IMAGING_MEASUREMENTS, groups()),
                imageLibrary()));
        return SrDocument.following("1500", SrDocument.of(sources.firstOfFlair(), uid(), Code.MEASUREMENT_REPORT, body))
                .integers(Tag.SeriesNumber, SeriesNumbers.SR)
                .text(Tag.SeriesDescription, ResultHeader.description(Sentences.title(content), content.isDoubtful()))
                .items(Tag.CurrentRequestedProcedureEvidenceSequence, evidence());
    }

    @Internal
    public ReportReference reference() {
        return new ReportReference(ResultHeader.seriesUidOf(uid()), uid());
    }

    private String uid() {
        return Uids.of(segmentation.uid(), "SR", content.fingerprint());
    }

    // Some viewers leave volumes that are tied to a SEG out of their panels; every viewer shows text.
    private List<DataSet> evaluations() {
        Findings findings = findings();
        List<DataSet> items = new ArrayList<>();
        items.add(CONTAINS.text(Code.NOTICE, Findings.DISCLAIMER));

        content.warnings().forEach(warning -> items.add(CONTAINS.text(Code.WARNING, warning)));
        items.add(CONTAINS.text(Code.SUMMARY, Sentences.summary(findings)));
        items.add(CONTAINS.text(Code.IMPRESSION, Impression.of(content)));
        Impression.review(findings).ifPresent(text -> items.add(CONTAINS.text(Code.REVIEW, text)));
        Sentences.cortical(findings).ifPresent(kinds -> items.add(CONTAINS.text(Code.CORTEX, kinds)));
        content.change().ifPresent(change -> {
            items.add(CONTAINS.text(Code.CHANGE, Sentences.change(change)));
            items.add(CONTAINS.text(Code.CHANGE_NOTE, Sentences.whoseVolumes(change)));
        });
        Sentences.notCompared(content).ifPresent(reason -> items.add(CONTAINS.text(Code.CHANGE, reason)));
        Impression.possible(content).ifPresent(text -> items.add(CONTAINS.text(Code.POSSIBLE, text)));
        items.add(CONTAINS.text(Code.MISSES, Impression.misses(content)));
        findings.mcDonaldAreas().forEach(area -> items.add(CONTAINS.code(Code.MCDONALD_AREA, Code.of(area))));
        items.add(CONTAINS.text(Code.MCDONALD_NOTE, Sentences.mcDonald(findings)));
        items.add(CONTAINS.text(Code.QUALITY, Sentences.qualityVerdict(content) + "."));
        content.checks().forEach(check -> items.add(CONTAINS.text(Code.QUALITY_CHECK, Sentences.of(check))));
        items.add(CONTAINS.text(Code.SEQUENCES, Sentences.sequences(content)));
        items.add(CONTAINS.text(Code.ALGORITHM_PARAMETERS, new Algorithm(findings.provenance()).parameters()));
        return items;
    }

    private List<DataSet> groups() {
        Groups groups = new Groups(sources, new Algorithm(content.findings().provenance()));
        // The lesions lead, because OHIF opens a report on its first group's image.
        List<DataSet> all = new ArrayList<>(new LesionGroups(groups, content).all());
        all.addAll(new VisitGroups(groups, content.findings(), segmentation).all());
        content.change()
                .ifPresent(change -> all.addAll(
                        new ChangeGroups(groups, change, content.prior().studyUid(), changes).all()));
        return all;
    }

    private DataSet imageLibrary() {
        List<DataSet> images = sources.flair().instances().stream()
                .map(instance -> CONTAINS.image(Code.SOURCE, References.to(instance)))
                .toList();
        return CONTAINS.container(Code.IMAGE_LIBRARY, List.of(CONTAINS.container(Code.IMAGE_LIBRARY_GROUP, images)));
    }

    private DataSet evidence() {
        List<DataSet> series = new ArrayList<>(References.bySeries(sources.instances(), Tag.ReferencedSOPSequence));
        Stream.of(segmentation, changes)
                .filter(seg -> !seg.isEmpty())
                .forEach(seg -> series.add(new DataSet()
                        .text(Tag.SeriesInstanceUID, ResultHeader.seriesUidOf(seg.uid()))
                        .items(Tag.ReferencedSOPSequence, References.to(UID.SegmentationStorage, seg.uid()))));
        return new DataSet()
                .text(Tag.StudyInstanceUID, sources.firstOfFlair().studyUid())
                .items(Tag.ReferencedSeriesSequence, series);
    }
}
