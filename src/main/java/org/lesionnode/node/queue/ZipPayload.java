package org.lesionnode.node.queue;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.annotation.JsonIgnoreType;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.ScratchFolder;

/** The files in a message, as a ZIP on disk rather than on the heap. Its file has no name, and goes with the process. */
@JsonIgnoreType
public final class ZipPayload implements Closeable {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final FileChannel file;

    ZipPayload(ScratchFolder scratch) throws IOException {
        file = FileChannel.open(scratch.unusedPath(), CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    }

    public static ZipPayload of(List<Path> files, ScratchFolder scratch) throws IOException {
        ZipPayload payload = new ZipPayload(scratch);
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(payload.sink(), BUFFER_BYTES))) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Path each : files) {
                zip.putNextEntry(new ZipEntry(each.getFileName().toString()));
                Files.copy(each, zip);
            }
        } catch (IOException failure) {
            payload.close();
            throw failure;
        }
        return payload;
    }

    OutputStream sink() {
        return CloseShieldOutputStream.wrap(Channels.newOutputStream(file));
    }

    /** Closing the stream closes the payload. */
    InputStream content() throws IOException {
        return new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES);
    }

    /** Can be done once. The files come in the order in which they were packed. */
    public List<Path> unpack(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(content())) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path target = folder.resolve(SafeNames.requirePlain(entry.getName()));
                Files.copy(zip, target);
                files.add(target);
            }
        }
        return files;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
