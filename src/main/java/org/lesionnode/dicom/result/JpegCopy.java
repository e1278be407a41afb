package org.lesionnode.dicom.result;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.IIOImage;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.spi.IIORegistry;
import javax.imageio.spi.ImageWriterSpi;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.Uids;
import org.w3c.dom.NodeList;

/** One of our RGB captures as JPEG Baseline. Its pixels differ, so it has a UID of its own (PS3.3 C.7.6.1.1.5). */
@Internal
public final class JpegCopy {
    public static final String SOP_CLASS = UID.SecondaryCaptureImageStorage;
    public static final String TRANSFER_SYNTAX = UID.JPEGBaseline1;

    private static final float QUALITY = 0.92f;
    private static final String METADATA = "javax_imageio_jpeg_image_1.0";

    private JpegCopy() {}

    public static String uidOf(String captureUid) {
        return Uids.of(captureUid, "JPEG");
    }

    public static Path write(Path capture, Path target) throws IOException {
        BufferedImage image = DicomFile.readImage(
                capture, (header, pixels) -> imageOf(header, pixels.parts().get(0)));
        byte[] jpeg = encoded(image);
        double ratio = 3.0 * image.getWidth() * image.getHeight() / jpeg.length;
        DataSet copy = DicomFile.readHeader(
                        capture,
                        (header, syntax) -> DataSet.copyOf(header)
                                .text(Tag.SOPInstanceUID, uidOf(header.getString(Tag.SOPInstanceUID))))
                .text(Tag.PhotometricInterpretation, "YBR_FULL_422")
                .text(Tag.LossyImageCompression, "01")
                .numbers(Tag.LossyImageCompressionRatio, Math.round(10 * ratio) / 10.0)
                .text(Tag.LossyImageCompressionMethod, "ISO_10918_1")
                .encapsulated(jpeg);
        return DicomFile.write(copy, target, TRANSFER_SYNTAX);
    }

    private static BufferedImage imageOf(Attributes header, byte[] rgb) {
        int columns = header.getInt(Tag.Columns, 0);
        int rows = header.getInt(Tag.Rows, 0);
        BufferedImage image = new BufferedImage(columns, rows, BufferedImage.TYPE_3BYTE_BGR);
        image.getRaster().setDataElements(0, 0, columns, rows, rgb);
        return image;
    }

    private static byte[] encoded(BufferedImage image) throws IOException {
        ImageWriter writer = jdkWriter();
        ImageWriteParam parameters = writer.getDefaultWriteParam();
        parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        parameters.setCompressionQuality(QUALITY);
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), parameters);
        IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(METADATA);
        // Subsampled colour would wash out an outline that is one pixel wide.
        NodeList components = tree.getElementsByTagName("componentSpec");
        for (int at = 0; at < components.getLength(); at++) {
            ((IIOMetadataNode) components.item(at)).setAttribute("HsamplingFactor", "1");
            ((IIOMetadataNode) components.item(at)).setAttribute("VsamplingFactor", "1");
        }
        metadata.setFromTree(METADATA, tree);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, metadata), parameters);
        } finally {
            writer.dispose();
        }
        return bytes.toByteArray();
    }

    /** The toolkit registers a writer too, which fails without OpenCV. */
    private static ImageWriter jdkWriter() throws IOException {
        var providers = IIORegistry.getDefaultInstance().getServiceProviders(ImageWriterSpi.class, false);
        while (providers.hasNext()) {
            ImageWriterSpi provider = providers.next();
            if (provider.getClass().getName().equals("com.sun.imageio.plugins.jpeg.JPEGImageWriterSpi")) {
                return provider.createWriterInstance();
            }
        }
        throw new IOException("This Java has no JPEG encoder: set compress-overlay to false");
    }
}
