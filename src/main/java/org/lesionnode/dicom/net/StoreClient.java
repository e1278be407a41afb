package org.lesionnode.dicom.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.aoju.bus.image.Device;
import org.aoju.bus.image.Status;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.metric.ApplicationEntity;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Connection;
import org.aoju.bus.image.metric.DataWriter;
import org.aoju.bus.image.metric.DataWriterAdapter;
import org.aoju.bus.image.metric.DimseRSP;
import org.aoju.bus.image.metric.InputStreamWriter;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRJ;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Verification and Storage SCU. Each call is one association.
 *
 * @param timeout the longest wait for the connection, and then for any one PDU
 */
public record StoreClient(
        AeTitle title, Peer peer, @Nullable Tls tls, Duration timeout) {
    private static final Logger LOG = LoggerFactory.getLogger(StoreClient.class);
    private static final int MEDIUM_PRIORITY = 0;

    public void echo() throws IOException {
        AAssociateRQ request = new AAssociateRQ();
        request.addPresentationContextFor(UID.VerificationSOPClass, UID.ImplicitVRLittleEndian);
        associate(request, association -> {
            syntaxFor(association, UID.VerificationSOPClass, UID.ImplicitVRLittleEndian);
            confirm(association.cecho());
        });
    }

    /** Returns once the peer has confirmed every file, and throws {@link SendException} at the first that it has not. */
    public void store(List<Path> files) throws IOException {
        AAssociateRQ request = new AAssociateRQ();
        List<Instance> instances = new ArrayList<>();
        for (Path file : files) {
            Instance instance = Instance.in(file);
            instances.add(instance);
            request.addPresentationContextFor(instance.sopClass(), instance.syntax());
            if (instance.syntax().equals(UID.ExplicitVRLittleEndian)) {
                request.addPresentationContextFor(instance.sopClass(), UID.ImplicitVRLittleEndian);
            }
        }
        associate(request, association -> {
            for (Instance instance : instances) {
                store(association, instance);
            }
        });
    }

    private void store(Association association, Instance instance) throws IOException, InterruptedException {
        String syntax = syntaxFor(association, instance.sopClass(), instance.syntax());
        try (ImageInputStream in = new ImageInputStream(instance.file().toFile())) {
            in.readFileMetaInformation();
            DataWriter data = syntax.equals(instance.syntax())
                    ? new InputStreamWriter(in)
                    : new DataWriterAdapter(in.readDataset(-1, -1));
            confirm(association.cstore(instance.sopClass(), instance.uid(), MEDIUM_PRIORITY, data, syntax));
        }
    }

    private String syntaxFor(Association association, String sopClass, String held) throws SendException {
        Set<String> accepted = association.getTransferSyntaxesFor(sopClass);
        if (accepted.contains(held)) {
            return held;
        }
        if (held.equals(UID.ExplicitVRLittleEndian) && accepted.contains(UID.ImplicitVRLittleEndian)) {
            return UID.ImplicitVRLittleEndian;
        }
        throw new SendException(peer, "does not accept " + UID.nameOf(sopClass) + " (" + sopClass + ")", true, null);
    }

    /** The peer's error comment is left out, because it may name the patient. */
    private void confirm(DimseRSP response) throws IOException, InterruptedException {
        response.next();
        int status = response.getCommand().getInt(Tag.Status, Status.ProcessingFailure);
        boolean storedWithWarning = (status & 0xF000) == 0xB000;
        if (status != Status.Success && !storedWithWarning) {
            throw new SendException(peer, "answered with the failure status %04X".formatted(status), false, null);
        }
    }

    private void associate(AAssociateRQ request, Conversation conversation) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        Watchdog watchdog = new Watchdog(socket, timeout);
        try (watchdog) {
            socket.connect(new InetSocketAddress(peer.host(), peer.port()));
            Association association =
                    open(new GuardedSocket(tls == null ? socket : tls.asClient(socket, peer), watchdog), request);
            try {
                conversation.hold(association);
            } finally {
                release(association);
            }
        } catch (SendException explained) {
            throw explained;
        } catch (AAssociateRJ rejection) {
            throw rejected(rejection);
        } catch (IOException | GeneralSecurityException failure) {
            String what = socket.isConnected() ? "broke off: " : "cannot be reached: ";
            throw new SendException(peer, what + watchdog.explain(failure), false, failure);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while sending to " + peer);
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
                return new SendException(peer, "does not admit the calling AE title " + title, true, rejection);
            }
            if (rejection.getReason() == AAssociateRJ.REASON_CALLED_AET_NOT_RECOGNIZED) {
                return new SendException(peer, "does not know the called AE title " + peer.title(), true, rejection);
            }
        }
        return new SendException(peer, "rejected the association: " + rejection.getMessage(), false, rejection);
    }

    private interface Conversation {
        void hold(Association association) throws IOException, InterruptedException;
    }

    private record Instance(Path file, String sopClass, String uid, String syntax) {
        static Instance in(Path file) throws IOException {
            try (ImageInputStream in = new ImageInputStream(file.toFile())) {
                Attributes meta = in.readFileMetaInformation();
                if (meta == null) {
                    throw new IOException(file + " has no file meta information");
                }
                return new Instance(
                        file,
                        meta.getString(Tag.MediaStorageSOPClassUID),
                        meta.getString(Tag.MediaStorageSOPInstanceUID),
                        meta.getString(Tag.TransferSyntaxUID));
            }
        }
    }
}
