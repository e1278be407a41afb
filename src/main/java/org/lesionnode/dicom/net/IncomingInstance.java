package org.lesionnode.dicom.net;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.UnusableInputException;

/** An instance that is still on the wire. It can be read once, while its {@link Receiver} is being called. */
public final class IncomingInstance {
    private final Sender sender;
    private final String moveOriginator;
    private final Attributes fileMeta;
    private final InputStream dataSet;
    private final long maxBytes;
    private long bytesRead;
    private @Nullable IOException breakage;

    IncomingInstance(Sender sender, String moveOriginator, Attributes fileMeta, InputStream dataSet, long maxBytes) {
        this.sender = sender;
        this.moveOriginator = moveOriginator;
        this.fileMeta = fileMeta;
        this.dataSet = dataSet;
        this.maxBytes = maxBytes;
    }

    public Sender sender() {
        return sender;
    }

    /** The AE title whose C-MOVE brings it. Empty when there is none, or the sender does not say. */
    public String moveOriginator() {
        return moveOriginator;
    }

    /** Writes a DICOM file whose data set is the sender's, byte for byte. */
    public void writeTo(OutputStream file) throws IOException {
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        try (ImageOutputStream out = new ImageOutputStream(header, UID.ExplicitVRLittleEndian)) {
            out.writeFileMetaInformation(fileMeta);
        }
        header.writeTo(file);
        if (!copyRest(file)) {
            throw new UnusableInputException(tooLarge());
        }
    }

    /** Reads what the receiver left, so that the sender hears the answer. Throws if the association cannot go on. */
    void finish() throws IOException {
        if (breakage != null) {
            throw breakage;
        }
        if (!copyRest(OutputStream.nullOutputStream())) {
            throw new IOException(tooLarge());
        }
    }

    private boolean copyRest(OutputStream target) throws IOException {
        byte[] buffer = new byte[32 * 1024];
        while (bytesRead <= maxBytes) {
            int count = read(buffer);
            if (count < 0) {
                return true;
            }
            bytesRead += count;
            target.write(buffer, 0, count);
        }
        return false;
    }

    private int read(byte[] buffer) throws IOException {
        try {
            return dataSet.read(buffer);
        } catch (IOException failure) {
            breakage = failure;
            throw failure;
        }
    }

    private String tooLarge() {
        return "The instance is larger than the limit of " + (maxBytes >> 20) + " MiB";
    }
}
