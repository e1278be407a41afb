package org.lesionnode.dicom.net;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import java.util.function.Consumer;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.AssociationHandler;
import org.aoju.bus.image.metric.internal.pdu.AAssociateAC;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRJ;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.lesionnode.dicom.TransferSyntaxes;

/** Decides whether one caller is admitted, and which of its presentation contexts are accepted. */
final class Negotiation extends AssociationHandler {
    private static final String STANDARD_ROOT = "1.2.840.10008.";
    private static final String STORAGE_ROOT = STANDARD_ROOT + "5.1.4.1.1.";
    private static final Set<String> LOSSY =
            Set.of(UID.JPEGBaseline1, UID.JPEGExtended24, UID.JPEGLSLossyNearLossless, UID.JPEG2000);

    private final Listening listening;
    private final InetAddress caller;
    private final boolean busy;
    private final Consumer<String> onRejection;
    private final Runnable onAcceptance;

    Negotiation(
            Listening listening,
            InetAddress caller,
            boolean busy,
            Consumer<String> onRejection,
            Runnable onAcceptance) {
        this.listening = listening;
        this.caller = caller;
        this.busy = busy;
        this.onRejection = onRejection;
        this.onAcceptance = onAcceptance;
    }

    @Override
    protected AAssociateAC negotiate(Association association, AAssociateRQ request) throws AAssociateRJ {
        admit(request);
        AAssociateAC answer = new AAssociateAC();
        answer.setCalledAET(request.getCalledAET());
        answer.setCallingAET(request.getCallingAET());
        answer.setMaxPDULength(PduGuard.OFFERED_PDU_BYTES);
        request.getPresentationContexts().forEach(proposed -> answer.addPresentationContext(answerTo(proposed)));
        onAcceptance.run();
        return answer;
    }

    private void admit(AAssociateRQ request) throws AAssociateRJ {
        if (!UID.DICOMApplicationContextName.equals(request.getApplicationContext())) {
            throw forGood(AAssociateRJ.REASON_APP_CTX_NAME_NOT_SUPPORTED, "its application context is not DICOM's");
        }
        if (!listening.admits(request.getCallingAET(), caller)) {
            throw forGood(
                    AAssociateRJ.REASON_CALLING_AET_NOT_RECOGNIZED,
                    "the calling AE title " + request.getCallingAET() + " is not allowed from this address");
        }
        if (!listening.answersTo(request.getCalledAET())) {
            throw forGood(
                    AAssociateRJ.REASON_CALLED_AET_NOT_RECOGNIZED,
                    "it called " + request.getCalledAET() + ", but this is " + listening.title());
        }
        if (busy) {
            onRejection.accept("the limit of " + listening.limits().associations() + " associations is reached");
            throw new AAssociateRJ(
                    AAssociateRJ.RESULT_REJECTED_TRANSIENT,
                    AAssociateRJ.SOURCE_SERVICE_PROVIDER_PRES,
                    AAssociateRJ.REASON_LOCAL_LIMIT_EXCEEDED);
        }
    }

    private AAssociateRJ forGood(int reason, String why) {
        onRejection.accept(why);
        return new AAssociateRJ(AAssociateRJ.RESULT_REJECTED_PERMANENT, AAssociateRJ.SOURCE_SERVICE_USER, reason);
    }

    private static Presentation answerTo(Presentation proposed) {
        int id = proposed.getPCID();
        if (!isServed(String.valueOf(proposed.getAbstractSyntax()))) {
            return new Presentation(id, Presentation.ABSTRACT_SYNTAX_NOT_SUPPORTED, UID.ImplicitVRLittleEndian);
        }
        // The sender's first choice is usually how it holds the instance, but it is never asked to discard detail.
        return Arrays.stream(proposed.getTransferSyntaxes())
                .filter(TransferSyntaxes.decodable()::contains)
                .min(Comparator.comparing(LOSSY::contains))
                .map(syntax -> new Presentation(id, Presentation.ACCEPTANCE, syntax))
                .orElseGet(() ->
                        new Presentation(id, Presentation.TRANSFER_SYNTAX_NOT_SUPPORTED, UID.ImplicitVRLittleEndian));
    }

    /** A routing rule sends whole examinations, and many senders give up on the first class that is refused. */
    private static boolean isServed(String sopClass) {
        return sopClass.equals(UID.VerificationSOPClass)
                || sopClass.startsWith(STORAGE_ROOT)
                || !sopClass.startsWith(STANDARD_ROOT);
    }
}
