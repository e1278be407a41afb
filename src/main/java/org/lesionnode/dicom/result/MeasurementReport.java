package org.lesionnode.dicom.result;

import java.util.List;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;

/**
 * The findings as a TID 1500 SR.
 *
 * @deprecated use {@link org.lesionnode.dicom.Results}, which draws every object from one result
 */
@Deprecated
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
        return new StructuredReport(sources, sources.resultOf(content), List.of(segmentation, changes), null).dataSet();
    }
}
