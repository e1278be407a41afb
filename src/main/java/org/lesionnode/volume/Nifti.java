package org.lesionnode.volume;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.lesionnode.Causes;

/** Reads NIfTI-1 and NIfTI-2 files, gzipped or not, and writes NIfTI-1. */
public final class Nifti {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int CHUNK_VOXELS = 1 << 16;

    private Nifti() {}

    /** Applies the file's scaling; a value that is not finite becomes zero. */
    public static Volume read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new UnusableInputException(file + (Files.exists(file) ? " is not a file" : " does not exist"));
        }
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
                InputStream in = isGzipped(raw) ? new GZIPInputStream(raw, BUFFER_BYTES) : raw) {
            NiftiHeader header = NiftiHeader.read(in);
            Volume volume = readVoxels(in, header);
            // Reading past the end makes gzip verify its checksum.
            in.readNBytes(BUFFER_BYTES);
            return volume;
        } catch (EOFException failure) {
            throw new UnusableInputException(file + " is cut short", failure);
        } catch (ZipException failure) {
            throw new UnusableInputException(file + " is damaged: " + failure.getMessage(), failure);
        } catch (IOException failure) {
            throw new UnusableInputException(file + " cannot be read: " + Causes.of(failure), failure);
        } catch (UnusableInputException failure) {
            throw new UnusableInputException(file + ": " + failure.getMessage(), failure);
        }
    }

    /** Writes 32-bit floats. */
    public static void write(Volume volume, Path file) throws IOException {
        write(volume, NiftiType.FLOAT32, file);
    }

    public static void write(Mask mask, Path file) throws IOException {
        writeLabels(mask.toVolume(), file);
    }

    /** Writes whole numbers from 0 to 255. */
    public static void writeLabels(Volume labels, Path file) throws IOException {
        write(labels, NiftiType.UINT8, file);
    }

    private static boolean isGzipped(InputStream in) throws IOException {
        in.mark(2);
        int magic = in.read() | in.read() << 8;
        in.reset();
        return magic == GZIPInputStream.GZIP_MAGIC;
    }

    // Memory is claimed only as the voxels really arrive, so a false header costs nothing.
    private static Volume readVoxels(InputStream in, NiftiHeader header) throws IOException {
        int count = header.grid().voxelCount();
        List<byte[]> chunks = new ArrayList<>();
        for (int from = 0; from < count; from += CHUNK_VOXELS) {
            chunks.add(NiftiHeader.readFully(
                    in, Math.min(CHUNK_VOXELS, count - from) * header.type().bytes()));
        }
        float[] values = new float[count];
        Parallel.forEach(chunks.size(), chunk -> {
            ByteBuffer bytes = ByteBuffer.wrap(chunks.get(chunk)).order(header.order());
            for (int index = chunk * CHUNK_VOXELS; bytes.hasRemaining(); index++) {
                float value = (float) (header.type().next(bytes) * header.slope() + header.intercept());
                values[index] = Float.isFinite(value) ? value : 0;
            }
        });
        return new Volume(header.grid(), values);
    }

    private static void write(Volume volume, NiftiType type, Path file) throws IOException {
        boolean gzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        try (OutputStream raw = Files.newOutputStream(file);
                OutputStream out = gzip ? new FastGzip(raw) : raw) {
            out.write(NiftiHeader.encode(volume.grid(), type));
            ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (float value : volume.values()) {
                if (type == NiftiType.UINT8) {
                    bytes.put((byte) Math.round(value));
                } else {
                    bytes.putFloat(value);
                }
                if (!bytes.hasRemaining()) {
                    out.write(bytes.array());
                    bytes.clear();
                }
            }
            out.write(bytes.array(), 0, bytes.position());
        }
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, BUFFER_BYTES);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
