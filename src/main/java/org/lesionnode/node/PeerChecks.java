package org.lesionnode.node;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.result.RejectionNote;
import org.lesionnode.node.queue.Broker;

/** Calls the peers that a node is configured with. Nothing is stored, and no patient is asked for. */
public final class PeerChecks {
    private static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";

    private PeerChecks() {}

    public static void run(NodeSettings settings, Consumer<Verdict> listener) {
        listener.accept(broker(settings.broker()));
        if (settings.delivery().all().isEmpty()) {
            listener.accept(Verdict.warning(
                    "destinations", "there is none, so results stay in the data folder", "Set pacs.address."));
        }
        settings.delivery().all().forEach(destination -> listener.accept(destination(destination)));
        FollowUpSettings.Source archive = settings.followUp().archive();
        if (archive != null) {
            listener.accept(archive(archive));
        }
    }

    private static Verdict broker(BrokerSettings settings) {
        String url = settings.url();
        if (url == null) {
            return Verdict.ok("broker", "the node runs its own");
        }
        return Verdict.of("broker", "Start it, or correct broker.url, broker.user and broker.password.", () -> {
            try (Broker broker = settings.connect(url)) {
                Optional<String> fault = broker.fault();
                if (fault.isPresent()) {
                    throw new IOException(fault.get());
                }
            }
            return Verdict.ok("broker", settings + " accepts the connection");
        });
    }

    private static Verdict destination(Destination destination) {
        String subject = "destination " + destination.name();
        String keys = destination.name().equals("pacs") ? "pacs" : "destinations." + destination.name();
        if (destination.archive() instanceof StoreClient client) {
            String remedy = "Check %s.address and the firewall, and that the PACS accepts the calling AE title %s."
                    .formatted(keys, client.title());
            Verdict verdict = Verdict.of(subject, remedy, () -> storage(subject, keys, client, destination));
            if (verdict.finding().contains("called AE title")) {
                return Verdict.failed(subject, verdict.finding(), "Correct the AE title in " + keys + ".address.");
            }
            return verdict.finding().contains("calling AE title")
                    ? Verdict.failed(
                            subject, verdict.finding(), "Register that AE title in the PACS, or change dicom.ae-title.")
                    : verdict;
        }
        return Verdict.of(subject, "Check the address, user, password and token under " + keys + ".", () -> {
            destination.archive().echo();
            String address = destination.archive().address();
            return address.matches("(?i)https:.*|http://(localhost|127\\.[\\d.]+|\\[::1])([:/].*)?")
                    ? Verdict.ok(subject, address + " answers")
                    : Verdict.warning(subject, address + " answers, but is not encrypted", "Use https.");
        });
    }

    private static Verdict storage(String subject, String keys, StoreClient client, Destination destination)
            throws IOException {
        client.echo();
        if (destination.rejectionNotes()
                && !client.refusedAmong(Set.of(RejectionNote.SOP_CLASS)).isEmpty()) {
            return Verdict.failed(
                    subject,
                    client.address() + " does not accept rejection notes",
                    "Have it accept Key Object Selection documents, or set " + keys + ".rejection-notes to false.");
        }
        Set<ResultKind> outputs = destination.outputs();
        Set<String> refused =
                client.refusedAmong(outputs.stream().map(PeerChecks::sopClassOf).collect(Collectors.toSet()));
        if (refused.isEmpty()) {
            return Verdict.ok(subject, client.address() + " answers C-ECHO, and accepts every output");
        }
        String kinds = outputs.stream()
                .filter(kind -> refused.contains(sopClassOf(kind)))
                .sorted()
                .map(ResultKind::key)
                .collect(Collectors.joining(", "));
        return Verdict.failed(
                subject,
                client.address() + " does not accept " + kinds,
                "Enable %s in the PACS, or leave those out of %s.outputs."
                        .formatted(String.join(" and ", refused), keys));
    }

    static String sopClassOf(ResultKind kind) {
        return STORAGE
                + switch (kind) {
                    case SEG, CHANGE_SEG -> "66.4";
                    case SR -> "88.33";
                    case PDF -> "104.1";
                    case REPORT_IMAGE, OVERLAY -> "7";
                    case REGISTERED_PRIOR, SUBTRACTION -> "4";
                };
    }

    private static Verdict archive(FollowUpSettings.Source archive) {
        return Verdict.of(
                "priors",
                "Check follow-up.archive, let the node query and retrieve there, or change follow-up.retrieve.",
                () -> {
                    archive.client().verify(archive.retrieval());
                    String untested = archive.retrieval() == QueryClient.Retrieval.MOVE
                            ? "; only a real retrieval shows whether it can call the node back"
                            : "";
                    return Verdict.ok("priors", "the node may query, and retrieve from " + archive + untested);
                });
    }
}
