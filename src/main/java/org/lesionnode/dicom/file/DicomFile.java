package org.lesionnode.dicom.file;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.zip.ZipException;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.lesionnode.Internal;
import org.lesionnode.volume.UnusableInputException;

/**
 * The one door to DICOM files. The toolkit decodes values lazily, so readers pass in what they want done with a data
 * set: whatever a damaged file then throws becomes an {@link UnusableInputException} that names the file.
 */
public final class DicomFile {
    private static final int PREAMBLE_BYTES = 128;
    private static final String PREFIX = "DICM";

    private DicomFile() {}

    private interface StreamReader<T> {
        T from(GuardedInput input) throws IOException;
    }

    /** Walks the whole file, but keeps only plain top-level values. They come with the transfer syntax. */
    public static <T> T skim(Path file, BiFunction<Attributes, String, T> use) {
        return read(file, false, input -> {
            Attributes header = input.readUpToPixels();
            input.skipPixels();
            return use.apply(header, input.getTransferSyntax());
        });
    }

    /** Reads the standard attributes before the pixel data. They come with the transfer syntax. */
    public static <T> T readHeader(Path file, BiFunction<Attributes, String, T> use) {
        return read(file, true, input -> use.apply(input.readUpToPixels(), input.getTransferSyntax()));
    }

    /** Reads the plain top-level values and the pixel data. */
    public static <T> T readImage(Path file, BiFunction<Attributes, PixelData, T> use) {
        return read(file, false, input -> use.apply(input.readUpToPixels(), input.readPixels()));
    }

    /** Whether its name or its first bytes say DICOM. Folders often hold notes and thumbnails too. */
    public static boolean claimsToBeOne(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return file.toString().toLowerCase(Locale.ROOT).endsWith(".dcm")
                    || new String(in.readNBytes(PREAMBLE_BYTES + PREFIX.length()), StandardCharsets.ISO_8859_1)
                            .startsWith(PREFIX, PREAMBLE_BYTES);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Writes Explicit VR Little Endian. The file appears whole or not at all. */
    public static Path write(DataSet content, Path file) throws IOException {
        return write(content, file, UID.ExplicitVRLittleEndian);
    }

    @Internal
    public static Path write(DataSet content, Path file, String transferSyntax) throws IOException {
        Attributes dataSet = content.attributes();
        Files.createDirectories(file.toAbsolutePath().getParent());
        Path partial = file.resolveSibling("." + file.getFileName() + ".part");
        Attributes meta = Attributes.createFileMetaInformation(
                dataSet.getString(Tag.SOPInstanceUID), dataSet.getString(Tag.SOPClassUID), transferSyntax);
        try {
            try (OutputStream bytes = new BufferedOutputStream(Files.newOutputStream(partial));
                    ImageOutputStream out = new ImageOutputStream(bytes, UID.ExplicitVRLittleEndian)) {
                out.writeDataset(meta, dataSet);
                out.flush();
            }
            return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static <T> T read(Path file, boolean keepSequences, StreamReader<T> reading) {
        try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
                GuardedInput input = new GuardedInput(bytes, keepSequences)) {
            return reading.from(input);
        } catch (UnusableInputException refusal) {
            throw unreadable(file, String.valueOf(refusal.getMessage()), refusal);
        } catch (EOFException end) {
            throw unreadable(file, "it is cut short", end);
        } catch (ZipException | RuntimeException damage) {
            throw unreadable(file, "it is damaged or not DICOM", damage);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    // Folders are often named after patients, so only the file's own name is given.
    private static UnusableInputException unreadable(Path file, String why, Exception cause) {
        return new UnusableInputException("The file " + file.getFileName() + " cannot be read: " + why, cause);
    }
}
