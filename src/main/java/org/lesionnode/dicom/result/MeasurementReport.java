package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;
import static org.lesionnode.dicom.result.Relation.HAS_CONCEPT_MOD;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;

/** The findings as a TID 1500 SR. The words come before the numbers, so that no warning hides below a long list. */
public record MeasurementReport(Sources sources, Findings findings, Segmentation segmentation) {
    private static final int SERIES_NUMBER = 9002;

    public DataSet dataSet() {
        List<DataSet> body = List.of(
                HAS_CONCEPT_MOD.code(Code.PROCEDURE_REPORTED, Code.BRAIN_MRI),
                CONTAINS.container(Code.QUALITATIVE_EVALUATIONS, evaluations()),
                CONTAINS.container(
                        Code.IMAGING_MEASUREMENTS, new MeasurementGroups(sources, findings, segmentation).all()),
                imageLibrary());
        DataSet report =
                SrDocument.of(sources.firstOfFlair(), Uids.of(segmentation.uid(), "SR"), Code.MEASUREMENT_REPORT, body);
        return SrDocument.following("1500", report)
                .integers(Tag.SeriesNumber, SERIES_NUMBER)
                .text(
                        Tag.SeriesDescription,
                        "MS lesion report (research use only" + (warnings().isEmpty() ? ")" : ", with warnings)"))
                .items(Tag.CurrentRequestedProcedureEvidenceSequence, evidence());
    }

    private List<String> warnings() {
        return Stream.concat(findings.warnings().stream(), sources.warnings().stream())
                .toList();
    }

    private List<DataSet> evaluations() {
        List<DataSet> items = new ArrayList<>();
        items.add(CONTAINS.text(Code.NOTICE, Findings.DISCLAIMER));
        warnings().forEach(warning -> items.add(CONTAINS.text(Code.WARNING, warning)));
        items.add(CONTAINS.text(Code.SUMMARY, summary()));
        findings.mcDonaldAreas().forEach(area -> items.add(CONTAINS.code(Code.MCDONALD_AREA, Code.of(area))));
        items.add(CONTAINS.text(Code.MCDONALD_NOTE, mcDonaldNote()));
        items.add(CONTAINS.text(Code.SEQUENCES, sequences()));
        items.add(CONTAINS.text(Code.ALGORITHM_PARAMETERS, new Algorithm(findings.provenance()).parameters()));
        return items;
    }

    // Some viewers leave volumes that are tied to a SEG out of their panels; every viewer shows text.
    private String summary() {
        if (findings.lesions().isEmpty()) {
            return "No lesions were found.";
        }
        return amount(findings.lesions().size(), findings.volumeMm3())
                + Stream.of(Location.values())
                        .map(location -> location.title() + ": "
                                + amount(findings.in(location).size(), findings.volumeMm3(location)))
                        .collect(Collectors.joining(". ", " in all. ", "."));
    }

    private static String amount(int count, double volumeMm3) {
        return count == 0
                ? "none"
                : String.format(
                        Locale.ROOT, "%d %s, %.3f ml", count, count == 1 ? "lesion" : "lesions", volumeMm3 / 1000);
    }

    private String mcDonaldNote() {
        List<String> areas = findings.mcDonaldAreas().stream()
                .map(area -> area.title().toLowerCase(Locale.ROOT))
                .toList();
        return "%d of the 3 areas in the brain %s a lesion of 3 mm or more%s. The spinal cord and the optic nerves were not assessed."
                .formatted(
                        areas.size(),
                        areas.size() == 1 ? "holds" : "hold",
                        areas.isEmpty() ? "" : ": " + String.join(", ", areas));
    }

    private String sequences() {
        return "Analysed: %s. The lesion model saw: %s."
                .formatted(
                        String.join(", ", sources.titles()),
                        String.join(", ", findings.provenance().sequences()));
    }

    private DataSet imageLibrary() {
        List<DataSet> images = sources.flair().instances().stream()
                .map(instance -> CONTAINS.image(Code.SOURCE, References.to(instance)))
                .toList();
        return CONTAINS.container(Code.IMAGE_LIBRARY, List.of(CONTAINS.container(Code.IMAGE_LIBRARY_GROUP, images)));
    }

    private DataSet evidence() {
        List<DataSet> series = new ArrayList<>();
        sources.instances().stream()
                .collect(Collectors.groupingBy(Instance::seriesUid, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(instances -> series.add(References.toSeries(instances, Tag.ReferencedSOPSequence)));
        if (!segmentation.segments().isEmpty()) {
            series.add(new DataSet()
                    .text(Tag.SeriesInstanceUID, ResultHeader.seriesUidOf(segmentation.uid()))
                    .items(Tag.ReferencedSOPSequence, References.to(UID.SegmentationStorage, segmentation.uid())));
        }
        return new DataSet()
                .text(Tag.StudyInstanceUID, sources.firstOfFlair().studyUid())
                .items(Tag.ReferencedSeriesSequence, series);
    }
}
