package org.lesionnode.dicom.net;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Passes on whole PDUs (PS3.8 section 9.3) once their lengths are checked. The toolkit would allocate whatever a peer
 * declares: 16 MB for a PDU, 64 MB for one element of a command, and any amount for a response's data set.
 */
final class PduGuard extends InputStream {
    /** What peers are asked to keep to. Some do not, so more is tolerated. */
    static final int OFFERED_PDU_BYTES = 128 * 1024;

    private static final int MAX_PDU_BYTES = 1024 * 1024;
    private static final int MAX_COMMAND_BYTES = 4096;
    /** A C-FIND's match is small, but the end of a C-MOVE may list a few thousand instances that failed. */
    private static final int MAX_ANSWER_BYTES = 256 * 1024;

    private static final int PDU_HEADER_BYTES = 6;
    private static final int ELEMENT_HEADER_BYTES = 8;
    private static final int P_DATA_TF = 4;
    private static final int A_ABORT = 7;
    private static final int COMMAND_FIELD = 0x0100;

    private final DataInputStream source;
    private final Runnable onPdu;
    private final boolean expectsAnswers;
    private final ByteBuffer command = ByteBuffer.allocate(MAX_COMMAND_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private byte[] bytes = new byte[0];
    private ByteBuffer pdu = ByteBuffer.wrap(bytes);
    private @Nullable ProtocolException violation;
    private boolean afterResponse;
    private int answerBytes;

    PduGuard(InputStream source, Runnable onPdu, boolean expectsAnswers) {
        this.expectsAnswers = expectsAnswers;
        this.source = new DataInputStream(source);
        this.onPdu = onPdu;
    }

    @Override
    public int read() throws IOException {
        return current().get() & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        int count = Math.min(length, current().remaining());
        pdu.get(target, offset, count);
        return count;
    }

    private ByteBuffer current() throws IOException {
        if (!pdu.hasRemaining()) {
            // The toolkit reads on after a failure, to skip the rest of a command.
            if (violation != null) {
                throw violation;
            }
            readPdu();
            onPdu.run();
        }
        return pdu;
    }

    private void readPdu() throws IOException {
        byte[] header = new byte[PDU_HEADER_BYTES];
        source.readFully(header);
        int length = ByteBuffer.wrap(header).getInt(2);
        require(header[0] >= 1 && header[0] <= A_ABORT, "the peer does not speak DICOM, or only one side uses TLS");
        require(length >= 4 && length <= MAX_PDU_BYTES, "a PDU is empty or longer than 1 MiB");
        if (bytes.length < PDU_HEADER_BYTES + length) {
            bytes = new byte[PDU_HEADER_BYTES + length];
        }
        System.arraycopy(header, 0, bytes, 0, PDU_HEADER_BYTES);
        source.readFully(bytes, PDU_HEADER_BYTES, length);
        if (header[0] == P_DATA_TF) {
            checkFragments(ByteBuffer.wrap(bytes, PDU_HEADER_BYTES, length));
        }
        pdu = ByteBuffer.wrap(bytes, 0, PDU_HEADER_BYTES + length);
    }

    private void checkFragments(ByteBuffer items) throws ProtocolException {
        while (items.hasRemaining()) {
            int length = items.remaining() >= Integer.BYTES ? items.getInt() : 0;
            require(length >= 2 && length <= items.remaining(), "a fragment does not fit its PDU");
            int start = items.position();
            byte control = items.get(start + 1);
            if ((control & 1) == 0) {
                require(!afterResponse || expectsAnswers, "a response carries a data set");
                answerBytes += afterResponse ? length : 0;
                require(answerBytes <= MAX_ANSWER_BYTES, "a response is longer than 256 KiB");
            } else {
                answerBytes = 0;
                require(length - 2 <= command.remaining(), "a command is longer than 4 KiB");
                command.put(bytes, start + 2, length - 2);
                checkCommandSoFar();
                if ((control & 2) != 0) {
                    command.clear();
                }
            }
            items.position(start + length);
        }
    }

    private void checkCommandSoFar() throws ProtocolException {
        int at = 0;
        while (at + ELEMENT_HEADER_BYTES <= command.position()) {
            int length = command.getInt(at + 4);
            require(command.getShort(at) == 0 && length >= 0 && length <= MAX_COMMAND_BYTES, "a command is malformed");
            int value = at + ELEMENT_HEADER_BYTES;
            if (command.getShort(at + 2) == COMMAND_FIELD && value + Short.BYTES <= command.position()) {
                afterResponse = command.getShort(value) < 0;
            }
            at = value + length;
        }
    }

    private void require(boolean condition, String otherwise) throws ProtocolException {
        if (!condition) {
            violation = new ProtocolException(otherwise);
            throw violation;
        }
    }
}
