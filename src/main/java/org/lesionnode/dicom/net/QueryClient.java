package org.lesionnode.dicom.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.aoju.bus.image.Status;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.DimseRSP;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.aoju.bus.image.metric.internal.pdu.RoleSelection;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.TransferSyntaxes;

/**
 * A Study Root Query/Retrieve SCU (PS3.4 annex C), for a patient's MR studies. Each call is one association.
 *
 * @param line whom to call, under which title, and how long to wait for any one PDU
 */
public record QueryClient(StoreClient line) {
    private static final int MOST_MATCHES = 2000;
    private static final String FIND = UID.StudyRootQueryRetrieveInformationModelFIND;
    private static final String MOVE = UID.StudyRootQueryRetrieveInformationModelMOVE;
    private static final String GET = UID.StudyRootQueryRetrieveInformationModelGET;
    private static final List<String> MR_CLASSES = List.of(
            UID.MRImageStorage,
            UID.EnhancedMRImageStorage,
            UID.LegacyConvertedEnhancedMRImageStorage,
            UID.SecondaryCaptureImageStorage);

    /** What scanners put in a series beside its images. A C-GET that cannot take them fails. */
    private static final List<String> COMPANION_CLASSES = List.of(
            UID.RawDataStorage,
            UID.MRSpectroscopyStorage,
            UID.GrayscaleSoftcopyPresentationStateStorage,
            UID.RealWorldValueMappingStorage,
            "1.3.46.670589.11.0.0.12.1", // Philips spectrum
            "1.3.46.670589.11.0.0.12.2", // Philips series data
            "1.3.46.670589.11.0.0.12.4", // Philips exam card
            "1.3.12.2.1107.5.9.1"); // Siemens non-image

    private static final int UNKNOWN_MOVE_DESTINATION = 0xA801;

    public enum Retrieval {
        GET,
        MOVE
    }

    /** The number of instances is 0 when the PACS does not say. */
    public record SeriesMatch(String uid, int instances) {}

    /** Returns if the peer admits us for queries and for this kind of retrieval. Nothing is asked. */
    public void verify(Retrieval retrieval) throws IOException {
        String model = retrieval == Retrieval.GET ? GET : MOVE;
        AAssociateRQ request = requestFor(FIND);
        request.addPresentationContextFor(model, UID.ImplicitVRLittleEndian);
        new OutboundAssociation(line, null).run(request, association -> {
            require(association, FIND);
            require(association, model);
        });
    }

    /** The studies with MR in them, under exactly this patient ID: a PACS reads * and ? as wildcards, and may ignore case. */
    public List<Examination> mrStudiesOf(String patientId) throws IOException {
        Attributes keys = keys("STUDY");
        if (!StandardCharsets.US_ASCII.newEncoder().canEncode(patientId)) {
            keys.setSpecificCharacterSet("ISO_IR 192");
        }
        keys.setString(Tag.PatientID, VR.LO, patientId);
        ask(keys, Tag.IssuerOfPatientID, Tag.StudyInstanceUID, Tag.StudyDate, Tag.StudyTime, Tag.ModalitiesInStudy);
        return find(
                keys,
                match -> Optional.of(Examination.of(match))
                        .filter(study -> study.patient().id().equals(patientId))
                        .filter(study -> !study.studyUid().isEmpty() && mayBeMr(match, Tag.ModalitiesInStudy)));
    }

    public List<SeriesMatch> mrSeriesOf(String studyUid) throws IOException {
        Attributes keys = keys("SERIES");
        keys.setString(Tag.StudyInstanceUID, VR.UI, studyUid);
        ask(keys, Tag.SeriesInstanceUID, Tag.Modality, Tag.NumberOfSeriesRelatedInstances);
        return find(
                keys,
                match -> Optional.ofNullable(match.getString(Tag.SeriesInstanceUID))
                        .filter(uid -> mayBeMr(match, Tag.Modality))
                        .map(uid -> new SeriesMatch(uid, match.getInt(Tag.NumberOfSeriesRelatedInstances, 0))));
    }

    /** Has the peer send a series to our own title, and returns whether it reports all of it as sent. */
    public boolean move(String studyUid, String seriesUid) throws IOException {
        return move(studyUid, seriesUid, () -> 0).whole();
    }

    /** The final response to a retrieval: whether it reports success, and how many instances it counts. */
    @Internal
    public record FinalResponse(boolean whole, int instances) {}

    /** Pending responses are optional (PS3.4 C.4.2.3.1), so a change in the count of arrivals is progress too. */
    @Internal
    public FinalResponse move(String studyUid, String seriesUid, LongSupplier arrivals) throws IOException {
        List<FinalResponse> answer = new ArrayList<>();
        new OutboundAssociation(line, null).run(requestFor(MOVE), arrivals, association -> {
            require(association, MOVE);
            DimseRSP response = association.cmove(
                    MOVE,
                    OutboundAssociation.MEDIUM_PRIORITY,
                    seriesKeys(studyUid, seriesUid),
                    null,
                    line.title().text());
            boolean whole = isWhole(response);
            answer.add(new FinalResponse(
                    whole,
                    response.getCommand().getInt(Tag.NumberOfCompletedSuboperations, 0)
                            + response.getCommand().getInt(Tag.NumberOfRemainingSuboperations, 0)));
        });
        return answer.get(0);
    }

