package org.lesionnode.dicom.result;

import java.awt.image.BufferedImage;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Raster;

/** Secondary Capture images (PS3.3 A.8.1) in uncompressed RGB, which is what every viewer shows. */
final class Captures {
    private Captures() {}

    static DataSet header(SeriesHeaders headers, String uid, int seriesNumber, String subject) {
        return headers.of(UID.SecondaryCaptureImageStorage, uid, seriesNumber, subject)
                // Not MR, or a router or a hanging protocol could take it for a scan.
                .text(Tag.Modality, "OT")
                .text(Tag.BodyPartExamined, "BRAIN")
                .text(Tag.ConversionType, "WSD")
                .text(Tag.ImageType, "DERIVED", "SECONDARY")
                .text(Tag.ImageComments, Findings.DISCLAIMER)
                .text(Tag.PatientOrientation)
                .text(Tag.LossyImageCompression, headers.sources().lossyCompression());
    }

    static DataSet showing(BufferedImage image, DataSet header) {
        return header.colourPixels(image.getWidth(), image.getHeight(), Raster.pixelsOf(image));
    }
}
