package org.lesionnode.dicom.net;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.aoju.bus.image.Status;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.DataWriter;
import org.aoju.bus.image.metric.DataWriterAdapter;
import org.aoju.bus.image.metric.DimseRSP;
import org.aoju.bus.image.metric.InputStreamWriter;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * A Verification and Storage SCU. Each call is one association.
 *
 * @param timeout the longest wait for the connection, and then for any one PDU
 */
public record StoreClient(
        AeTitle title, Peer peer, @Nullable Tls tls, Duration timeout) implements Archive {

    @Override
    public String address() {
        return peer.toString();
    }

    @Override
    public void echo() throws IOException {
        AAssociateRQ request = new AAssociateRQ();
        request.addPresentationContextFor(UID.VerificationSOPClass, UID.ImplicitVRLittleEndian);
        call().run(request, association -> {
            syntaxFor(association, UID.VerificationSOPClass, UID.ImplicitVRLittleEndian);
            confirm(association.cecho());
        });
    }

    /** Those of the SOP classes that the peer does not accept. Nothing is stored. */
    public Set<String> refusedAmong(Set<String> sopClasses) throws IOException {
        AAssociateRQ request = new AAssociateRQ();
        // Some peers reject an association in which they accept nothing.
        request.addPresentationContextFor(UID.VerificationSOPClass, UID.ImplicitVRLittleEndian);
        for (String sopClass : sopClasses) {
            request.addPresentationContextFor(sopClass, UID.ExplicitVRLittleEndian);
            request.addPresentationContextFor(sopClass, UID.ImplicitVRLittleEndian);
        }
        Set<String> refused = new TreeSet<>(sopClasses);
        call().run(
                        request,
                        association -> refused.removeIf(each ->
                                !association.getTransferSyntaxesFor(each).isEmpty()));
        return refused;
    }

    /** Returns once the peer has confirmed every file, and throws {@link SendException} at the first that it has not. */
    @Override
    public void store(List<Path> files) throws IOException {
        if (files.isEmpty()) {
            return;
        }
        AAssociateRQ request = new AAssociateRQ();
        List<OutgoingInstance> instances = new ArrayList<>();
        for (Path file : files) {
            OutgoingInstance instance = OutgoingInstance.in(file);
            instances.add(instance);
            request.addPresentationContextFor(instance.sopClass(), instance.syntax());
            if (instance.syntax().equals(UID.ExplicitVRLittleEndian)) {
                request.addPresentationContextFor(instance.sopClass(), UID.ImplicitVRLittleEndian);
            }
        }
        AtomicInteger confirmed = new AtomicInteger();
        try {
            call().run(request, association -> {
                for (OutgoingInstance instance : instances) {
                    store(association, instance);
                    confirmed.incrementAndGet();
                }
            });
        } catch (SendException failure) {
            throw failure.after(confirmed.get());
        }
    }

    /** Nothing is stored. */
    @Internal
    public boolean accepts(String sopClass, String transferSyntax) throws IOException {
        AAssociateRQ request = new AAssociateRQ();
        request.addPresentationContextFor(sopClass, transferSyntax);
        // Some peers reject an association in which they accept nothing.
        request.addPresentationContextFor(sopClass, UID.ImplicitVRLittleEndian);
        request.addPresentationContextFor(sopClass, UID.ExplicitVRLittleEndian);
        AtomicBoolean accepted = new AtomicBoolean();
        call().run(
                        request,
                        association -> accepted.set(
                                association.getTransferSyntaxesFor(sopClass).contains(transferSyntax)));
        return accepted.get();
    }

    private void store(Association association, OutgoingInstance instance) throws IOException, InterruptedException {
        String syntax = syntaxFor(association, instance.sopClass(), instance.syntax());
        try (ImageInputStream in = new ImageInputStream(instance.file().toFile())) {
            in.readFileMetaInformation();
            DataWriter data = syntax.equals(instance.syntax())
                    ? new InputStreamWriter(in)
                    : new DataWriterAdapter(in.readDataset(-1, -1));
            confirm(association.cstore(
                    instance.sopClass(), instance.uid(), OutboundAssociation.MEDIUM_PRIORITY, data, syntax));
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
        if (status != Status.Success && status != Status.DuplicateSOPinstance && !storedWithWarning) {
            throw new SendException(peer, "answered with the failure status %04X".formatted(status), false, null)
                    .asAnswer();
        }
    }

    private OutboundAssociation call() {
        return new OutboundAssociation(this, null);
    }

    private record OutgoingInstance(Path file, String sopClass, String uid, String syntax) {
        static OutgoingInstance in(Path file) throws IOException {
            try (ImageInputStream in = new ImageInputStream(file.toFile())) {
                Attributes meta = in.readFileMetaInformation();
                if (meta == null) {
                    throw new IOException(file + " has no file meta information");
                }
                return new OutgoingInstance(
                        file,
                        meta.getString(Tag.MediaStorageSOPClassUID),
                        meta.getString(Tag.MediaStorageSOPInstanceUID),
                        meta.getString(Tag.TransferSyntaxUID));
            }
        }
    }
}
