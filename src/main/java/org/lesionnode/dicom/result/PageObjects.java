package org.lesionnode.dicom.result;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.VR;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.page.ReportPage;

/** The report as an Encapsulated PDF (PS3.3 A.45.1), and as an image for viewers that show no PDF. */
public record PageObjects(Sources sources, Content content, ReportPage page) {
    /** Newer than the toolkit's dictionary. It tells a reader whether the last byte is padding. */
    private static final int ENCAPSULATED_DOCUMENT_LENGTH = 0x00420015;

    public DataSet pdf() {
        byte[] document = page.pdf();
        byte[] length = ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(document.length)
                .array();
        return ResultHeader.joining(sources.firstOfFlair(), UID.EncapsulatedPDFStorage, uidOf("PDF"))
                .text(Tag.Modality, "DOC")
                .integers(Tag.SeriesNumber, SeriesNumbers.PDF)
                .text(Tag.SeriesDescription, description("PDF"))
                .text(Tag.ConversionType, "WSD")
                .text(Tag.AcquisitionDateTime)
                .text(Tag.BurnedInAnnotation, "YES")
                .text(Tag.DocumentTitle, Sentences.title(content))
                .items(Tag.ConceptNameCodeSequence, Code.IMAGING_REPORT.item())
                .text(Tag.VerificationFlag, "UNVERIFIED")
                .items(
                        Tag.SourceInstanceSequence,
                        sources.instances().stream().map(References::to).toList())
                .text(Tag.MIMETypeOfEncapsulatedDocument, "application/pdf")
                .bytes(Tag.EncapsulatedDocument, VR.OB, document)
                .bytes(ENCAPSULATED_DOCUMENT_LENGTH, VR.UL, length);
    }

    public DataSet image() {
        return image(0);
    }

    /** Pages count from zero, and share a series. */
    @Internal
    public DataSet image(int number) {
        String first = uidOf("report image");
        return Captures.showing(
                page.image(number),
                Captures.header(sources, first, SeriesNumbers.REPORT_IMAGE, description("page"))
                        .text(Tag.SOPInstanceUID, number == 0 ? first : Uids.of(first, "page " + number))
                        .integers(Tag.InstanceNumber, number + 1)
                        .text(Tag.BurnedInAnnotation, "YES"));
    }

    private String description(String form) {
        return ResultHeader.description(Sentences.title(content) + " " + form, content.isDoubtful());
    }

    private String uidOf(String kind) {
        return ResultUids.of(kind, sources, content);
    }
}
