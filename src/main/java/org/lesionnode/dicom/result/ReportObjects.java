package org.lesionnode.dicom.result;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.VR;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.page.ReportPage;

/** The report as an Encapsulated PDF (PS3.3 A.45.1), and as an image for viewers that show no PDF. */
@Internal
public record ReportObjects(SeriesHeaders headers, ReportPage page) {
    /** Newer than the toolkit's dictionary. It tells a reader whether the last byte is padding. */
    private static final int ENCAPSULATED_DOCUMENT_LENGTH = 0x00420015;

    public DataSet pdf() {
        byte[] document = page.pdf();
        byte[] length = ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(document.length)
                .array();
        DataSet header = headers.of(
                UID.EncapsulatedPDFStorage, headers.orderedUidOf("PDF"), SeriesNumbers.PDF, title() + " PDF");
        return headers.succeeding(UID.EncapsulatedPDFStorage, header)
                .text(Tag.Modality, "DOC")
                .text(Tag.ConversionType, "WSD")
                .text(Tag.AcquisitionDateTime)
                .text(Tag.BurnedInAnnotation, "YES")
                .text(Tag.DocumentTitle, title())
                .items(Tag.ConceptNameCodeSequence, Code.IMAGING_REPORT.item())
                .text(Tag.VerificationFlag, "UNVERIFIED")
                .items(
                        Tag.SourceInstanceSequence,
                        headers.sources().instances().stream()
                                .map(References::to)
                                .toList())
                .text(Tag.MIMETypeOfEncapsulatedDocument, "application/pdf")
                .bytes(Tag.EncapsulatedDocument, VR.OB, document)
                .bytes(ENCAPSULATED_DOCUMENT_LENGTH, VR.UL, length);
    }

    /** Pages count from zero, and share a series. */
    public DataSet image(int number) {
        String first = headers.uidOf("report image");
        return Captures.showing(
                page.image(number),
                Captures.header(headers, first, SeriesNumbers.REPORT_IMAGE, title() + " page")
                        .text(Tag.SOPInstanceUID, number == 0 ? first : Uids.of(first, "page " + number))
                        .integers(Tag.InstanceNumber, number + 1)
                        .text(Tag.BurnedInAnnotation, "YES"));
    }

    private String title() {
        return ResultSentences.title(headers.result());
    }
}
