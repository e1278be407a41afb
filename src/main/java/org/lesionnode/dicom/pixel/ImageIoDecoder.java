package org.lesionnode.dicom.pixel;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageReader;
import javax.imageio.spi.IIORegistry;
import javax.imageio.spi.ImageReaderSpi;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.lesionnode.volume.UnusableInputException;

/** Decodes with a named Image I/O plug-in, to raw samples and without temporary files. */
final class ImageIoDecoder {
    private ImageIoDecoder() {}

    static int[] decode(Class<? extends ImageReaderSpi> plugin, byte[] stream, SampleFormat format) {
        ImageReader reader = reader(plugin);
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(stream))) {
            reader.setInput(in);
            format.requireSize(reader.getWidth(0), reader.getHeight(0), 1);
            Raster raster = reader.readRaster(0, reader.getDefaultReadParam());
            format.requireSize(raster.getWidth(), raster.getHeight(), raster.getNumBands());
            return raster.getSamples(
                    raster.getMinX(),
                    raster.getMinY(),
                    format.columns(),
                    format.rows(),
                    0,
                    new int[format.pixelCount()]);
        } catch (IOException damage) {
            throw damaged(damage);
        } catch (VirtualMachineError | LinkageError ours) {
            throw ours;
        } catch (Error damage) {
            // The JPEG 2000 decoder reports a damaged stream with an Error.
            throw damaged(damage);
        } finally {
            reader.dispose();
        }
    }

    // Not by format name: the DICOM toolkit registers JPEG readers too, which fail without OpenCV.
    private static ImageReader reader(Class<? extends ImageReaderSpi> plugin) {
        try {
            return IIORegistry.getDefaultInstance()
                    .getServiceProviderByClass(plugin)
                    .createReaderInstance();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static UnusableInputException damaged(Throwable cause) {
        return new UnusableInputException("its compressed image is damaged", cause);
    }
}
