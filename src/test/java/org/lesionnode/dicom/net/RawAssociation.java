package org.lesionnode.dicom.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.lesionnode.Loopback;

/** A sender written from PS3.8 alone, which can stop half way or send what no toolkit would. */
public final class RawAssociation implements Closeable {
    public static final String MR = "1.2.840.10008.5.1.4.1.1.4";
    public static final String EXPLICIT_VR = "1.2.840.10008.1.2.1";

    static final int ACCEPT = 2;
    static final int REJECT = 3;
    static final int DATA = 4;
    static final int LAST_OF_COMMAND = 3;
    static final int LAST_OF_DATA_SET = 2;

    private static final int FRAGMENT_BYTES = 100_000;
    private static final int GROUP_LENGTH_AT = 140;

    private final Socket socket;

    RawAssociation(int port) throws IOException {
        socket = new Socket(Loopback.ADDRESS, port);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(240_000);
    }

    /** An association with LESIONNODE for MR images in Explicit VR Little Endian. */
    public static RawAssociation open(int port) throws IOException {
        RawAssociation association = new RawAssociation(port);
        try {
            association.write(request(MR, EXPLICIT_VR));
            if (association.readPdu()[0] != ACCEPT) {
                throw new IOException("Not accepted");
            }
            return association;
        } catch (IOException failure) {
            association.close();
            throw failure;
        }
    }

    /** Returns the status of the answer. */
    public int store(Path file) throws IOException {
        return store(dataSetOf(file));
    }

    public int store(byte[] dataSet) throws IOException {
        write(storeMessage(dataSet));
        byte[] answer = readPdu();
        int status = new String(answer, ISO_8859_1).indexOf("\0\0\0\t\2\0\0\0");
        if (answer[0] != DATA || status < 0) {
            throw new IOException("Aborted");
        }
        return ByteBuffer.wrap(answer).order(ByteOrder.LITTLE_ENDIAN).getShort(status + 8) & 0xFFFF;
    }

    public void storeHalfOf(Path file) throws IOException {
        byte[] dataSet = dataSetOf(file);
        write(join(fragment(LAST_OF_COMMAND, command(1)), fragment(0, Arrays.copyOf(dataSet, dataSet.length / 2))));
    }

    public static byte[] dataSetOf(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        int metaLength = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(GROUP_LENGTH_AT);
        return Arrays.copyOfRange(bytes, GROUP_LENGTH_AT + 4 + metaLength, bytes.length);
    }

    /** All that a sender says in an association of one instance. */
    public static byte[] conversation(byte[] dataSet) {
        return join(request(MR, EXPLICIT_VR), storeMessage(dataSet), pdu(5, new byte[4]));
    }

    /** Says it all without listening, and returns when the server has closed the connection. */
    public static void blurt(int port, byte[] bytes) throws IOException {
        try (RawAssociation association = new RawAssociation(port)) {
            association.write(bytes);
            association.socket.shutdownOutput();
            association.readToTheEnd();
        } catch (ConnectException notListening) {
            throw notListening;
        } catch (SocketException closedEarly) {
            // A refusal may come before the last byte is out.
        }
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    byte[] readPdu() throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        byte[] header = new byte[6];
        in.readFully(header);
        return join(header, in.readNBytes(ByteBuffer.wrap(header).getInt(2)));
    }

    /** What the server still says before it closes the connection. */
    byte[] readToTheEnd() throws IOException {
        try {
            return socket.getInputStream().readAllBytes();
        } catch (SocketException reset) {
            return new byte[0];
        }
    }

    static byte[] request(String sopClass, String transferSyntax) {
        return pdu(
                1,
                join(
                        new byte[] {0, 1, 0, 0},
                        "%-16s%-16s".formatted("LESIONNODE", "RAW").getBytes(ISO_8859_1),
                        new byte[32],
                        item(0x10, "1.2.840.10008.3.1.1.1".getBytes(ISO_8859_1)),
                        item(
                                0x20,
                                join(
                                        new byte[] {1, 0, 0, 0},
                                        item(0x30, sopClass.getBytes(ISO_8859_1)),
                                        item(0x40, transferSyntax.getBytes(ISO_8859_1)))),
                        item(0x50, item(0x51, new byte[] {0, 0, 0x40, 0}))));
    }

    private static byte[] storeMessage(byte[] dataSet) {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        message.writeBytes(fragment(LAST_OF_COMMAND, command(1)));
        int at = 0;
        do {
            int end = Math.min(at + FRAGMENT_BYTES, dataSet.length);
            int control = end == dataSet.length ? LAST_OF_DATA_SET : 0;
            message.writeBytes(fragment(control, Arrays.copyOfRange(dataSet, at, end)));
            at = end;
        } while (at < dataSet.length);
        return message.toByteArray();
    }

    /** A command that announces a data set. */
    static byte[] command(int field) {
        byte[] elements = join(
                element(0x0002, (MR + "\0").getBytes(ISO_8859_1)),
                element(0x0100, new byte[] {(byte) field, (byte) (field >> 8)}),
                element(0x0110, new byte[] {1, 0}),
                element(0x0700, new byte[2]),
                element(0x0800, new byte[2]),
                element(0x1000, "1.23".getBytes(ISO_8859_1)));
        return join(element(0, new byte[] {(byte) elements.length, 0, 0, 0}), elements);
    }

    static byte[] fragment(int control, byte[] content) {
        return pdu(DATA, join(bigEndian(content.length + 2), new byte[] {1, (byte) control}, content));
    }

    static byte[] element(int number, byte[] value) {
        ByteBuffer header = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
        return join(header.putInt(number << 16).putInt(value.length).array(), value);
    }

    private static byte[] pdu(int type, byte[] content) {
        return join(new byte[] {(byte) type, 0}, bigEndian(content.length), content);
    }

    private static byte[] item(int type, byte[] content) {
        return join(bigEndian(type << 24 | content.length), content);
    }

    private static byte[] bigEndian(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
