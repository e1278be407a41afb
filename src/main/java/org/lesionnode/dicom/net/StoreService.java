package org.lesionnode.dicom.net;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import org.aoju.bus.image.Dimse;
import org.aoju.bus.image.Status;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Commands;
import org.aoju.bus.image.metric.DimseRQHandler;
import org.aoju.bus.image.metric.PDVInputStream;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the requests of one association. */
final class StoreService implements DimseRQHandler {
    private static final Logger LOG = LoggerFactory.getLogger(StoreService.class);
    private static final int MAX_COMMENT_LENGTH = 64;

    private final Receiver receiver;
    private final InetAddress caller;
    private final long maxInstanceBytes;
    private @Nullable Sender sender;

    StoreService(Receiver receiver, InetAddress caller, long maxInstanceBytes) {
        this.receiver = receiver;
        this.caller = caller;
        this.maxInstanceBytes = maxInstanceBytes;
    }

    @Override
    public void onDimse(
            Association association,
            Presentation context,
            Dimse kind,
            Attributes request,
            @Nullable PDVInputStream dataSet)
            throws IOException {
        if (kind == Dimse.C_ECHO_RQ && dataSet == null) {
            association.writeDimseRSP(context, Commands.mkEchoRSP(request, Status.Success));
        } else if (kind == Dimse.C_STORE_RQ && dataSet != null) {
            if (sender == null) {
                sender = new Sender(association.getCallingAET(), association.getCalledAET(), caller);
            }
            Attributes fileMeta = Attributes.createFileMetaInformation(
                    request.getString(Tag.AffectedSOPInstanceUID),
                    request.getString(Tag.AffectedSOPClassUID),
                    context.getTransferSyntax());
            String originator = request.getString(Tag.MoveOriginatorApplicationEntityTitle, "");
            IncomingInstance instance = new IncomingInstance(sender, originator, fileMeta, dataSet, maxInstanceBytes);
            Attributes response = store(instance, request);
            instance.finish();
            association.writeDimseRSP(context, response);
        } else {
            throw new IOException("only C-ECHO and C-STORE are served, and this " + kind + " is neither");
        }
    }

    private Attributes store(IncomingInstance instance, Attributes request) {
        try {
            receiver.receive(instance);
            return Commands.mkCStoreRSP(request, Status.Success);
        } catch (UnusableInputException unusable) {
            return failure(request, Status.CannotUnderstand, String.valueOf(unusable.getMessage()));
        } catch (IOException | UncheckedIOException failure) {
            LOG.warn("An instance from {} was not stored: {}", instance.sender(), Causes.of(failure));
            return failure(request, Status.OutOfResources, "The instance cannot be stored now; send it again later");
        } catch (RuntimeException bug) {
            LOG.error("An instance from {} was not stored", instance.sender(), bug);
            return failure(request, Status.ProcessingFailure, "See the receiver's log");
        }
    }

    private static Attributes failure(Attributes request, int status, String comment) {
        Attributes response = Commands.mkCStoreRSP(request, status);
        String plain = Sender.printable(comment).replace('\\', '/');
        response.setString(Tag.ErrorComment, VR.LO, plain.substring(0, Math.min(plain.length(), MAX_COMMENT_LENGTH)));
        return response;
    }

    @Override
    public void onClose(Association association) {
        if (sender != null) {
            sender.leave();
        }
    }
}
