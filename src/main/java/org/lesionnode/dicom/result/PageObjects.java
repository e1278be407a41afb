package org.lesionnode.dicom.result;

import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.page.ReportPage;

/**
 * The report as an Encapsulated PDF, and as an image.
 *
 * @deprecated use {@link org.lesionnode.dicom.Results}, which draws every object from one result
 */
@Deprecated
public record PageObjects(Sources sources, Content content, ReportPage page) {
    public DataSet pdf() {
        return objects().pdf();
    }

    public DataSet image() {
        return objects().image(0);
    }

    private ReportObjects objects() {
        return new ReportObjects(
                new SeriesHeaders(sources, sources.resultOf(content).result()), page);
    }
}
