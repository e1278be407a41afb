package org.lesionnode.dicom.net;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketAddress;
import org.apache.commons.io.output.ProxyOutputStream;

/** The socket that the toolkit is given: it reads through a {@link PduGuard} and reports each PDU as progress. */
final class GuardedSocket extends Socket {
    private final Socket connected;
    private final InputStream in;
    private final OutputStream out;

    GuardedSocket(Socket connected, Watchdog watchdog, boolean expectsAnswers) throws IOException {
        this.connected = connected;
        connected.setTcpNoDelay(true);
        in = new PduGuard(connected.getInputStream(), watchdog::progress, expectsAnswers);
        out = new ProxyOutputStream(connected.getOutputStream()) {
            @Override
            protected void afterWrite(int count) {
                watchdog.progress();
            }
        };
    }

    @Override
    public InputStream getInputStream() {
        return in;
    }

    @Override
    public OutputStream getOutputStream() {
        return out;
    }

    @Override
    public SocketAddress getLocalSocketAddress() {
        return connected.getLocalSocketAddress();
    }

    @Override
    public SocketAddress getRemoteSocketAddress() {
        return connected.getRemoteSocketAddress();
    }

    @Override
    public synchronized void close() throws IOException {
        connected.close();
    }
}