    /** Takes a series over this same association, and returns whether the peer reports all of it as sent. */
    public boolean get(String studyUid, String seriesUid, Receiver receiver, long maxInstanceBytes) throws IOException {
        AAssociateRQ request = requestFor(GET);
        for (String sopClass : MR_CLASSES) {
            request.addRoleSelection(new RoleSelection(sopClass, false, true));
            // A context for each syntax, so that the peer need not convert what it holds.
            TransferSyntaxes.decodable().forEach(syntax -> request.addPresentationContextFor(sopClass, syntax));
        }
        for (String sopClass : COMPANION_CLASSES) {
            request.addRoleSelection(new RoleSelection(sopClass, false, true));
            request.addPresentationContextFor(sopClass, UID.ExplicitVRLittleEndian);
            request.addPresentationContextFor(sopClass, UID.ImplicitVRLittleEndian);
        }
        AtomicBoolean whole = new AtomicBoolean();
        new OutboundAssociation(line, new StoreService(receiver, peerAddress(), maxInstanceBytes))
                .run(request, association -> {
                    require(association, GET);
                    whole.set(isWhole(association.cget(
                            GET, OutboundAssociation.MEDIUM_PRIORITY, seriesKeys(studyUid, seriesUid), null)));
                });
        return whole.get();
    }

    private InetAddress peerAddress() throws SendException {
        try {
            return InetAddress.getByName(line.peer().host());
        } catch (UnknownHostException unknown) {
            throw new SendException(line.peer(), "cannot be reached: its name is unknown", false, unknown);
        }
    }

    private <T> List<T> find(Attributes keys, Function<Attributes, Optional<T>> reader) throws IOException {
        List<T> found = new ArrayList<>();
        new OutboundAssociation(line, null).run(requestFor(FIND), association -> {
            require(association, FIND);
            DimseRSP response = association.cfind(FIND, OutboundAssociation.MEDIUM_PRIORITY, keys, null, 0);
            for (int matches = 0; response.next() && Status.isPending(statusOf(response)); matches++) {
                if (matches == MOST_MATCHES) {
                    association.abort();
                    throw failure("gave more than " + MOST_MATCHES + " matches for one patient");
                }
                read(response.getDataset(), reader).ifPresent(found::add);
            }
            if (statusOf(response) != Status.Success) {
                throw failure("answered a query with the status %04X".formatted(statusOf(response)));
            }
        });
        return found;
    }

    /** The toolkit decodes lazily, and its messages would quote the value. */
    private <T> Optional<T> read(@Nullable Attributes match, Function<Attributes, Optional<T>> reader)
            throws SendException {
        try {
            return match == null ? Optional.empty() : reader.apply(match);
        } catch (RuntimeException damaged) {
            throw failure("gave a match that cannot be read");
        }
    }

    private boolean isWhole(DimseRSP response) throws IOException, InterruptedException {
        boolean pending = true;
        while (pending && response.next()) {
            pending = Status.isPending(statusOf(response));
        }
        if (statusOf(response) == UNKNOWN_MOVE_DESTINATION) {
            throw failure("does not know " + line.title() + " as a destination for C-MOVE");
        }
        return statusOf(response) == Status.Success;
    }

    private void require(Association association, String model) throws SendException {
        if (association.getTransferSyntaxesFor(model).isEmpty()) {
            throw new SendException(line.peer(), "does not accept " + UID.nameOf(model), true, null);
        }
    }

    private SendException failure(String what) {
        return new SendException(line.peer(), what, false, null);
    }

    private static int statusOf(DimseRSP response) {
        return response.getCommand().getInt(Tag.Status, Status.ProcessingFailure);
    }

    private static boolean mayBeMr(Attributes match, int tag) {
        return !match.containsValue(tag) || List.of(match.getStrings(tag)).contains("MR");
    }

    private static AAssociateRQ requestFor(String model) {
        AAssociateRQ request = new AAssociateRQ();
        request.addPresentationContextFor(model, UID.ImplicitVRLittleEndian);
        return request;
    }

    private static Attributes seriesKeys(String studyUid, String seriesUid) {
        Attributes keys = keys("SERIES");
        keys.setString(Tag.StudyInstanceUID, VR.UI, studyUid);
        keys.setString(Tag.SeriesInstanceUID, VR.UI, seriesUid);
        return keys;
    }

    private static Attributes keys(String level) {
        Attributes keys = new Attributes();
        keys.setString(Tag.QueryRetrieveLevel, VR.CS, level);
        return keys;
    }

    private static void ask(Attributes keys, int... tags) {
        for (int tag : tags) {
            keys.setNull(tag, ElementDictionary.vrOf(tag, null));
        }
    }
}
