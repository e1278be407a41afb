package org.lesionnode.dicom.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.aoju.bus.image.Device;
import org.aoju.bus.image.metric.ApplicationEntity;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Connection;
import org.aoju.bus.image.metric.DimseRQHandler;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRJ;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One association that the node opens. Whatever goes wrong becomes a {@link SendException} in plain words. */
final class OutboundAssociation {
    static final int MEDIUM_PRIORITY = 0;

    private static final Logger LOG = LoggerFactory.getLogger(OutboundAssociation.class);

    private final AeTitle title;
    private final Peer peer;
    private final @Nullable Tls tls;
    private final Duration timeout;
    private final @Nullable DimseRQHandler requests;

    /** The handler takes the requests that the peer makes in return, as during a C-GET. */
    OutboundAssociation(StoreClient line, @Nullable DimseRQHandler requests) {
        this.title = line.title();
        this.peer = line.peer();
        this.tls = line.tls();
        this.timeout = line.timeout();
        this.requests = requests;
    }

    void run(AAssociateRQ request, Operations operations) throws IOException {
        run(request, () -> 0, operations);
    }

    /** The peer is not silent while the count of arrivals changes. */
    void run(AAssociateRQ request, LongSupplier arrivals, Operations operations) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        Watchdog watchdog = new Watchdog(socket, timeout);
        watchdog.alsoWatch(arrivals);
        try (watchdog) {
            socket.connect(new InetSocketAddress(peer.host(), peer.port()));
            Association association =
                    open(new GuardedSocket(tls == null ? socket : tls.asClient(socket, peer), watchdog, true), request);
            try {
                operations.run(association);
            } catch (IOException failure) {
                release(association);
                throw failure;
            }
            release(association);
        } catch (SendException explained) {
            throw explained;
        } catch (AAssociateRJ rejection) {
            throw rejected(rejection).beforeAssociation(true);
        } catch (IOException | GeneralSecurityException failure) {
            String what = socket.isConnected() ? "dropped the connection: " : "cannot be reached: ";
            throw new SendException(
                            peer,
                            what
                                    + (failure instanceof UnknownHostException
                                            ? Causes.of(failure)
                                            : watchdog.explain(failure)),
                            false,
                            failure)
                    .beforeAssociation(!socket.isConnected());
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while calling " + peer);
        }
    }

    private Association open(Socket socket, AAssociateRQ request)
            throws IOException, InterruptedException, GeneralSecurityException {
        Connection local = new Connection() {
            @Override
            public Socket connect(Connection remote) {
                return socket;
            }
        };
        local.setSocketCloseDelay(0);
        local.setSendPDULength(PduGuard.OFFERED_PDU_BYTES);
        local.setReceivePDULength(PduGuard.OFFERED_PDU_BYTES);
        ApplicationEntity entity = new ApplicationEntity(title.text());
        if (requests != null) {
            entity.setDimseRQHandler(requests);
        }
        Device device = new Device("lesion-node");
        device.setExecutor(task -> Daemons.thread("dicom-out", task).start());
        device.addConnection(local);
        device.addApplicationEntity(entity);
        request.setCalledAET(peer.title().text());
        return entity.connect(local, new Connection(), request);
    }

    private void release(Association association) throws InterruptedException {
        try {
            if (association.isReadyForDataTransfer()) {
                association.release();
                association.waitForSocketClose();
            }
        } catch (IOException failure) {
            // What the peer has confirmed is stored, however it takes its leave.
            LOG.debug("{} did not release the association", peer, failure);
        }
    }

    /** Servers that are starting or busy also say "permanent", so only an unknown title is believed to be. */
    private SendException rejected(AAssociateRJ rejection) {
        if (rejection.getSource() == AAssociateRJ.SOURCE_SERVICE_USER) {
            if (rejection.getReason() == AAssociateRJ.REASON_CALLING_AET_NOT_RECOGNIZED) {
                return new SendException(peer, "does not accept the calling AE title " + title, true, rejection);
            }
            if (rejection.getReason() == AAssociateRJ.REASON_CALLED_AET_NOT_RECOGNIZED) {
                return new SendException(peer, "does not know the called AE title " + peer.title(), true, rejection);
            }
        }
        return new SendException(peer, "rejected the association: " + rejection.getMessage(), false, rejection);
    }

    interface Operations {
        void run(Association association) throws IOException, InterruptedException;
    }
}
